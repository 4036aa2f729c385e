/* The `balanced` level: finds matches a stretch at a time, and writes a segment whenever enough have gathered. */
import { beginPayload, pieceEnd } from '../charges';
import { allocate, release } from '../memory';
import { cursor } from '../payload-writer';
import { MAX_SEQUENCES, MIN_MATCH } from './format';
import { anchor, beginMatching, beginPiece, beginSegment, findMatches, nextSequence } from './match-finder';
import { beginSequences, writeSegment } from './sequence-writer';
import { SEQUENCE_BYTES } from './sequences';

const STRETCH_BYTES: u32 = 32 << 10;

/** A segment ends while another stretch's sequences are still sure to fit. */
const SEGMENT_SEQUENCES: u32 = MAX_SEQUENCES - STRETCH_BYTES / MIN_MATCH - 1;

/** Nor does it outgrow the cache by its literals. */
const SEGMENT_BYTES: u32 = 1 << 20;

/** Returns the payload's length. */
export function encodeLz77(data: usize, size: u32, payload: usize): u32 {
  const sequences = allocate(min(size / MIN_MATCH, MAX_SEQUENCES) * SEQUENCE_BYTES);
  beginMatching(data, size);
  beginPayload(payload);
  beginSequences(data, size);

  const end = data + size;
  let segmentStart = data;
  beginSegment(data, sequences);
  let piece: u32 = 0;
  for (let at = data; at < end;) {
    while (data + pieceEnd(piece) <= at) piece++;
    const boundary = data + pieceEnd(piece);
    at = min(at + STRETCH_BYTES, boundary);
    findMatches(at);
    if (at === boundary) beginPiece(at);
    at = max(at, anchor);

    const count = u32((nextSequence - sequences) / SEQUENCE_BYTES);
    if (at === end || count >= SEGMENT_SEQUENCES || at - segmentStart >= SEGMENT_BYTES) {
      writeSegment(sequences, count, at);
      beginSegment(at, sequences);
      segmentStart = at;
    }
  }
  release(sequences);
  return u32(cursor - payload);
}
