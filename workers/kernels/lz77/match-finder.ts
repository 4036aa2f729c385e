/*
 * The `balanced` level's search. At each byte it tries the last offset and the two tables' candidates, and
 * gives up a match for a longer one that starts a byte later. When nothing has matched for a while it only
 * skims, so data that will not shrink passes quickly.
 *
 * The hot loop nests its conditions because V8 computes `&&` and `||` as values before it branches on them.
 */
import { hashAt, insert, keyOf, longOffset, REACH, remember, resetTables, shortOffset } from './match-tables';
import { matchLength, putSequence } from './sequences';

/** A shorter match seldom pays for its offset. */
const MIN_LENGTH: u32 = 4;

/** No match starts this close to the block's end, so a vector can be compared without a check. */
const TAIL_BYTES: u32 = 32;

/** Bytes without a match before skimming starts. */
const PATIENCE: u32 = 256;
/** A skimming step is at most the bytes without a match, shifted down by this. */
const STEP_SHIFT: u32 = 8;
const MAX_STEP_MASK: u32 = 255;

/** The first byte that no sequence or segment has covered. */
export let anchor: usize = 0;
/** Where the next sequence goes. */
export let nextSequence: usize = 0;

/** The next byte to try. The tables hold only earlier ones. */
let position: usize = 0;
/** Where the last match ended, or the piece began. */
let lastLead: usize = 0;
let lastOffset: u32 = 0;
let olderOffset: u32 = 0;
let blockStart: usize = 0;
let blockEnd: usize = 0;

export function beginMatching(data: usize, size: u32): void {
  resetTables(data, size);
  blockStart = lastLead = data;
  blockEnd = data + size;
  position = data + 1;
  lastOffset = olderOffset = 1;
}

/** Later matches reach back no further than `at`, and are recorded from `sequences` on. */
export function beginSegment(at: usize, sequences: usize): void {
  anchor = at;
  position = max(position, at);
  nextSequence = sequences;
}

/** Finds the matches that start before `stop`. */
export function findMatches(stop: usize): void {
  stop = min(stop, blockEnd - TAIL_BYTES);
  while (position < stop) {
    if (position - lastLead >= PATIENCE) skim(stop);
    search(stop);
  }
}

/** A new file gets a full search, whatever the one before was like. */
export function beginPiece(at: usize): void {
  position = lastLead = max(at, anchor);
}

/**
 * Steps ahead until something matches. The data itself picks each step, so two walks over copies of it
 * soon fall in with each other, wherever they started.
 */
function skim(stop: usize): void {
  const since = lastLead;
  let at = position;
  while (at < stop) {
    const hash = hashAt(at);
    const key = keyOf(hash, at);
    const offset = min(longOffset(hash, key), shortOffset(hash, key));
    if (offset < REACH) {
      if (load<u32>(at - offset) === load<u32>(at)) {
        lastLead = at;
        break;
      }
    }
    insert(hash, key);
    const stepMask = min(u32.MAX_VALUE >> clz(u32(at - since) >> STEP_SHIFT), MAX_STEP_MASK);
    at += 1 + (u32(hash >> 40) & stepMask);
  }
  position = at;
}

/** Searches every byte, until `stop` or the end of its patience. */
function search(stop: usize): void {
  let at = position;
  let recent = lastOffset;
  while (at < stop) {
    const last = min(stop, at + PATIENCE) - 1;
    let hash = hashAt(at);
    let key = keyOf(hash, at);
    let long = longOffset(hash, key);
    let short = shortOffset(hash, key);
    insert(hash, key);

    /* eslint-disable no-useless-assignment -- AssemblyScript cannot see that the loop always sets these. */
    let offset: u32 = 0;
    let length: u32 = 0;
    /* eslint-enable no-useless-assignment */
    for (;;) {
      if (at >= last) {
        position = at + 1;
        lastOffset = recent;
        return;
      }
      // The next byte's entries are fetched now, to arrive while this byte's are being judged.
      hash = hashAt(at + 1);
      key = keyOf(hash, at + 1);
      const nextLong = longOffset(hash, key);
      const nextShort = shortOffset(hash, key);
      insert(hash, key);

      if (load<u32>(at - recent, 1) === load<u32>(at, 1)) {
        offset = recent;
        length = lengthAt(++at, recent);
        if (long < REACH) {
          if (long !== recent) {
            const rival = lengthAt(at - 1, long);
            if (rival > length + 4) {
              at--;
              offset = long;
              length = rival;
            }
          }
        }
        break;
      }
      offset = select(long, short, long < REACH);
      if (offset < REACH) {
        length = lengthAt(at, offset);
        if (length >= MIN_LENGTH) {
          if (nextLong < REACH) {
            if (nextLong !== offset) {
              const rival = lengthAt(at + 1, nextLong);
              if (rival > length) {
                at++;
                offset = nextLong;
                length = rival;
              }
            }
          }
          break;
        }
      }
      at++;
      long = nextLong;
      short = nextShort;
    }

    const end = at + length;
    remember(at + 2);
    const start = extendBack(at, offset);
    nextSequence = putSequence(nextSequence, start - anchor, end - start, offset);
    at = end;
    remember(at - 2);
    remember(at - 1);

    // Data with fields of a fixed size often goes back to the offset before.
    const older = select(olderOffset, recent, offset === recent);
    olderOffset = older;
    recent = offset;
    if (load<u32>(at - older) === load<u32>(at)) {
      if (at < stop) {
        length = lengthAt(at, older);
        nextSequence = putSequence(nextSequence, 0, length, older);
        remember(at);
        at += length;
        olderOffset = recent;
        recent = older;
      }
    }
    anchor = lastLead = at;
  }
  position = at;
  lastOffset = recent;
}

@inline
function lengthAt(at: usize, offset: u32): u32 {
  const same = i8x16.bitmask(i8x16.eq(v128.load(at), v128.load(at - offset)));
  if (same !== 0xffff) return ctz(~same);
  return 16 + matchLength(at + 16, at + 16 - offset, blockEnd);
}

/** Where a match really starts: the search may have come upon its middle. */
@inline
function extendBack(at: usize, offset: u32): usize {
  const floor = max(anchor, blockStart + offset);
  let equal: u32;
  do {
    equal = min(u32(clz(load<u64>(at - 8) ^ load<u64>(at - 8 - offset))) >> 3, u32(at - floor));
    at -= equal;
  } while (equal === 8);
  return at;
}
