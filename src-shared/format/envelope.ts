/** The header that opens an archive and the trailer that closes it. */
import { madeByNewerHuf } from '../errors';
import { LIMITS, pastLimit } from './limits';
import { isSealed, seal, startsWith, viewOf } from './seal';

export const FORMAT_VERSION = 1;
export const HEADER_BYTES = 16;
export const TRAILER_BYTES = 28;

/** A high bit and both kinds of line end, which any transfer that treats the file as text will spoil. */
export const MAGIC: Uint8Array = Uint8Array.of(0x89, 0x48, 0x55, 0x46, 0x0d, 0x0a, 0x1a, 0x0a);
const TRAILER_MARKER = Uint8Array.of(0x89, 0x48, 0x55, 0x45);

export interface Trailer {
  indexOffset: number;
  /** The decoded size of all index frames. */
  indexBytes: number;
  entryCount: number;
}

function checkVersionAndFlags(view: DataView, at: number): void {
  const version = view.getUint16(at, true);
  const flags = view.getUint16(at + 2, true);
  if (version !== FORMAT_VERSION) throw madeByNewerHuf(`format version ${version}`);
  if (flags !== 0) throw madeByNewerHuf(`the unknown flags 0x${flags.toString(16)}`);
}

export function encodeHeader(): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES);
  bytes.set(MAGIC);
  viewOf(bytes).setUint16(8, FORMAT_VERSION, true);
  return seal(bytes, 0);
}

/** Whether these bytes are a whole header. Throws for the header of a newer archive. */
export function isIntactHeader(bytes: Uint8Array): boolean {
  if (bytes.length !== HEADER_BYTES || !startsWith(bytes, MAGIC) || !isSealed(bytes, 0)) return false;
  checkVersionAndFlags(viewOf(bytes), 8);
  return true;
}

export function encodeTrailer(trailer: Trailer, offset: number): Uint8Array {
  const bytes = new Uint8Array(TRAILER_BYTES);
  const view = viewOf(bytes);
  bytes.set(TRAILER_MARKER);
  view.setUint16(4, FORMAT_VERSION, true);
  view.setBigUint64(8, BigInt(trailer.indexOffset), true);
  view.setUint32(16, trailer.indexBytes, true);
  view.setUint32(20, trailer.entryCount, true);
  return seal(bytes, offset);
}

/** Undefined unless these bytes are a whole trailer. Throws for a newer archive or one past a limit. */
export function decodeTrailer(bytes: Uint8Array, offset: number): Trailer | undefined {
  if (bytes.length !== TRAILER_BYTES || !startsWith(bytes, TRAILER_MARKER) || !isSealed(bytes, offset)) {
    return undefined;
  }
  const view = viewOf(bytes);
  checkVersionAndFlags(view, 4);
  const indexOffset = Number(view.getBigUint64(8, true));
  const indexBytes = view.getUint32(16, true);
  const entryCount = view.getUint32(20, true);
  if (entryCount > LIMITS.entries) throw pastLimit('entries');
  if (indexBytes > LIMITS.indexBytes) throw pastLimit('indexBytes');
  return indexOffset >= HEADER_BYTES && indexOffset <= offset
    ? { indexOffset, indexBytes, entryCount }
    : undefined;
}
