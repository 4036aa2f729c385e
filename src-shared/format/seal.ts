import { checksum32 } from './checksums';

/**
 * The header, the trailer and each frame header end in a seal: a checksum of their position and
 * their other bytes. The position keeps the parts of a `.huf` stored inside a `.huf` from passing
 * for parts of the outer one.
 */
const SEAL_BYTES = 4;

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function startsWith(bytes: Uint8Array, prefix: ArrayLike<number>): boolean {
  for (let at = 0; at < prefix.length; at++) if (bytes[at] !== prefix[at]) return false;
  return true;
}

function sealOf(bytes: Uint8Array, offset: number): number {
  const position = new Uint8Array(8);
  viewOf(position).setBigUint64(0, BigInt(offset), true);
  return checksum32([position, bytes.subarray(0, -SEAL_BYTES)]);
}

export function seal(bytes: Uint8Array, offset: number): Uint8Array {
  viewOf(bytes).setUint32(bytes.length - SEAL_BYTES, sealOf(bytes, offset), true);
  return bytes;
}

export function isSealed(bytes: Uint8Array, offset: number): boolean {
  return viewOf(bytes).getUint32(bytes.length - SEAL_BYTES, true) === sealOf(bytes, offset);
}
