import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CanonicalCode } from '../../../src-shared/huffman/canonical';
import { CodeLengths } from '../../../src-shared/huffman/code-lengths';
import { byteCode, entropyBits } from '../../../src-shared/huffman/costs';
import { MinHeap } from '../../../src-shared/huffman/min-heap';
import { HuffmanTree, NO_NODE } from '../../../src-shared/huffman/tree';
import { sum } from './blocks';

const SEED = 7;

function treeOf(counts: number[]) {
  const tree = new HuffmanTree(counts.length);
  tree.build(Float64Array.from(counts), counts.length);
  return tree;
}

/** One builder for all cases, as in the kernels, so that anything left from an earlier code would show. */
const builder = new CodeLengths(64);

function lengthsOf(counts: number[], limit: number) {
  builder.build(Float64Array.from(counts), counts.length, limit);
  return [...builder.lengths.subarray(0, counts.length)];
}

const cost = (counts: number[], lengths: ArrayLike<number>) =>
  sum(counts.map((count, at) => count * lengths[at]));

/** The cheapest code by exhaustive search: level by level, each free node is a leaf or is split in two. */
function cheapestBits(counts: number[], limit: number) {
  const weights = counts.filter((count) => count > 0).sort((a, b) => b - a);
  const known = new Map<string, number>();
  const search = (placed: number, depth: number, free: number): number => {
    if (placed === weights.length) return 0;
    if (free === 0 || depth > limit) return Infinity;
    const key = `${placed} ${depth} ${free}`;
    const best =
      known.get(key) ??
      Math.min(
        weights[placed] * depth + search(placed + 1, depth, free - 1),
        search(placed, depth + 1, Math.min(2 * free, weights.length - placed)),
      );
    known.set(key, best);
    return best;
  };
  return search(0, 1, 2);
}

const anyCounts = fc
  .array(
    fc.oneof(
      fc.nat(3),
      fc.nat(1000),
      fc.nat(40).map((power) => 2 ** power),
    ),
    { maxLength: 32, size: 'max' },
  )
  .filter((counts) => counts.filter((count) => count > 0).length >= 2);

describe('the min-heap', () => {
  it('gives out the lightest node first, and the lowest number among equals', () => {
    fc.assert(
      fc.property(fc.array(fc.nat(9), { maxLength: 60, size: 'max' }), (weights) => {
        const heap = new MinHeap(weights.length);
        const nodes = [...weights.keys()];
        for (const node of [...nodes].reverse()) heap.push(node, weights[node]);
        expect(weights.map(() => heap.pop())).toEqual(nodes.sort((a, b) => weights[a] - weights[b] || a - b));
      }),
      { seed: SEED },
    );
  });
});

describe("Huffman's tree", () => {
  it.each([
    { counts: [45_000, 13_000, 12_000, 16_000, 9000, 5000], bits: 224_000 },
    { counts: [2, 5, 4, 6, 10, 5], bits: 80 },
    { counts: [4, 7, 15, 10, 5, 4, 2, 2, 1, 2, 1, 1], bits: 168 },
    { counts: [17, 12, 4, 5, 19, 12, 4, 4], bits: 212 },
  ])('reaches the textbook total of $bits bits', ({ counts, bits }) => {
    expect(cost(counts, treeOf(counts).depths)).toBe(bits);
    expect(cost(counts, lengthsOf(counts, 11))).toBe(bits);
  });

  it('puts the lighter tree on the left, and a leaf before a merged tree of the same weight', () => {
    const { left, right, merges } = treeOf([2, 1, 1, 4]);
    expect([...left.subarray(0, merges)]).toEqual([1, 0, 3]);
    expect([...right.subarray(0, merges)]).toEqual([2, 4, 5]);
  });

  it('has no root for no symbols, and a leaf as the root for one', () => {
    expect(treeOf([0, 0]).root).toBe(NO_NODE);
    expect(treeOf([0, 5])).toMatchObject({ root: 1, merges: 0 });
  });

  it('adds counts exactly up to 2^53', () => {
    const tree = treeOf([2 ** 52, 2 ** 52 - 2, 1]);
    expect(tree.weights[tree.root]).toBe(Number.MAX_SAFE_INTEGER);
  });

  it('is as cheap as any prefix code, and no cheaper than the entropy', () => {
    fc.assert(
      fc.property(anyCounts, (counts) => {
        const bits = cost(counts, treeOf(counts).depths);
        expect(bits).toBe(cheapestBits(counts, counts.length));
        expect(entropyBits(counts)).toBeLessThanOrEqual(bits * (1 + 1e-12));
        expect(entropyBits(counts)).toBeGreaterThan(bits - sum(counts));
      }),
      { seed: SEED },
    );
  });
});

describe('length-limited codes', () => {
  it('are complete, keep to the limit, and are the cheapest that do', () => {
    fc.assert(
      fc.property(anyCounts, fc.integer({ min: 5, max: 15 }), (counts, limit) => {
        const lengths = lengthsOf(counts, limit);
        expect(Math.max(...lengths)).toBeLessThanOrEqual(limit);
        expect(lengths.map((length) => length > 0)).toEqual(counts.map((count) => count > 0));
        expect(sum(lengths.map((length) => (length > 0 ? 2 ** -length : 0)))).toBe(1);
        expect(cost(counts, lengths)).toBe(cheapestBits(counts, limit));
      }),
      { seed: SEED, numRuns: 400 },
    );
  });

  it('fill the whole code space when the limit only just suffices', () => {
    expect(lengthsOf([1, 10, 100, 1000, 1e4, 1e5, 1e6, 1e7], 3)).toEqual([3, 3, 3, 3, 3, 3, 3, 3]);
  });

  it('get canonical codewords, in order of length and then of symbol', () => {
    const code = new CanonicalCode(6);
    code.build(Uint8Array.of(3, 0, 2, 3, 2, 2), 6);
    expect([...code.codewords]).toEqual([0b110, 0, 0b00, 0b111, 0b01, 0b10]);
  });

  it('cost only their table when one byte occurs alone', () => {
    const counts = Array.from({ length: 256 }, (_, byte) => (byte === 65 ? 1000 : 0));
    expect(byteCode(counts)).toMatchObject({ dataBits: 0, tableBits: 10 });
  });
});
