import { MAX_CODE_LENGTH } from './code-lengths';

/**
 * Turns code lengths into codewords. They count upwards through the symbols in order of length, then of
 * symbol, with a 0 appended at each step in length. So the lengths alone describe the code.
 */
export class CanonicalCode {
  /** By symbol, with the codeword's first bit as the most significant. */
  readonly codewords: Int32Array;
  private readonly next: Int32Array;

  constructor(maxSymbols: i32) {
    this.codewords = new Int32Array(maxSymbols);
    this.next = new Int32Array(MAX_CODE_LENGTH + 1);
  }

  build(lengths: Uint8Array, symbols: i32): void {
    const next = this.next;
    next.fill(0);
    for (let symbol = 0; symbol < symbols; symbol++) next[lengths[symbol]] += 1;
    let first = 0;
    for (let length = 1; length <= MAX_CODE_LENGTH; length++) {
      const count = next[length];
      next[length] = first;
      first = (first + count) << 1;
    }
    for (let symbol = 0; symbol < symbols; symbol++) {
      const length = lengths[symbol];
      this.codewords[symbol] = length > 0 ? next[length] : 0;
      next[length] += 1;
    }
  }
}
