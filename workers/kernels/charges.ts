/*
 * What each piece of a block (one file's bytes) has cost.
 *
 * An encoder charges each piece the bits of its own symbols, then settles. Settling shares whatever else
 * was written meanwhile (a table, a header, padding) among the pieces just charged, by how many bits each
 * of them coded with it.
 */
import { allocate } from './memory';
import { cursor, moveTo } from './payload-writer';

export let pieceCount: u32 = 0;
/** u32 by piece: its end, as an offset into the block. */
export let pieceEnds: usize = 0;

/** f64 by piece, in bytes. */
let settled: usize = 0;
/** f64 by piece, in bits. Zero outside `firstOpen` to `lastOpen`. */
let open: usize = 0;
let openBits: f64 = 0;
let firstOpen: u32 = 0;
let lastOpen: u32 = 0;
let settledUpTo: usize = 0;

/** Returns where the caller is to put the pieces' ends. */
export function beginCharges(pieces: u32): usize {
  pieceCount = pieces;
  pieceEnds = allocate(pieces << 2);
  settled = allocate(pieces << 3);
  open = allocate(pieces << 3);
  return pieceEnds;
}

/** Starts writing at `payload`, with nothing charged. */
export function beginPayload(payload: usize): void {
  moveTo(payload);
  settledUpTo = payload;
  memory.fill(settled, 0, pieceCount << 3);
  memory.fill(open, 0, pieceCount << 3);
  clearOpen();
}

@inline
export function pieceEnd(piece: u32): u32 {
  return load<u32>(pieceEnds + (piece << 2));
}

export function charge(piece: u32, bits: f64): void {
  const slot = open + (piece << 3);
  store<f64>(slot, load<f64>(slot) + bits);
  openBits += bits;
  firstOpen = min(firstOpen, piece);
  lastOpen = max(lastOpen, piece);
}

/** Call at a byte boundary. With nothing charged, the bytes wait for the next settlement. */
export function settle(): void {
  if (openBits === 0) return;
  const bytesPerBit = f64(cursor - settledUpTo) / openBits;
  for (let piece = firstOpen; piece <= lastOpen; piece++) {
    const slot = piece << 3;
    store<f64>(settled + slot, load<f64>(settled + slot) + load<f64>(open + slot) * bytesPerBit);
    store<f64>(open + slot, 0);
  }
  settledUpTo = cursor;
  clearOpen();
}

/** Writes each piece's bytes as a u32. Rounding the running total keeps the sum exact. */
export function roundCharges(packedBytes: usize): void {
  let total: f64 = 0;
  let handedOut: u32 = 0;
  for (let piece: u32 = 0; piece < pieceCount; piece++) {
    total += load<f64>(settled + (piece << 3));
    const rounded = u32(nearest(total));
    store<u32>(packedBytes + (piece << 2), rounded - handedOut);
    handedOut = rounded;
  }
}

function clearOpen(): void {
  openBits = 0;
  firstOpen = pieceCount;
  lastOpen = 0;
}
