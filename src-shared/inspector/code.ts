import { HuffmanTree } from '../huffman/tree';
import { symbolLabel, symbolName, type Alphabet, type Frequencies } from './symbols';

interface NodeBase {
  /** The leaves in the order of their symbols, then the merges in order. Of two equal weights, the lower is lighter. */
  id: number;
  weight: number;
  /** The bits that lead here from the root. A leaf's are its codeword. */
  code: string;
  parent?: Branch;
}

export interface Leaf extends NodeBase {
  kind: 'leaf';
  symbol: string;
  /** See `symbolLabel` and `symbolName`. */
  label: string;
  name: string;
  /** 0 for the most frequent. */
  rank: number;
}

export interface Branch extends NodeBase {
  kind: 'branch';
  /** By bit. Only the root above a lone symbol has no second child. */
  children: TreeNode[];
}

export type TreeNode = Leaf | Branch;

/** Huffman's code for some frequencies, with no limit on its lengths. */
export interface Code {
  alphabet: Alphabet;
  /** The sum of the counts. */
  total: number;
  leaves: Leaf[];
  /** In the order in which they were made. */
  merges: Branch[];
  /** Absent when there are no symbols. */
  root?: Branch;
}

function branch(id: number, weight: number, children: TreeNode[]): Branch {
  const node: Branch = { kind: 'branch', id, weight, code: '', children };
  for (const child of children) child.parent = node;
  return node;
}

function spellCodes(node: TreeNode, code: string): void {
  node.code = code;
  if (node.kind === 'branch') node.children.forEach((child, bit) => spellCodes(child, code + String(bit)));
}

/** Builds the archiver's own tree, and links its nodes up for drawing and walking. */
export function buildCode({ alphabet, symbols }: Frequencies): Code {
  const tree = new HuffmanTree(symbols.length);
  tree.build(
    Float64Array.from(symbols, ({ count }) => count),
    symbols.length,
  );

  const leaves = symbols.map(({ symbol, count }, id): Leaf => {
    const [label, name] = [symbolLabel(symbol, alphabet), symbolName(symbol, alphabet)];
    return { kind: 'leaf', id, weight: count, code: '', symbol, label, name, rank: 0 };
  });
  byFrequency(leaves).forEach((leaf, rank) => (leaf.rank = rank));
  const merges: Branch[] = [];
  const node = (id: number): TreeNode => (id < leaves.length ? leaves[id] : merges[id - leaves.length]);
  for (let merge = 0; merge < tree.merges; merge++) {
    const id = leaves.length + merge;
    merges.push(branch(id, tree.weights[id], [node(tree.left[merge]), node(tree.right[merge])]));
  }

  // A lone symbol still takes a bit: codewords of no length could not say how often it occurs.
  const root = leaves.length === 1 ? branch(1, leaves[0].weight, leaves) : merges.at(-1);
  if (root) spellCodes(root, '');
  return { alphabet, total: root?.weight ?? 0, leaves, merges, root };
}

/** The leaves under a node, from left to right. */
export function leavesOf(node: TreeNode): Leaf[] {
  return node.kind === 'leaf' ? [node] : node.children.flatMap(leavesOf);
}

/** The node and all that lie above it. */
export function pathTo(node: TreeNode | undefined): TreeNode[] {
  return node ? [...pathTo(node.parent), node] : [];
}

/** The most frequent first; equals keep their order. */
export function byFrequency(leaves: readonly Leaf[]): Leaf[] {
  return [...leaves].sort((a, b) => b.weight - a.weight);
}
