import { describe, expect, it } from 'vitest';
import { noise, prose } from '../../support/contents';
import { encode, FAST_LEVELS, KIB, sum } from './blocks';
import { periodic, skewed } from './generated';

describe.each(FAST_LEVELS)("a file's packed size at level %s", (level) => {
  it.each([3 * KIB, 50 * KIB, 700 * KIB])(
    'shows what random, repetitive and prose files of %i bytes cost',
    (size) => {
      const { packedBytes, payload } = encode([noise(size), Buffer.alloc(size, 'a'), prose(size)], level);
      const [random, repetitive, text] = packedBytes.map((bytes) => bytes / size);
      expect(random).toBeGreaterThanOrEqual(1);
      expect(repetitive).toBeLessThan(0.02);
      expect(text).toBeGreaterThan(0.15);
      expect(text).toBeLessThan(0.6);
      expect(sum(packedBytes)).toBe(payload.length);
    },
  );

  it('is no more than its size for a random file between files that shrink', () => {
    const size = 300 * KIB + 11;
    const { packedBytes } = encode([prose(70_001), noise(size), prose(70_001, 2)], level);
    expect(packedBytes[1]).toBeGreaterThanOrEqual(size);
    expect(packedBytes[1]).toBeLessThan(size * 1.0005);
  });

  it('is the size itself in a stored block', () => {
    expect(encode([noise(500), Buffer.alloc(0), noise(70, 2)], level).packedBytes).toEqual([500, 0, 70]);
  });

  it('includes a share of a table that files have in common', () => {
    const alike = Array.from({ length: 10 }, (_, seed) => skewed(1000, seed));
    const { packedBytes } = encode(alike, level);
    expect(Math.max(...packedBytes)).toBeLessThan(Math.min(...packedBytes) * 1.25);
  });
});

describe("a file's packed size", () => {
  it('follows its own codewords when files of one size share a table', () => {
    // Counts of 400, 200, 100 and 100 give codewords of 1, 2, 3 and 3 bits: 400, 400 and 600 bits by file.
    const pieces = [Buffer.alloc(400, 'a'), Buffer.alloc(200, 'b'), Buffer.alloc(200, 'cd')];
    const { packedBytes, payload } = encode(pieces, 'huffman');
    [400, 400, 600].forEach((bits, at) => {
      expect(Math.abs(packedBytes[at] - (payload.length * bits) / 1400)).toBeLessThan(1);
    });
  });

  it('is next to nothing for a copy of an earlier file, which pays in full', () => {
    const original = noise(20 * KIB);
    const { packedBytes } = encode([original, prose(5000), original, periodic(9000, 7)], 'balanced');
    expect(packedBytes[0]).toBeGreaterThanOrEqual(original.length);
    expect(packedBytes[2]).toBeLessThan(20);
    expect(packedBytes[3]).toBeLessThan(40);
  });
});
