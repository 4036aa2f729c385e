import { MinHeap } from './min-heap';

export const NO_NODE: i32 = -1;

/**
 * Huffman's construction: merge the two lightest trees until one is left.
 *
 * Nodes below `symbols` are the leaves, numbered as their symbols; node `symbols + k` is made by merge
 * `k`. The lighter tree goes left, as 0. Of two equal weights the lower number counts as lighter, so
 * leaves come before merged trees, earlier symbols before later ones, and older trees before newer.
 * A symbol whose count is 0 stays out of the tree.
 */
export class HuffmanTree {
  symbols: i32 = 0;
  merges: i32 = 0;
  /** `NO_NODE` when nothing was counted, and a leaf when only one symbol was. */
  root: i32 = NO_NODE;
  /** By node. */
  readonly weights: Float64Array;
  /** By node. A leaf's depth is the length of its codeword. */
  readonly depths: Int32Array;
  /** By merge. */
  readonly left: Int32Array;
  /** By merge. */
  readonly right: Int32Array;
  private readonly queue: MinHeap;

  constructor(maxSymbols: i32) {
    this.weights = new Float64Array(2 * maxSymbols);
    this.depths = new Int32Array(2 * maxSymbols);
    this.left = new Int32Array(maxSymbols);
    this.right = new Int32Array(maxSymbols);
    this.queue = new MinHeap(maxSymbols);
  }

  build(counts: Float64Array, symbols: i32): void {
    const queue = this.queue;
    const weights = this.weights;
    const depths = this.depths;
    for (let symbol = 0; symbol < symbols; symbol++) {
      weights[symbol] = counts[symbol];
      depths[symbol] = 0;
      if (counts[symbol] > 0) queue.push(symbol, counts[symbol]);
    }

    let merges = 0;
    while (queue.size > 1) {
      const lighter = queue.pop();
      const heavier = queue.pop();
      const node = symbols + merges;
      this.left[merges] = lighter;
      this.right[merges] = heavier;
      weights[node] = weights[lighter] + weights[heavier];
      depths[node] = 0;
      queue.push(node, weights[node]);
      merges++;
    }
    this.symbols = symbols;
    this.merges = merges;
    this.root = queue.size > 0 ? queue.pop() : NO_NODE;

    for (let merge = merges - 1; merge >= 0; merge--) {
      const depth = depths[symbols + merge] + 1;
      depths[this.left[merge]] = depth;
      depths[this.right[merge]] = depth;
    }
  }
}
