/* What a match finder hands to the sequence writer: records of three u32 fields. */

export const SEQUENCE_BYTES: usize = 12;
export const LITERALS_FIELD: usize = 0;
export const LENGTH_FIELD: usize = 4;
/** The true distance back. The writer notices by itself when it is a recent one. */
export const OFFSET_FIELD: usize = 8;

/** Returns where the next record goes. */
@inline
export function putSequence(at: usize, literals: u32, matchLength: u32, offset: u32): usize {
  store<u32>(at, literals, LITERALS_FIELD);
  store<u32>(at, matchLength, LENGTH_FIELD);
  store<u32>(at, offset, OFFSET_FIELD);
  return at + SEQUENCE_BYTES;
}

/** How many bytes from `at` equal those from the earlier address `source`, without passing `end`. */
@inline
export function matchLength(at: usize, source: usize, end: usize): u32 {
  const room = u32(end - at);
  let length: u32 = 0;
  do {
    const same = i8x16.bitmask(i8x16.eq(v128.load(at + length), v128.load(source + length)));
    if (same !== 0xffff) {
      length += ctz(~same);
      break;
    }
    length += 16;
  } while (length < room);
  return min(length, room);
}
