import { expect, test } from 'vitest';
import { MIB, noise, prose } from '../../support/contents';
import { decode, encode, newCodec } from '../codec/blocks';
import { encodeBy, machineCode } from './blocks';

const encodeMax = (pieces: Buffer[], codec?: ReturnType<typeof newCodec>) => encode(pieces, 'max', codec);

const copies = (bytes: Buffer, count: number) => Buffer.alloc(bytes.length * count, bytes);

test.each([
  ['a little prose', 'block-sort', prose(30_000)],
  ['much prose', 'block-sort', prose(600_000)],
  ['a little repeated noise', 'lz77', copies(noise(3000), 10)],
  ['much repeated noise', 'lz77', copies(noise(3000), 200)],
  ['copies of prose too far apart for the sample to show', 'lz77', copies(prose(67_001), 15)],
  ['a short period', 'lz77', Buffer.alloc(8 * MIB, 'abc')],
  ['calls among prose', 'x86-block-sort', machineCode(prose(300_000))],
  ['calls among noise', 'x86-lz77', machineCode(noise(300_000))],
  ['noise', 'stored', noise(MIB)],
] as const)('%s takes the method %s', (_, expected, bytes) => {
  const { method, payload, packedBytes } = encodeMax([bytes]);
  expect(method).toBe(expected);
  expect(packedBytes).toEqual([payload.length]);
  expect(decode(method, payload, bytes.length).equals(bytes)).toBe(true);
});

test('the x86 filter makes code smaller, and changes only the pages that hold it', () => {
  const pieces = [machineCode(prose(2 << 16)), prose(2 << 16, 2)];
  const { payload, packedBytes } = encodeMax(pieces);
  expect(payload.at(-1)).toBe(0b0011);
  expect(packedBytes[0] + packedBytes[1]).toBe(payload.length);
  expect(packedBytes[0]).toBeLessThan(0.95 * encodeBy('block-sort', ...pieces).packedBytes[0]);
});

test('the x86 filter gives back opcodes that overlap each other and the ends of pages', () => {
  const awkward = [0xe8, 0xe8, 0x8b, 0x8d, 0xff, 0xff, 0x05, 0x00];
  for (let seed = 1; seed <= 12; seed++) {
    const bytes = machineCode(Buffer.alloc(80_000 + seed, 'code'));
    const tangle = noise(2000, seed).map((pick) => awkward[pick % awkward.length]);
    bytes.set(tangle, (1 << 16) - 1000);
    bytes.set(tangle, bytes.length - tangle.length);
    const { method, payload } = encodeMax([bytes]);
    expect(method).toMatch(/^x86-/);
    expect(decode(method, payload, bytes.length).equals(bytes)).toBe(true);
  }
});

test('a payload does not depend on the blocks that were coded before it', () => {
  const blocks = [
    prose(200_003),
    machineCode(noise(150_000)),
    copies(prose(999), 9),
    Buffer.alloc(777, 'ab'),
  ];
  const used = newCodec();
  for (const bytes of blocks) {
    encodeMax([bytes, bytes.subarray(-300), noise(5000)], used);
    expect(encodeMax([bytes], used).payload.equals(encodeMax([bytes], newCodec()).payload)).toBe(true);
  }
});
