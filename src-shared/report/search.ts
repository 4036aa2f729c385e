import { comparableName, displayName } from '../format/names';
import { fileTypeOf } from './file-types';
import type { Tree, TreeNode } from './tree';

export interface Filter {
  /** Words that must all occur in the path. `*` stands for any text, and ties its word to the path's end. */
  text: string;
  /** As `fileTypeOf` gives it. */
  type?: string;
  damagedOnly?: boolean;
}

const PLAIN = /^[ -~]*$/;

export function isFiltering({ text, type, damagedOnly }: Filter): boolean {
  return text.trim() !== '' || type !== undefined || damagedOnly === true;
}

/** A name as it is shown, so that `\xFF` finds a raw byte, and without case or a choice of composition. */
export function searchKey(name: string): string {
  if (PLAIN.test(name)) return name.toLowerCase();
  // Lower-casing gives sigma another form at the end of a word, as at the end of a half-typed one.
  return comparableName(displayName(name).toLowerCase()).replaceAll('ς', 'σ');
}

function matcherOf(word: string): (key: string) => boolean {
  const pieces = word.split('*');
  // A lone star is more likely looked for than meant to match everything.
  if (pieces.length === 1 || word === '*') return (key) => key.includes(word);
  const ending = pieces.pop() ?? '';
  return (key) => {
    let from = 0;
    for (const piece of pieces) {
      const at = key.indexOf(piece, from);
      if (at < 0) return false;
      from = at + piece.length;
    }
    return key.length - ending.length >= from && key.endsWith(ending);
  };
}

/** Searches one list of nodes again and again, preparing each path once. */
export class NodeSearch {
  private readonly keys: string[] = [];

  constructor(private readonly nodes: readonly TreeNode[]) {}

  /** Prepares some more paths ahead of the first search, and says whether any are left. */
  prepare(count: number): boolean {
    const { keys, nodes } = this;
    const end = Math.min(nodes.length, keys.length + count);
    while (keys.length < end) keys.push(searchKey(nodes[keys.length].path));
    return end < nodes.length;
  }

  /** The matches, in the list's order. */
  find({ text, type, damagedOnly }: Filter): TreeNode[] {
    const words = text.split(/\s+/).filter((word) => word !== '');
    const matchers = words.map(searchKey).map(matcherOf);
    if (words.length > 0) this.prepare(Infinity);
    return this.nodes.filter(
      (node, index) =>
        (!damagedOnly || node.damagedFiles > 0) &&
        matchers.every((matches) => matches(this.keys[index])) &&
        (type === undefined || fileTypeOf(node.entry) === type),
    );
  }
}

/** A flag for each node id, set for the given nodes and every folder above them. */
export function markWithFolders(tree: Tree, nodes: Iterable<TreeNode>): Uint8Array {
  const marks = new Uint8Array(tree.nodes.length);
  for (const node of nodes) {
    for (let at: TreeNode | undefined = node; at && !marks[at.id]; at = at.parent) marks[at.id] = 1;
  }
  return marks;
}
