/** "Header" and "Trailer". */
import { demand } from '../refusal';
import { isSealed } from './checksums';
import { demandWithin } from './limits';

export const MAGIC = Buffer.from('894855460d0a1a0a', 'hex');
export const HEADER_BYTES = 16;
export const TRAILER_MARKER = Buffer.from('89485545', 'hex');
export const TRAILER_BYTES = 28;

function checkVersionAndFlags(archive: Buffer, at: number) {
  demand(archive.readUInt16LE(at) === 1, 'the version is 1', 'newer-version');
  demand(archive.readUInt16LE(at + 2) === 0, 'the flags are 0', 'newer-version');
}

export function checkHeader(archive: Buffer) {
  demand(isSealed(archive, 0, HEADER_BYTES, MAGIC), 'a sealed header stands at the start');
  checkVersionAndFlags(archive, 8);
}

export function readTrailer(archive: Buffer) {
  const offset = archive.length - TRAILER_BYTES;
  demand(isSealed(archive, offset, TRAILER_BYTES, TRAILER_MARKER), 'a sealed trailer stands at the end');
  checkVersionAndFlags(archive, offset + 4);
  const trailer = {
    offset,
    indexOffset: Number(archive.readBigUInt64LE(offset + 8)),
    indexSize: archive.readUInt32LE(offset + 16),
    entries: archive.readUInt32LE(offset + 20),
  };
  demandWithin('indexSize', trailer.indexSize);
  demandWithin('entries', trailer.entries);
  return trailer;
}
