/* Building, writing and reading codes. A code is held as one byte a symbol: its length, or 0 if unused. */
import { CanonicalCode } from '../../src-shared/huffman/canonical';
import { CodeLengths, MAX_CODE_LENGTH } from '../../src-shared/huffman/code-lengths';
import {
  bitWidth,
  KIND_BITS,
  LENGTH_BITS,
  MANY_SYMBOLS,
  NEW_LENGTH,
  NO_SYMBOLS,
  ONE_SYMBOL,
  SAME_LENGTH,
  STARTING_LENGTH,
  STEP_OF_THREE,
  TableFields,
  UNUSED_RUN,
} from '../../src-shared/huffman/table';
import { Fault } from './fault';
import { bitsAt, fail, failed, position, readBits, skipBits } from './payload-reader';
import { writeBits } from './payload-writer';

export const MAX_SYMBOLS = 512;

const weights = new Float64Array(MAX_SYMBOLS);
const builder = new CodeLengths(MAX_SYMBOLS);
const canonical = new CanonicalCode(MAX_SYMBOLS);
const fields = new TableFields(MAX_SYMBOLS);
const givenLengths = new Uint8Array(MAX_SYMBOLS);

/** The symbol of the last table read that had only one. */
export let loneSymbol: u32 = 0;

/** Builds the optimal code for u32 `counts`, and returns how many symbols it has. A lone one gets length 1. */
export function buildCode(counts: usize, symbols: i32, limit: i32, lengths: usize): i32 {
  let used = 0;
  for (let symbol = 0; symbol < symbols; symbol++) {
    const count = load<i32>(counts + (symbol << 2));
    weights[symbol] = count;
    used += i32(count > 0);
  }
  builder.build(weights, symbols, limit);
  memory.copy(lengths, builder.lengths.dataStart, symbols);
  return used;
}

/** Writes each symbol's codeword as a u16, reversed so that its first bit is the least significant. */
export function assignCodewords(lengths: usize, symbols: i32, codewords: usize): void {
  canonical.build(asArray(lengths, symbols), symbols);
  for (let symbol = 0; symbol < symbols; symbol++) {
    const reversed = reverse16(canonical.codewords[symbol]) >> (16 - u32(load<u8>(lengths + symbol)));
    store<u16>(codewords + (symbol << 1), reversed);
  }
}

export function tableBits(lengths: usize, symbols: i32): u32 {
  fields.build(asArray(lengths, symbols), symbols);
  return fields.bits;
}

export function writeTable(lengths: usize, symbols: i32): void {
  fields.build(asArray(lengths, symbols), symbols);
  for (let field = 0; field < fields.count; field++) writeBits(fields.values[field], fields.widths[field]);
}

/** Returns the table's kind, which means nothing once the reader has failed. Only `MANY_SYMBOLS` sets lengths. */
export function readTable(lengths: usize, symbols: i32, limit: i32): i32 {
  const kind: i32 = readBits(KIND_BITS);
  if (kind === MANY_SYMBOLS) {
    readLengths(lengths, symbols, limit);
  } else if (kind === ONE_SYMBOL) {
    loneSymbol = readBits(bitWidth(symbols - 1));
    if (loneSymbol >= u32(symbols)) fail(Fault.BadTable);
  } else if (kind !== NO_SYMBOLS) {
    fail(Fault.BadTable);
  }
  return kind;
}

function readLengths(lengths: usize, symbols: i32, limit: i32): bool {
  memory.fill(lengths, 0, symbols);
  let room = 1 << MAX_CODE_LENGTH;
  let length = STARTING_LENGTH;
  let symbol = 0;
  while (room > 0) {
    if (symbol >= symbols) return fail(Fault.UnderSubscribed);
    const step = min(ctz(~i32(bitsAt(position))), NEW_LENGTH);
    skipBits(min(step + 1, NEW_LENGTH));
    if (step === UNUSED_RUN) {
      symbol += readRun();
      if (failed()) return false;
      continue;
    }
    if (step === NEW_LENGTH) {
      length = readBits(LENGTH_BITS);
    } else {
      const distance = step - i32(step === STEP_OF_THREE);
      length += distance - 2 * distance * readBits(u32(step !== SAME_LENGTH));
    }
    if (failed() || length < 1 || length > limit) return fail(Fault.BadTable);
    store<u8>(lengths + symbol++, length);
    room -= 1 << (MAX_CODE_LENGTH - length);
  }
  return room === 0 || fail(Fault.OverSubscribed);
}

function readRun(): u32 {
  const lowBits = ctz(u32(bitsAt(position)) | MAX_SYMBOLS);
  skipBits(lowBits + 1);
  return (1 << lowBits) | readBits(lowBits);
}

function asArray(lengths: usize, symbols: i32): Uint8Array {
  memory.copy(givenLengths.dataStart, lengths, symbols);
  return givenLengths;
}

@inline
function reverse16(value: u32): u32 {
  value = ((value & 0x5555) << 1) | ((value >> 1) & 0x5555);
  value = ((value & 0x3333) << 2) | ((value >> 2) & 0x3333);
  value = ((value & 0x0f0f) << 4) | ((value >> 4) & 0x0f0f);
  return ((value & 0xff) << 8) | (value >> 8);
}
