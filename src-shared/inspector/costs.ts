import { entropyBits } from '../huffman/costs';
import { countOf, formatCount } from '../quantities';
import { leavesOf, type Code, type TreeNode } from './code';

/** What the symbols take in all, four ways. */
export interface Costs {
  /** Eight bits for each byte of a file, or of the symbols' UTF-8. */
  originalBits: number;
  /** The shortest code whose codewords are all one length. */
  fixedBits: number;
  huffmanBits: number;
  entropyBits: number;
}

export interface CostLine {
  key: string;
  label: string;
  bits: number;
}

const encoder = new TextEncoder();

export function costsOf({ alphabet, leaves, total }: Code): Costs {
  const bytesOf = (symbol: string): number => (alphabet === 'bytes' ? 1 : encoder.encode(symbol).length);
  return {
    originalBits: leaves.reduce((bits, { symbol, weight }) => bits + 8 * bytesOf(symbol) * weight, 0),
    fixedBits: total * Math.ceil(Math.log2(Math.max(2, leaves.length))),
    huffmanBits: leaves.reduce((bits, { code, weight }) => bits + code.length * weight, 0),
    entropyBits: entropyBits(leaves.map(({ weight }) => weight)),
  };
}

export function costLines(costs: Costs): CostLine[] {
  return [
    { key: 'original', label: 'Original', bits: costs.originalBits },
    { key: 'fixed', label: 'Fixed-length code', bits: costs.fixedBits },
    { key: 'huffman', label: 'Huffman code', bits: costs.huffmanBits },
    { key: 'entropy', label: 'Entropy bound', bits: costs.entropyBits },
  ];
}

/** `224,000`, or `77.6` for an entropy small enough for its fraction to matter. */
export function formatBits(bits: number): string {
  return Number.isInteger(bits) || bits >= 999.95 ? formatCount(bits) : bits.toFixed(1);
}

/** `45.0%`. A part is never rounded to nothing or to the whole. */
export function formatShare(part: number, whole: number): string {
  const percent = ((100 * part) / whole).toFixed(1);
  if (percent === '0.0' && part > 0) return '<0.1%';
  return percent === '100.0' && part < whole ? '>99.9%' : `${percent}%`;
}

export function formatBitsEach(bits: number, total: number): string {
  const each = (bits / total).toFixed(2);
  return each === '0.00' && bits > 0 ? '<0.01' : each;
}

/** `6 distinct symbols, 100 in all`. */
export function describeCounts({ alphabet, leaves, total }: Code): string {
  return `${countOf(leaves.length, alphabet === 'bytes' ? 'distinct byte' : 'distinct symbol')}, ${formatCount(total)} in all`;
}

/** What Huffman's code gains, in a sentence. */
export function describeCosts(code: Code): string {
  const { fixedBits, huffmanBits, entropyBits: bound } = costsOf(code);
  if (!code.root) return 'The input is empty: no symbols, no code, 0 bits.';
  if (code.leaves.length === 1) {
    return 'A single symbol carries no information, so the bound is zero, but a codeword is at least one bit long.';
  }
  if (huffmanBits === fixedBits) {
    return code.leaves.length === 2
      ? 'Two symbols take one bit each, whatever their counts, so Huffman coding gains nothing on a fixed-length code.'
      : 'The counts are too even for Huffman coding to gain anything on a fixed-length code.';
  }
  const gain = `Short codewords for frequent symbols save ${formatShare(fixedBits - huffmanBits, fixedBits)} on a fixed-length code`;
  return huffmanBits <= bound
    ? `${gain}, and meet the entropy bound exactly.`
    : `${gain}, and come within ${formatShare(huffmanBits - bound, bound).replace('<', '')} of the entropy bound.`;
}

/** What a node below the root stands for, and for a symbol what it costs. */
export function describeNode(node: TreeNode, total: number): string {
  const share = formatShare(node.weight, total);
  if (node.kind === 'branch') {
    return `${formatCount(leavesOf(node).length)} codewords start with ${node.code}, and make up ${share} of the input.`;
  }
  const { name, code, weight } = node;
  return `${name} (${share}) is ${code}: ${formatCount(weight)} × ${countOf(code.length, 'bit')} = ${countOf(weight * code.length, 'bit')}`;
}
