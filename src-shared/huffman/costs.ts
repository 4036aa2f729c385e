import { CanonicalCode } from './canonical';
import { BYTE_CODE_LIMIT, CodeLengths } from './code-lengths';
import { TableFields } from './table';

/** Shannon's bound: no code that gives each symbol its own codeword takes fewer bits. */
export function entropyBits(counts: ArrayLike<number>): number {
  const used = Array.from(counts).filter((count) => count > 0);
  const total = used.reduce((sum, count) => sum + count, 0);
  return used.reduce((bits, count) => bits + count * Math.log2(total / count), 0);
}

export interface ByteCode {
  /** By byte. */
  lengths: Uint8Array;
  /** By byte, with the codeword's first bit as the most significant. */
  codewords: Int32Array;
  /** What the bytes cost. A byte that occurs alone costs nothing: the table says it all. */
  dataBits: number;
  tableBits: number;
}

/** The length-limited code that the `huffman` method gives a segment with these 256 byte counts. */
export function byteCode(byteCounts: ArrayLike<number>): ByteCode {
  const counts = Float64Array.from(byteCounts);
  const symbols = counts.length;
  const limited = new CodeLengths(symbols);
  limited.build(counts, symbols, BYTE_CODE_LIMIT);
  const { lengths } = limited;
  const canonical = new CanonicalCode(symbols);
  canonical.build(lengths, symbols);
  const table = new TableFields(symbols);
  table.build(lengths, symbols);
  const alone = lengths.filter((length) => length > 0).length === 1;
  const dataBits = alone ? 0 : counts.reduce((bits, count, byte) => bits + count * lengths[byte], 0);
  return { lengths, codewords: canonical.codewords, dataBits, tableBits: table.bits };
}
