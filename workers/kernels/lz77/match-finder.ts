/* Finds matches through two hash tables: one of 8-byte strings, for long matches, and one of 5-byte strings. */
import { allocate } from '../memory';
import { matchLength, putSequence } from './sequences';

const LONG_BITS: u32 = 17;
const SHORT_BITS: u32 = 16;
const SKIP_SHIFT: u32 = 7;
const TAIL: u32 = 16;

/** The first byte that no sequence or segment has covered. */
export let anchor: usize = 0;
let position: usize = 0;
let lastHit: usize = 0;
let lastOffset: u32 = 0;
let blockStart: usize = 0;
let blockEnd: usize = 0;
let longTable: usize = 0;
let shortTable: usize = 0;
let longMask: u32 = 0;
let shortMask: u32 = 0;

export function beginMatching(data: usize, size: u32): void {
  const sizeBits: u32 = 32 - clz(size | 64);
  const longBytes: u32 = 4 << min(LONG_BITS, sizeBits);
  const shortBytes: u32 = 4 << min(SHORT_BITS, sizeBits);
  longTable = allocate(longBytes);
  shortTable = allocate(shortBytes);
  memory.fill(longTable, 0, longBytes);
  memory.fill(shortTable, 0, shortBytes);
  longMask = longBytes - 4;
  shortMask = shortBytes - 4;
  blockStart = anchor = lastHit = data;
  position = data + 1;
  blockEnd = data + size;
  lastOffset = 1;
}

export function restartSkipping(at: usize): void {
  position = lastHit = max(at, anchor);
}

export function searched(at: usize): void {
  anchor = at;
  position = max(position, at);
}

@inline
function longSlot(word: u64): usize {
  return longTable + (u32((word * 0x9e3779b185ebca87) >> 44) & longMask);
}
@inline
function shortSlot(word: u64): usize {
  return shortTable + (u32((word * (0x9e3779b185ebca87 << 24)) >> 44) & shortMask);
}

export function findMatches(stop: usize, sequence: usize): usize {
  const start = blockStart;
  const end = blockEnd;
  stop = min(stop, end - TAIL);
  let at = position;
  let offset = lastOffset;
  while (at < stop) {
    const word = load<u64>(at);
    const long = start + load<u32>(longSlot(word));
    const short = start + load<u32>(shortSlot(word));
    store<u32>(longSlot(word), at - start);
    store<u32>(shortSlot(word), at - start);
    if (load<u32>(at + 1 - offset) === u32(word >> 8)) {
      at++;
    } else if (load<u64>(long) === word) {
      offset = at - long;
    } else if (load<u32>(short) === u32(word)) {
      const following = load<u64>(at, 1);
      const later = start + load<u32>(longSlot(following));
      store<u32>(longSlot(following), at + 1 - start);
      if (load<u64>(later) === following) offset = ++at - later;
      else offset = at - short;
    } else {
      at += 1 + ((at - lastHit) >> SKIP_SHIFT);
      continue;
    }
    const found = at;
    const matchEnd = at + matchLength(at, at - offset, end);
    while (at > anchor && at - offset > start && load<u8>(at - 1) === load<u8>(at - offset - 1)) at--;
    sequence = putSequence(sequence, at - anchor, matchEnd - at, offset);
    anchor = lastHit = at = matchEnd;
    if (at < end - TAIL) {
      store<u32>(longSlot(load<u64>(found, 1)), found + 1 - start);
      store<u32>(shortSlot(load<u64>(found, 1)), found + 1 - start);
      store<u32>(longSlot(load<u64>(at - 2)), at - 2 - start);
      store<u32>(shortSlot(load<u64>(at - 1)), at - 1 - start);
    }
  }
  position = at;
  lastOffset = offset;
  return sequence;
}
