/*
 * Where the bytes at each position were seen before.
 *
 * A parse wants, for every length, the nearest match that long. So there is a hash table for each of
 * several lengths of string, and a row of it holds the last four positions of its strings. Unlike chains
 * and trees, no look-up waits on another, so a batch of positions overlaps all its cache misses.
 */
import { allocate } from '../memory';
import { keepLoads } from './words';

const TABLES: i32 = 4;
const ROW_BYTES: i32 = 16;
/** An entry is a position below 8 more bits of hash, which rule out most strangers without a look. */
const POSITION_MASK: i32 = 0xffffff;

/** The most bytes that a hash covers; positions nearer the end of the block have no candidates. */
export const HASHED_BYTES: i32 = 32;

const BATCH: i32 = 64;
/** Of a long match, only the end is entered: the rest can be found where it was copied from. */
const MAX_CATCH_UP: i32 = 256;

/** In bytes that look random, only positions with this many low zero bits are entered. Copies agree on them. */
const LANDMARK_MASK: i8 = 63;

/** For each position of the batch, a row from each table, with strangers zeroed. */
const batch = memory.data(BATCH * TABLES * ROW_BYTES, 64);
const hashes = memory.data(BATCH * TABLES * 8, 64);

let block: usize = 0;
let hashable: i32 = 0;
let batchStart: i32 = 0;
let batchEnd: i32 = 0;

@unmanaged
class Table {
  rows: usize;
  mask: u32;

  open(size: i32, maxRowBits: i32): void {
    const bytes = ROW_BYTES << min(maxRowBits, 31 - clz(size | 64));
    this.rows = allocate(bytes);
    this.mask = bytes - ROW_BYTES;
    memory.fill(this.rows, 0, bytes);
  }

  @inline
  rowOf(hash: u64): usize {
    return this.rows + (u32(hash >> 30) & this.mask);
  }
}

const shortest = changetype<Table>(memory.data(offsetof<Table>()));
const short = changetype<Table>(memory.data(offsetof<Table>()));
const long = changetype<Table>(memory.data(offsetof<Table>()));
const longest = changetype<Table>(memory.data(offsetof<Table>()));

export function beginCandidates(data: usize, size: i32): void {
  block = data;
  hashable = size - HASHED_BYTES;
  batchStart = batchEnd = 0;
  // Short matches pay only when they are near, so their tables need not remember much.
  shortest.open(size, 14);
  short.open(size, 18);
  long.open(size, 20);
  longest.open(size, 20);
}

@inline
function mix(bits: u64): u64 {
  const product = bits * 0x9e3779b97f4a7c15;
  return product;
}

@inline
function hashOfFew(at: usize, bytes: i32): u64 {
  const bits = load<u64>(at) << u64(64 - 8 * bytes);
  return mix(bits ^ (bits >> 32));
}

@inline
function hashOfLong(at: usize): u64 {
  return mix(rotl(mix(load<u64>(at)), 32) + load<u64>(at + 12 - 8));
}

@inline
function hashOfLongest(at: usize, longHash: u64): u64 {
  const q = (28 - 12) >> 1;
  return mix(rotl(mix(rotl(longHash, 32) + load<u64>(at + 12 + q - 8)), 32) + load<u64>(at + 28 - 8));
}

/** Enters a position in a row, and returns the positions that were there under the same hash. */
@inline
function exchange(row: usize, hash: u64, position: i32): v128 {
  const entries = v128.load(row);
  const own = i32x4.splat((i32(hash >> 32) & ~POSITION_MASK) | position);
  v128.store(row, i32x4.shuffle(own, entries, 0, 4, 5, 6));
  const strangers = i32x4.shr_u(v128.xor(entries, own), 24);
  return v128.and(v128.and(entries, i32x4.splat(POSITION_MASK)), i32x4.eq(strangers, i32x4.splat(0)));
}

function fillBatch(from: i32, to: i32): void {
  let found = batch;
  for (let position = from; position < to; position++, found += TABLES * ROW_BYTES) {
    const at = block + position;
    const shortestHash = hashOfFew(at, 3);
    const shortHash = hashOfFew(at, 6);
    const longHash = hashOfLong(at);
    const longestHash = hashOfLongest(at, longHash);
    v128.store(found, exchange(shortest.rowOf(shortestHash), shortestHash, position));
    v128.store(found, exchange(short.rowOf(shortHash), shortHash, position), ROW_BYTES);
    v128.store(found, exchange(long.rowOf(longHash), longHash, position), 2 * ROW_BYTES);
    v128.store(found, exchange(longest.rowOf(longestHash), longestHash, position), 3 * ROW_BYTES);
  }
  batchStart = from;
  batchEnd = to;
}

function fetchCandidates(): void {
  const bytes = block;
  let sum = 0;
  for (
    let row = batch, end = batch + (batchEnd - batchStart) * TABLES * ROW_BYTES;
    row < end;
    row += ROW_BYTES
  ) {
    sum += load<u8>(bytes + load<u32>(row)) + load<u8>(bytes + load<u32>(row, 4));
    sum += load<u8>(bytes + load<u32>(row, 8)) + load<u8>(bytes + load<u32>(row, 12));
  }
  keepLoads(sum);
}

function advanceTo(position: i32): void {
  batchEnd = max(batchEnd, position - MAX_CATCH_UP);
  while (batchEnd <= position) fillBatch(batchEnd, min(batchEnd + BATCH, hashable));
  fetchCandidates();
}

/**
 * The address of 16 words, roughly nearest first: positions that may hold the same bytes, or zeros.
 * `position` must be `HASHED_BYTES` from the end, and never go back. A candidate may lie after it.
 */
@inline
export function candidatesAt(position: i32): usize {
  if (position >= batchEnd) advanceTo(position);
  return batch + (position - batchStart) * TABLES * ROW_BYTES;
}

/** A bit for each of the 16 candidates that is not zero. */
@inline
export function presentAmong(candidates: usize): i32 {
  const near = i16x8.narrow_i32x4_s(v128.load(candidates), v128.load(candidates, ROW_BYTES));
  const far = i16x8.narrow_i32x4_s(
    v128.load(candidates, 2 * ROW_BYTES),
    v128.load(candidates, 3 * ROW_BYTES),
  );
  return i8x16.bitmask(i8x16.ne(i8x16.narrow_i16x8_s(near, far), i8x16.splat(0)));
}

/** Enters a stretch's landmarks, and stops with true at the first that was seen before. */
export function repeatsLandmark(from: i32, to: i32): bool {
  for (let base = from; base + 16 <= min(to, hashable); base += 16) {
    const lowBits = v128.and(v128.load(block + base), i8x16.splat(LANDMARK_MASK));
    for (let marks = i8x16.bitmask(i8x16.eq(lowBits, i8x16.splat(0))); marks !== 0; marks &= marks - 1) {
      const position = base + ctz(marks);
      const hash = hashOfLong(block + position);
      const earlier = i32x4.extract_lane(exchange(long.rowOf(hash), hash, position), 0);
      if (earlier < position && load<u64>(block + earlier) === load<u64>(block + position)) return true;
    }
  }
  return false;
}
