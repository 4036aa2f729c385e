import type { Random } from '../random';
import { Output } from './output';

/** Numbers at which the format, or a reader's arithmetic, changes its behaviour. */
const EDGES = [0, 5, 11, 15, 178, 4096, 100_000, 999_999, 2_500_000, 2 * 8_639_999_999_999].concat(
  [7, 8, 14, 16, 17, 20, 21, 22, 24, 28, 29, 31, 32, 53].map((power) => 2 ** power),
);

/** A number to put in the place of `honest`. */
export function mutateNumber(random: Random, honest: number) {
  const base = random.either(
    () => honest,
    () => random.pick(EDGES),
    () => random.scaled(2 * honest + 2),
  );
  return Math.max(0, base + random.below(5) - 2);
}

function splice(bytes: Buffer, at: number, removed: number, added: Uint8Array = Buffer.alloc(0)) {
  return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
}

/** Tables and counts lie near the start, and padding and maps near the end. */
function pickPlace(random: Random, length: number) {
  return random.either(
    () => random.below(length),
    () => random.scaled(length),
    () => length - 1 - random.scaled(length),
  );
}

function changeInPlace(random: Random, bytes: Buffer) {
  const at = pickPlace(random, bytes.length);
  const end = Math.min(bytes.length, at + 1 + random.scaled(32));
  const width = Math.min(bytes.length - at, 2 + random.below(3));
  random.either<unknown>(
    () => (bytes[at] ^= 1 << random.below(8)),
    () => (bytes[at] ^= 1 << random.below(8)),
    () => (bytes[at] = mutateNumber(random, bytes[at])),
    () => bytes.writeUIntLE(mutateNumber(random, bytes.readUIntLE(at, width)) % 256 ** width, at, width),
    () => bytes.fill(random.pick([0, 0xff, 0x80, 0x2f, 0x2e]), at, end),
    () => bytes.set(random.bytes(end - at), at),
    () => bytes.copyWithin(random.below(bytes.length), at, end),
  );
  return bytes;
}

function changeLength(random: Random, bytes: Buffer) {
  const at = pickPlace(random, bytes.length);
  const length = 1 + random.scaled(64);
  const varintEnd = bytes.subarray(at).findIndex((byte) => byte < 128) + 1;
  return random.either(
    () => bytes.subarray(0, at),
    () => splice(bytes, at, length),
    () => splice(bytes, at + 1, 0, random.bytes(length)),
    () => splice(bytes, at + 1, 0, Buffer.alloc(length)),
    () => splice(bytes, random.below(bytes.length), 0, bytes.subarray(at, at + length)),
    () => splice(bytes, at, varintEnd, new Output().varint(mutateNumber(random, bytes[at])).done()),
    // The same varint, a byte longer than it need be.
    () => splice(bytes, at, 1, Uint8Array.of(bytes[at] | 128, 0)),
  );
}

/** A copy of `original` with a few changes. */
export function mutateBytes(random: Random, original: Uint8Array, { keepLength = false } = {}) {
  let bytes: Buffer = Buffer.from(original);
  for (let changes = 1 + random.scaled(3); changes > 0 && bytes.length > 0; changes--) {
    bytes = keepLength || !random.oneIn(3) ? changeInPlace(random, bytes) : changeLength(random, bytes);
  }
  return bytes;
}
