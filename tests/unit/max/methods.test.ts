import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MIB, noise, prose } from '../../support/contents';
import { decode, sum } from '../codec/blocks';
import { files } from '../codec/generated';
import { encodeBy, fibonacciWord } from './blocks';

describe.each(['block-sort', 'lz77'] as const)('%s at the max level', (method) => {
  function roundTrip(...pieces: Buffer[]) {
    const bytes = Buffer.concat(pieces);
    const { payload, packedBytes } = encodeBy(method, ...pieces);
    expect(decode(method, payload, bytes.length).equals(bytes)).toBe(true);
    expect(sum(packedBytes)).toBe(payload.length);
    return packedBytes;
  }

  test('gives back any mix of generated files, and charges every byte', () => {
    fc.assert(
      fc.property(files(20_000), (pieces) => {
        fc.pre(pieces.some((piece) => piece.length > 0));
        roundTrip(...pieces);
      }),
      { seed: 2, numRuns: 150 },
    );
  });

  test.each([1, 2, 3, 28, 29, 30, 256, 257, 16_384, 16_385, 99_999, 100_000, 100_001, 200_000])(
    'gives back a block of %i bytes',
    (length) => void roundTrip(prose(length)),
  );

  test('gives back runs of every length up to the longest class', () => {
    const lengths = [...Array(420).keys(), 2447, 2448, 2449, 2450];
    roundTrip(...lengths.map((length) => Buffer.alloc(length, length % 251)));
  });

  // Quadratic work on any of these would take hours.
  test.each([
    ['a whole block of one byte', () => Buffer.alloc(16 * MIB, 0xff)],
    ['a period of three', () => Buffer.alloc(4 * MIB, 'abc')],
    ['a period of 256', () => Buffer.alloc(2 * MIB, Buffer.from([...Array(256).keys()]))],
    ['a Fibonacci word', () => fibonacciWord(2 * MIB)],
  ])('shrinks %s to almost nothing', (_, make) => {
    const bytes = make();
    expect(roundTrip(bytes)[0]).toBeLessThan(bytes.length / 200);
  });

  test('charges random, repetitive and prose files in one block what each really cost', () => {
    const size = 100_000;
    const text = prose(size);
    const [random, empty, repetitive, words] = roundTrip(
      noise(size),
      Buffer.alloc(0),
      Buffer.alloc(size, 'tick '),
      text,
    );
    expect(random / size).toBeGreaterThan(0.99);
    expect(random / size).toBeLessThan(1.03);
    expect(empty).toBe(0);
    expect(repetitive / size).toBeLessThan(0.005);
    expect(words / roundTrip(text)[0]).toBeCloseTo(1, 0.5);
  });

  test('tells apart small files that alternate', () => {
    const files = Array.from({ length: 200 }, (_, file) =>
      file % 2 ? noise(200, file) : Buffer.alloc(200, 'ab'),
    );
    const costs = roundTrip(...files);
    expect(Math.min(...costs.filter((_, file) => file % 2 === 1))).toBeGreaterThan(185);
    expect(Math.max(...costs.filter((_, file) => file % 2 === 0))).toBeLessThan(20);
  });
});

test('the deep parse finds a copy of noise that lies megabytes back', () => {
  const original = noise(200_000);
  const { packedBytes } = encodeBy('lz77', original, noise(6 * MIB + 13, 2), original);
  expect(packedBytes[2]).toBeLessThan(original.length / 100);
});
