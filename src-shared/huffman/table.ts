/*
 * How a code travels: as its lengths, each told as a step from the last one. A table ends with the
 * symbol that completes the code, so the unused symbols after it cost nothing.
 */

/** A table opens with one of these, in `KIND_BITS` bits. */
export const NO_SYMBOLS: i32 = 0;
export const ONE_SYMBOL: i32 = 1;
export const MANY_SYMBOLS: i32 = 2;
export const KIND_BITS: i32 = 2;

/** A step is written as this many 1 bits and then a 0; the last kind needs no 0. */
export const SAME_LENGTH: i32 = 0;
export const STEP_OF_ONE: i32 = 1;
export const STEP_OF_TWO: i32 = 2;
export const UNUSED_RUN: i32 = 3;
export const STEP_OF_THREE: i32 = 4;
export const NEW_LENGTH: i32 = 5;

export const LENGTH_BITS: i32 = 4;

/** The length from which the first step is taken. */
export const STARTING_LENGTH: i32 = 8;

/** The number of bits up to and including the highest 1 of `value`. */
export function bitWidth(value: i32): i32 {
  let width = 0;
  while (value >> width > 0) width++;
  return width;
}

/** A code's table as a list of bit fields, each to be written least significant bit first. */
export class TableFields {
  count: i32 = 0;
  /** The sum of `widths`. */
  bits: i32 = 0;
  readonly values: Int32Array;
  readonly widths: Int32Array;

  constructor(maxSymbols: i32) {
    this.values = new Int32Array(maxSymbols + 2);
    this.widths = new Int32Array(maxSymbols + 2);
  }

  build(lengths: Uint8Array, symbols: i32): void {
    this.count = 0;
    this.bits = 0;
    let first = 0;
    while (first < symbols && lengths[first] === 0) first++;
    if (first === symbols) {
      this.add(NO_SYMBOLS, KIND_BITS);
      return;
    }
    let last = symbols - 1;
    while (lengths[last] === 0) last--;
    if (first === last) {
      this.add(ONE_SYMBOL, KIND_BITS);
      this.add(first, bitWidth(symbols - 1));
      return;
    }

    this.add(MANY_SYMBOLS, KIND_BITS);
    let previous = STARTING_LENGTH;
    for (let symbol = 0; symbol <= last; symbol++) {
      const start = symbol;
      while (lengths[symbol] === 0) symbol++;
      if (symbol > start) this.addUnusedRun(symbol - start);
      const length: i32 = lengths[symbol];
      this.addLength(length, previous);
      previous = length;
    }
  }

  private addLength(length: i32, previous: i32): void {
    const down = length < previous ? 1 : 0;
    const step = length < previous ? previous - length : length - previous;
    if (step === 0) this.addStep(SAME_LENGTH, 0, 0);
    else if (step <= 2) this.addStep(step === 1 ? STEP_OF_ONE : STEP_OF_TWO, down, 1);
    else if (step === 3) this.addStep(STEP_OF_THREE, down, 1);
    else this.addStep(NEW_LENGTH, length, LENGTH_BITS);
  }

  /** Elias's gamma code: a 0 for each bit below the run's highest, a 1, then those lower bits. */
  private addUnusedRun(run: i32): void {
    const low = bitWidth(run) - 1;
    this.addStep(UNUSED_RUN, (1 << low) | ((run - (1 << low)) << (low + 1)), 2 * low + 1);
  }

  private addStep(kind: i32, argument: i32, argumentBits: i32): void {
    const kindBits = kind === NEW_LENGTH ? kind : kind + 1;
    this.add(((1 << kind) - 1) | (argument << kindBits), kindBits + argumentBits);
  }

  private add(value: i32, width: i32): void {
    this.values[this.count] = value;
    this.widths[this.count] = width;
    this.count++;
    this.bits += width;
  }
}
