/*
 * The `lz77` method tells a block as sequences: some literal bytes, then a match, which copies earlier
 * bytes. A segment's sequences are sorted into five arrays of bytes, each Huffman-coded by itself, and one
 * stream of plain bits. So the decoder does its entropy decoding in bulk, at the `huffman` method's speed.
 *
 *   literals
 *   commands          one a sequence: the literal count in the low half, the match length in the high half
 *   offset codes      one a sequence: a recent offset, or a new offset's magnitude and three lowest bits
 *   literal extras    what a command's half could not hold
 *   match extras
 *   offset bits       the middle bits of new offsets
 */

export const MIN_MATCH: u32 = 3;
export const MAX_SEQUENCES: u32 = 1 << 16;

/** A command's half with this value is followed up in the extras. */
export const ESCAPE: u32 = 15;
/** An extra with this value is followed by three more bytes, which are added to it. */
export const LONG_EXTRA: u32 = 255;
export const MAX_EXTRA_BYTES: u32 = 4;

/** Offset codes below this name one of the offsets last used, most recent first. */
export const RECENT_OFFSETS: u32 = 3;
/** The recent offsets at the start of a block. */
export const FIRST_RECENT: u32 = 1;
export const SECOND_RECENT: u32 = 2;
export const THIRD_RECENT: u32 = 4;

/** Records and samples lie at multiples of their size, so an offset's lowest bits are worth coding. */
export const ALIGN_BITS: u32 = 3;
export const ALIGN_MASK: u32 = (1 << ALIGN_BITS) - 1;
/** Enough for any offset within 16 MiB. */
export const MAX_OFFSET_BITS: u32 = 21;

/** How many plain bits follow the code of a new offset. */
@inline
export function offsetBitCount(offset: u32): u32 {
  return 31 - ALIGN_BITS - clz(offset + ALIGN_MASK);
}

/** The code of an offset that is not a recent one. */
@inline
export function newOffsetCode(offset: u32): u32 {
  return RECENT_OFFSETS + (offsetBitCount(offset) << ALIGN_BITS) + ((offset + ALIGN_MASK) & ALIGN_MASK);
}

@inline
export function commandOf(literals: u32, matchLength: u32): u32 {
  return min(literals, ESCAPE) | (min(matchLength - MIN_MATCH, ESCAPE) << 4);
}
