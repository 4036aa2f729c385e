import { MinHeap } from './min-heap';
import { HuffmanTree } from './tree';

/** The longest codeword that a code table can describe. */
export const MAX_CODE_LENGTH: i32 = 15;

/** The longest codeword of the `huffman` method: five of them fit in one 64-bit load. */
export const BYTE_CODE_LIMIT: i32 = 11;

/**
 * Finds the cheapest prefix code whose codewords are no longer than a limit.
 *
 * Huffman's tree is the answer when it is shallow enough. Otherwise package-merge (Larmore and
 * Hirschberg) gives it. Level 0 lists the leaves by weight. Each further level pairs up the items of the
 * level before into packages, and merges those with the leaves. The lightest 2n - 2 items of the last
 * level are chosen, a chosen package chooses its two items, and a symbol's length is the number of
 * levels at which its leaf is chosen.
 */
export class CodeLengths {
  /** By symbol. 0 for a symbol that does not occur, and 1 for a symbol that occurs alone. */
  readonly lengths: Uint8Array;
  private readonly tree: HuffmanTree;
  private readonly queue: MinHeap;
  private readonly leafSymbols: Int32Array;
  /** The weights of the leaves in order, then of the current level's packages. Each list ends in infinity. */
  private readonly weights: Float64Array;
  private readonly items: Float64Array;
  /** For each level and each `k`, the number of leaves among the level's first `k` items. */
  private readonly leavesAmong: Int32Array;

  constructor(maxSymbols: i32) {
    this.lengths = new Uint8Array(maxSymbols);
    this.tree = new HuffmanTree(maxSymbols);
    this.queue = new MinHeap(maxSymbols);
    this.leafSymbols = new Int32Array(maxSymbols);
    this.weights = new Float64Array(2 * maxSymbols + 2);
    this.items = new Float64Array(2 * maxSymbols);
    this.leavesAmong = new Int32Array(2 * maxSymbols * MAX_CODE_LENGTH);
  }

  /** Fills `lengths`. At most 2^limit symbols may occur, and `limit` is at most `MAX_CODE_LENGTH`. */
  build(counts: Float64Array, symbols: i32, limit: i32): void {
    const lengths = this.lengths;
    let used = 0;
    let total: f64 = 0;
    let lightest: f64 = Infinity;
    for (let symbol = 0; symbol < symbols; symbol++) {
      const count = counts[symbol];
      lengths[symbol] = count > 0 ? 1 : 0;
      used += count > 0 ? 1 : 0;
      total += count;
      if (count > 0 && count < lightest) lightest = count;
    }
    if (used <= 2) return;
    // A symbol this rare nearly always lies too deep, and package-merge is right in either case.
    const longestCodewords: i32 = 1 << limit;
    const likelyTooDeep = total > lightest * longestCodewords;
    if (likelyTooDeep || !this.readTree(counts, symbols, limit)) this.packageMerge(counts, symbols, limit);
  }

  private readTree(counts: Float64Array, symbols: i32, limit: i32): boolean {
    this.tree.build(counts, symbols);
    const depths = this.tree.depths;
    for (let symbol = 0; symbol < symbols; symbol++) {
      if (depths[symbol] > limit) return false;
      this.lengths[symbol] = depths[symbol] & 0xff;
    }
    return true;
  }

  private sortLeaves(counts: Float64Array, symbols: i32): i32 {
    const queue = this.queue;
    for (let symbol = 0; symbol < symbols; symbol++) {
      if (counts[symbol] > 0) queue.push(symbol, counts[symbol]);
    }
    const leaves = queue.size;
    for (let leaf = 0; leaf < leaves; leaf++) {
      const symbol = queue.pop();
      this.leafSymbols[leaf] = symbol;
      this.weights[leaf] = counts[symbol];
    }
    this.weights[leaves] = Infinity;
    return leaves;
  }

  /** Lists a level's items from `firstItem` on; those before it are the same as at the level before. */
  private mergeLevel(row: i32, leaves: i32, firstItem: i32, itemCount: i32): void {
    const weights = this.weights;
    const items = this.items;
    const leavesAmong = this.leavesAmong;
    let leaf = leavesAmong[row + firstItem];
    for (let item = firstItem; item < itemCount; item++) {
      const pack = leaves + 1 + item - leaf;
      // As a number, the outcome needs no branch, which would be mispredicted half of the time.
      const takeLeaf = weights[leaf] <= weights[pack] ? 1 : 0;
      items[item] = weights[takeLeaf > 0 ? leaf : pack];
      leaf += takeLeaf;
      leavesAmong[row + item + 1] = leaf;
    }
  }

  private packageMerge(counts: Float64Array, symbols: i32, limit: i32): void {
    const leaves = this.sortLeaves(counts, symbols);
    const weights = this.weights;
    const items = this.items;
    const leavesAmong = this.leavesAmong;
    const packages = leaves + 1;
    const stride = 2 * leaves;

    weights[packages] = Infinity;
    leavesAmong[0] = 0;
    this.mergeLevel(0, leaves, 0, leaves);
    let itemCount = leaves;
    let same = 0;
    for (let row = stride; row < limit * stride; row += stride) {
      // The lightest packages soon stop changing from level to level, and so do the items up to them.
      const packageCount = itemCount >> 1;
      while (same < packageCount && weights[packages + same] === items[2 * same] + items[2 * same + 1])
        same++;
      for (let pair = same; pair < packageCount; pair++) {
        weights[packages + pair] = items[2 * pair] + items[2 * pair + 1];
      }
      weights[packages + packageCount] = Infinity;

      let kept = 0;
      leavesAmong[row] = 0;
      while (kept - leavesAmong[row + kept] < same) {
        kept++;
        leavesAmong[row + kept] = leavesAmong[row - stride + kept];
      }
      itemCount = leaves + packageCount;
      this.mergeLevel(row, leaves, kept, itemCount);
    }

    // Each level chooses its lightest leaves, and no more of them than the level after it.
    let chosenItems = 2 * leaves - 2;
    let leaf = leaves;
    for (let length = 0; length <= limit; length++) {
      const chosenLeaves = length < limit ? leavesAmong[(limit - 1 - length) * stride + chosenItems] : 0;
      while (leaf > chosenLeaves) this.lengths[this.leafSymbols[--leaf]] = length & 0xff;
      chosenItems = 2 * (chosenItems - chosenLeaves);
    }
  }
}
