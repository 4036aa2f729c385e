import { expect, test } from 'vitest';
import { hasCode } from '../../../src-shared/errors';
import { noise, prose } from '../../support/contents';
import { decode, encode } from '../codec/blocks';
import { encodeBy, machineCode } from './blocks';

type Field = [value: number, width: number];

function pack(...fields: Field[]) {
  const bits = fields.flatMap(([value, width]) =>
    Array.from({ length: width }, (_, bit) => (value >> bit) & 1),
  );
  const bytes = Buffer.alloc(Math.ceil(bits.length / 8));
  bits.forEach((bit, at) => (bytes[at >> 3] |= bit << (at & 7)));
  return bytes;
}

/** A payload whose contexts all share a code of one symbol. */
function oneSymbol(row: number, rankClass: number, lengthClass: number, ...plain: Field[]) {
  return pack([row, 24], [1, 2], [rankClass, 4], [lengthClass, 4], [0, 63], ...plain);
}

/** Rank 97 is the second of class 13, and a length of 4 is class 3. */
const aaaa = (row = 3, ...more: Field[]) => oneSymbol(row, 13, 3, [1, 5], ...more);

test('a payload written field by field from the format decodes', () => {
  expect(decode('block-sort', aaaa(), 4).toString()).toBe('aaaa');
  expect(decode('x86-block-sort', Buffer.concat([aaaa(), Buffer.of(1)]), 4).toString()).toBe('aaaa');
});

test.each([
  ['a row outside the block', aaaa(4), 4, 'does not lead back'],
  ['a run past the end', aaaa(2), 3, 'impossible rank or length'],
  ['the longest run', oneSymbol(0, 0, 15, [0xffffff, 24]), 4, 'impossible rank or length'],
  ['a rank past the list', oneSymbol(0, 15, 0, [63, 6], [63, 6]), 2, 'impossible rank or length'],
  ['a table of no symbols', pack([0, 24], [0, 2], [0, 63]), 4, 'table is malformed'],
  ['too few runs', aaaa(), 400, 'ends too soon'],
  ['padding that is not zero', aaaa(3, [1, 1]), 4, 'does not end where'],
  ['a byte left over', aaaa(3, [0, 8]), 4, 'left over'],
  ['nothing', Buffer.alloc(0), 4, 'ends too soon'],
])('block-sort refuses %s', (_, payload, size, message) => {
  expect(() => decode('block-sort', payload, size)).toThrow(message);
});

test('block-sort refuses a stripe whose row is wrong', () => {
  const { payload } = encodeBy('block-sort', prose(150_000));
  payload[3] ^= 1;
  expect(() => decode('block-sort', payload, 150_000)).toThrow('does not lead back');
});

test('the x86 methods refuse a missing map, and a mark beyond the last page', () => {
  expect(() => decode('x86-lz77', Buffer.alloc(0), 4)).toThrow('ends too soon');
  expect(() => decode('x86-block-sort', Buffer.concat([aaaa(), Buffer.of(2)]), 4)).toThrow('impossible size');
});

test.each([
  ['block-sort', prose(3000)],
  ['x86-block-sort', machineCode(prose(6000))],
] as const)(
  'a changed or cut %s payload is refused, or owes nothing to an earlier block',
  (expected, bytes) => {
    const { method, payload } = encode([bytes], 'max');
    expect(method).toBe(expected);
    const outcomeAfter = (earlier: Buffer, changed: Buffer) => {
      decode('stored', earlier, earlier.length);
      try {
        return decode(method, changed, bytes.length).toString('latin1');
      } catch (error) {
        if (!hasCode(error, 'damaged')) throw error;
        return 'refused';
      }
    };
    const [zeros, random] = [Buffer.alloc(20_000), noise(20_000)];
    for (let at = 0; at < payload.length; at++) {
      const changed = Buffer.from(payload);
      changed[at] ^= 1 << (at % 8);
      expect(outcomeAfter(zeros, changed)).toBe(outcomeAfter(random, changed));
      expect(outcomeAfter(random, payload.subarray(0, at))).toBe('refused');
    }
  },
);
