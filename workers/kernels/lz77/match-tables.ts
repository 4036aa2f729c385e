/*
 * Where strings were last seen: one table by their first 8 bytes, which finds the longer matches, and one
 * by their first 5. Together they fit a second-level cache, which matters more than the 1% that larger ones save.
 *
 * An entry is the string's address plus a tag, eight more bits of its hash, times 2^24. Subtracting it from
 * the key of a later string leaves the offset between them if the tags agree, and at least `REACH` if
 * not. So most false leads are dropped without a look at the data, which would miss the cache.
 */

/** No block is larger. */
export const REACH: u32 = 1 << 24;

const LONG_BITS: u32 = 16;
const SHORT_BITS: u32 = 14;
const SHORT_STRING_BYTES: u32 = 5;

/** Odd, with well mixed bits: 2^64 divided by the golden ratio. */
const MULTIPLIER: u64 = 0x9e3779b97f4a7c15;

/** Below this size, it is quicker to reset only the entries that the block can reach. */
const SMALL_BLOCK_BYTES: u32 = 4096;

const longTable = memory.data(4 << LONG_BITS, 64);
const shortTable = memory.data(4 << SHORT_BITS, 64);

/** Points the entries at the block's first byte, so that every offset found lies inside the block. */
export function resetTables(data: usize, size: u32): void {
  if (size < SMALL_BLOCK_BYTES) {
    for (let at = data; at < data + size; at++) insert(hashAt(at), data);
    return;
  }
  const entries = i32x4.splat(data);
  for (let slot: usize = 0; slot < 4 << LONG_BITS; slot += 16) v128.store(slot, entries, longTable);
  for (let slot: usize = 0; slot < 4 << SHORT_BITS; slot += 16) v128.store(slot, entries, shortTable);
}

/** Each bit of a product depends only on the bits below it, so one product hashes both strings. */
@inline
export function hashAt(at: usize): u64 {
  return load<u64>(at) * MULTIPLIER;
}

@inline
export function keyOf(hash: u64, at: usize): u32 {
  return ((u32(hash) >> 16) << 24) + at;
}

@inline
export function longOffset(hash: u64, key: u32): u32 {
  return key - load<u32>(longSlot(hash), longTable);
}

@inline
export function shortOffset(hash: u64, key: u32): u32 {
  return key - load<u32>(shortSlot(hash), shortTable);
}

@inline
export function insert(hash: u64, key: u32): void {
  store<u32>(longSlot(hash), key, longTable);
  store<u32>(shortSlot(hash), key, shortTable);
}

@inline
export function remember(at: usize): void {
  const hash = hashAt(at);
  insert(hash, keyOf(hash, at));
}

@inline
function longSlot(hash: u64): usize {
  return u32(hash >> (64 - LONG_BITS)) << 2;
}

@inline
function shortSlot(hash: u64): usize {
  return u32(hash >> (8 * SHORT_STRING_BYTES - SHORT_BITS - 2)) & ((4 << SHORT_BITS) - 4);
}
