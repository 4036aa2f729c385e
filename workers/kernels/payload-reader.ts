/*
 * The one place at which a payload is being read. The first fault sticks, and reading past the end gives
 * zeros and a fault, so callers need look at `fault` only before they act on what they have read.
 *
 * A position is an address times 8 plus a bit number. It fits 32 bits because payloads lie low in memory.
 */
import { Fault } from './fault';

const MAX_VARINT_BITS: u32 = 28;

export let fault: Fault = Fault.None;
export let position: u32 = 0;
let end: u32 = 0;

export function beginReading(payload: usize, length: u32): void {
  fault = Fault.None;
  position = u32(payload) << 3;
  end = position + (length << 3);
}

/** The verdict on the whole payload, which must have been read to its last byte. */
export function endReading(): Fault {
  if (position !== end) fail(Fault.TrailingBytes);
  return fault;
}

/** Returns false, so that a check can end with `return fail(...)`. */
export function fail(reason: Fault): bool {
  if (fault === Fault.None) fault = reason;
  return false;
}

@inline
export function failed(): bool {
  return fault !== Fault.None;
}

/** At least 57 bits, unchecked. */
@inline
export function bitsAt(at: u32): u64 {
  return load<u64>(at >> 3) >> u64(at & 7);
}

/** Moves on by `width` bits, if there are so many. */
@inline
export function skipBits(width: u32): bool {
  if (width > end - position) return fail(Fault.CutShort);
  position += width;
  return true;
}

/** `width` is at most 31. */
@inline
export function readBits(width: u32): u32 {
  const value = u32(bitsAt(position)) & ((1 << width) - 1);
  return skipBits(width) ? value : 0;
}

export function skipPadding(): void {
  if (readBits(-position & 7) !== 0) fail(Fault.BadStream);
}

export function readVarint(): u32 {
  let value: u32 = 0;
  for (let shift: u32 = 0; shift < MAX_VARINT_BITS; shift += 7) {
    const byte = readBits(8);
    value |= (byte & 0x7f) << shift;
    if (byte < 0x80) return value;
  }
  fail(Fault.BadSize);
  return 0;
}

/** Steps over `bytes` bytes (below 2^28) from a byte boundary, and returns their address. */
export function takeBytes(bytes: u32): usize {
  const start = position >> 3;
  skipBits(bytes << 3);
  return start;
}

/** Whether a bit stream read up to `at` has only zero padding left before the address `streamEnd`. */
export function endsAt(at: u32, streamEnd: usize): bool {
  const padding = (u32(streamEnd) << 3) - at;
  return padding < 8 && (u32(bitsAt(at)) & ((1 << padding) - 1)) === 0;
}
