/** Seeded file contents of known kinds. */
import { createCipheriv } from 'node:crypto';

export const MIB = 1 << 20;

/** Bytes that no method can shrink. */
export function noise(length: number, seed = 1) {
  const key = Buffer.alloc(16);
  key.writeUInt32LE(seed);
  return createCipheriv('aes-128-ctr', key, Buffer.alloc(16)).update(Buffer.alloc(length));
}

const WORDS = (
  'the of and to a in that it was for on with as by at from this which archive folder window river ' +
  'morning letter garden quietly never always between against remembered carried opened little ' +
  'great another nothing evening mountain question answer together although suddenly'
).split(' ');

/** Words in random order, which shrink about as English does. */
export function prose(length: number, seed = 1) {
  const text = Buffer.alloc(length);
  const picks = noise(Math.ceil(length / 2), seed);
  for (let at = 0, index = 0; at < length; index++) {
    const pick = picks[index];
    at += text.write(WORDS[pick % WORDS.length] + (pick > 235 ? '.\n' : ' '), at, 'latin1');
  }
  return text;
}
