import { MOST_PIECE_BYTES } from '../../../src-shared/format/description';
import { LIMITS } from '../../../src-shared/format/limits';
import { mostNameBytes } from '../../../src-shared/format/paths';
import type { Source } from './source';

/** A part of a source, bound for one block. */
export interface Slice {
  source: Source;
  offset: number;
  length: number;
}

/** Opening a file costs as much as coding a few kilobytes, so this many make a block's worth of work. */
const PIECES_PER_BLOCK = 4096;

/** A file of at least this share of a block starts its own. Smaller ones are never split. */
const LARGE_SHARE = 1 / 4;

function* withFollowers(source: Source): Generator<Source> {
  yield source;
  for (const follower of source.followers ?? []) yield* withFollowers(follower);
}

/** Cuts the sources into blocks. The cuts depend on nothing but sizes and names, never on threads. */
export function* planBlocks(groups: Iterable<readonly Source[]>, blockBytes: number): Generator<Slice[]> {
  let slices: Slice[] = [];
  let bytes = 0;
  let descriptionBytes = 0;
  const take = (): Slice[] => {
    const block = slices;
    slices = [];
    bytes = descriptionBytes = 0;
    return block;
  };
  for (const group of groups) {
    for (const leader of group) {
      for (const source of leader.followers ? withFollowers(leader) : [leader]) {
        const size = source.type === 'file' ? source.size : 0;
        const described =
          MOST_PIECE_BYTES + mostNameBytes(source.path) + mostNameBytes(source.leader?.path ?? source.target);
        const full =
          slices.length >= PIECES_PER_BLOCK || descriptionBytes + described >= LIMITS.descriptionBytes;
        if (full || (bytes > 0 && (bytes + size > blockBytes || size >= blockBytes * LARGE_SHARE)))
          yield take();

        // Equal parts, so that a large file does not end in a sliver that compresses badly.
        const partBytes = Math.ceil(size / Math.max(1, Math.ceil(size / blockBytes)));
        let offset = 0;
        for (; offset + partBytes < size; offset += partBytes) {
          slices.push({ source, offset, length: partBytes });
          yield take();
        }
        slices.push({ source, offset, length: size - offset });
        bytes += size - offset;
        descriptionBytes += described;
      }
    }
  }
  if (slices.length > 0) yield take();
}
