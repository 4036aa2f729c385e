/** Generated files, each made of stretches that take a different path through the coders. */
import fc from 'fast-check';
import { noise, prose } from '../../support/contents';

/** Each value is about half as common as the one before, which pushes codewords against their limit. */
export function skewed(length: number, seed = 1) {
  const words = noise(4 * length, seed);
  return Buffer.from(Uint8Array.from({ length }, (_, at) => Math.clz32(words.readUInt32LE(4 * at))));
}

export const periodic = (length: number, period: number, seed = 1) =>
  Buffer.alloc(length, noise(period, seed));

/** Rows that differ in a few columns, so that matches keep going back to recent offsets. */
export function records(length: number, width: number, seed = 1) {
  const rows = periodic(length, width, seed);
  const changes = noise(length, seed + 1);
  for (let at = 0; at < length; at += 5 + (changes[at] & 15)) rows[at] = changes[at] >> 4;
  return rows;
}

export function files(maxStretch: number) {
  const length = fc.oneof(fc.nat(40), fc.nat(600), fc.nat(maxStretch));
  // Few seeds, so that stretches repeat one another from afar.
  const seed = fc.nat(3);
  const stretch = fc.oneof(
    fc.tuple(length, seed).map((args) => noise(...args)),
    fc.tuple(length, seed).map((args) => prose(...args)),
    fc.tuple(length, seed).map((args) => skewed(...args)),
    fc.tuple(length, fc.integer({ min: 1, max: 40 }), seed).map((args) => periodic(...args)),
    fc.tuple(length, fc.integer({ min: 8, max: 300 }), seed).map((args) => records(...args)),
  );
  const file = fc.array(stretch, { maxLength: 3 }).map((stretches) => Buffer.concat(stretches));
  return fc.array(file, { minLength: 1, maxLength: 8 });
}
