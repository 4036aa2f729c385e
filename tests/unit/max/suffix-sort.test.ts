import fc from 'fast-check';
import { expect, test } from 'vitest';
import { noise, prose } from '../../support/contents';
import { fibonacciWord, kernels, place } from './blocks';

function sortedSuffixes(bytes: Uint8Array) {
  const data = place(bytes);
  const suffixes = kernels.allocate(4 * bytes.length);
  kernels.sortSuffixes(data, bytes.length, suffixes, kernels.allocate(bytes.length));
  return [...new Uint32Array(kernels.memory.buffer, suffixes, bytes.length)];
}

function naivelySorted(bytes: Buffer) {
  return [...bytes.keys()].sort((a, b) => bytes.compare(bytes, b, bytes.length, a));
}

test('suffixes of short texts over small alphabets come out as a naive sort gives them', () => {
  const texts = fc
    .constantFrom([0], [0, 1], [0, 128, 255], [1, 2, 3, 4, 5, 6])
    .chain((alphabet) =>
      fc.array(fc.constantFrom(...alphabet), { minLength: 1, maxLength: 200, size: 'max' }),
    );
  fc.assert(
    fc.property(texts, (text) => {
      expect(sortedSuffixes(Buffer.from(text))).toEqual(naivelySorted(Buffer.from(text)));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each([
  ['prose', prose(60_000)],
  ['noise', noise(60_000)],
  ['a Fibonacci word', fibonacciWord(20_000)],
  ['a period of two', Buffer.alloc(20_001, 'ba')],
  [
    'a valley at every other byte',
    Buffer.from(noise(60_000).map((byte, at) => (byte >> 1) + (at % 2 ? 0 : 128))),
  ],
  ['bytes that only fall', Buffer.from(noise(20_000).sort().reverse())],
])('suffixes of %s come out as a naive sort gives them', (_, bytes) => {
  expect(sortedSuffixes(bytes)).toEqual(naivelySorted(bytes));
});
