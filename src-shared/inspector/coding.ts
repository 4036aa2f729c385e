import { nameFromBytes, nameToBytes } from '../format/names';
import { countOf, formatCount } from '../quantities';
import { byFrequency, leavesOf, type Code, type Leaf, type TreeNode } from './code';
import { symbolName } from './symbols';
import { quote } from './table/problems';

export interface Encoding {
  /** The symbols up to the first problem. */
  leaves: Leaf[];
  bits: string;
  problem?: string;
}

export interface Decoding {
  /** The bits up to the first problem, without the blanks between them. */
  bits: string;
  /** For each bit, the node that it leads to. After a leaf, the next bit starts from the root. */
  walk: TreeNode[];
  leaves: Leaf[];
  problem?: string;
}

const NO_CODE = 'There are no symbols, so there is no code.';
const ENDINGS_NAMED = 3;

/** Symbols longer than a character are words, and are written with spaces between them. */
function hasWords({ leaves }: Code): boolean {
  return (
    leaves.some(({ symbol }) => /\p{L}{2}/u.test(symbol)) && !leaves.some(({ symbol }) => symbol === ' ')
  );
}

/** A character as the code sees it: itself, or for a file the bytes of its UTF-8. */
function unitsOf(character: string, code: Code): string[] {
  return code.alphabet === 'text'
    ? [character]
    : Array.from(nameToBytes(character), (byte) => String.fromCharCode(byte));
}

function wordAround(characters: string[], at: number): string {
  return characters
    .slice(characters.lastIndexOf(' ', at) + 1)
    .join('')
    .split(' ', 1)[0];
}

/** Takes the longest symbol that fits at each place. */
export function encode(code: Code, text: string): Encoding {
  const bySymbol = new Map(code.leaves.map((leaf) => [leaf.symbol, leaf]));
  const lengths = [...new Set(code.leaves.map(({ symbol }) => [...symbol].length))].sort((a, b) => b - a);
  const spaced = hasWords(code);
  const characters = [...text];
  const leaves: Leaf[] = [];
  let problem: string | undefined;
  for (let at = 0; at < characters.length && !problem;) {
    const pieceOf = (length: number): string => characters.slice(at, at + length).join('');
    const length = lengths.find((most) => at + most <= characters.length && bySymbol.has(pieceOf(most))) ?? 1;
    const found = unitsOf(pieceOf(length), code).map((unit) => bySymbol.get(unit));
    if (found.every((leaf) => leaf !== undefined)) leaves.push(...found);
    else if (!spaced || characters[at] !== ' ') {
      const culprit = spaced
        ? `The word ${quote(wordAround(characters, at))}`
        : `Character ${formatCount(at + 1)}, ${symbolName(characters[at], 'text')},`;
      problem = `${culprit} has no code: only the symbols that were counted have one.`;
    }
    at += length;
  }
  return { leaves, bits: leaves.map((leaf) => leaf.code).join(''), problem };
}

function unfinished(node: TreeNode): string {
  const names = byFrequency(leavesOf(node)).map(({ name }) => name);
  const last =
    names.length > ENDINGS_NAMED ? countOf(names.length - ENDINGS_NAMED + 1, 'other') : names.at(-1);
  const first = names.slice(0, Math.min(names.length, ENDINGS_NAMED) - 1);
  return `The bits end inside a codeword: ${node.code} needs more bits to become ${first.join(', ')} or ${last}.`;
}

/** Walks the tree bit by bit. Blanks between bits are passed over. */
export function decode({ root }: Code, text: string): Decoding {
  const decoding: Decoding = { bits: '', walk: [], leaves: [] };
  if (!root) return text.trim() === '' ? decoding : { ...decoding, problem: NO_CODE };
  let node = root;
  let position = 0;
  for (const character of text) {
    position++;
    if (character.trim() === '') continue;
    if (character !== '0' && character !== '1') {
      const name = symbolName(character, 'text');
      return {
        ...decoding,
        problem: `Character ${formatCount(position)}, ${name}, is not a bit: only 0 and 1 are.`,
      };
    }
    const next = node.children.at(Number(character));
    if (!next) {
      const problem = `Bit ${formatCount(decoding.bits.length + 1)} is 1, which leads nowhere: the only codeword is 0.`;
      return { ...decoding, problem };
    }
    decoding.bits += character;
    decoding.walk.push(next);
    if (next.kind === 'leaf') decoding.leaves.push(next);
    node = next.kind === 'leaf' ? root : next;
  }
  return node === root ? decoding : { ...decoding, problem: unfinished(node) };
}

/** The text that the symbols spell. Bytes that are not UTF-8 are kept as `format/names` keeps them. */
export function spell(code: Code, leaves: readonly Leaf[]): string {
  if (code.alphabet === 'bytes')
    return nameFromBytes(Uint8Array.from(leaves, ({ symbol }) => symbol.charCodeAt(0)));
  return leaves.map(({ symbol }) => symbol).join(hasWords(code) ? ' ' : '');
}

/** What the last bit of a walk did. */
export function describeBit(node: TreeNode | undefined): string {
  if (!node) return 'Start at the root. A 0 goes left and a 1 goes right.';
  const move = node.code.endsWith('0') ? '0 goes left' : '1 goes right';
  return node.kind === 'leaf'
    ? `${move} and reaches ${node.name}. The next bit starts at the root.`
    : `${move}. No symbol yet: ${formatCount(leavesOf(node).length)} codewords start with ${node.code}.`;
}
