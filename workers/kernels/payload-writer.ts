/* The one place at which a payload is being written. Bits fill each byte from its least significant end. */

/** The first byte that is not yet complete. Hot loops copy it to a local and hand it back with `moveTo`. */
export let cursor: usize = 0;
let partialByte: u64 = 0;
let partialBits: u32 = 0;

/** Continues at a byte boundary. */
@inline
export function moveTo(address: usize): void {
  cursor = address;
  partialByte = 0;
  partialBits = 0;
}

/** `value` must fit in `width` bits, at most 56. */
@inline
export function writeBits(value: u64, width: u32): void {
  const bits = partialByte | (value << u64(partialBits));
  const count = partialBits + width;
  store<u64>(cursor, bits);
  cursor += count >> 3;
  partialByte = bits >> u64(count & ~7);
  partialBits = count & 7;
}

/** Only differences between two positions have meaning. */
@inline
export function bitsWritten(): u32 {
  return (u32(cursor) << 3) + partialBits;
}

export function padToByte(): void {
  moveTo(cursor + usize(partialBits > 0));
}

/** Seven bits a byte, lowest first; the top bit says that more follow. */
export function writeVarint(value: u32): void {
  for (; value >= 0x80; value >>= 7) writeBits((value & 0x7f) | 0x80, 8);
  writeBits(value, 8);
}

/** Must start at a byte boundary. */
export function writeRaw(from: usize, bytes: usize): void {
  memory.copy(cursor, from, bytes);
  cursor += bytes;
}
