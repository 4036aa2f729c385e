/** Whole numbers below 2^53, seven bits a byte, lowest first. Bit operators would stop at 32 bits. */
import { damaged } from '../errors';

export const LONGEST_VARINT = 8;

export class VarintWriter {
  private readonly bytes: Uint8Array;
  private length: number = 0;

  constructor(mostNumbers: number) {
    this.bytes = new Uint8Array(mostNumbers * LONGEST_VARINT);
  }

  unsigned(value: number): void {
    for (; value >= 0x80; value = Math.floor(value / 0x80)) this.bytes[this.length++] = 0x80 + (value % 0x80);
    this.bytes[this.length++] = value;
  }

  signed(value: number): void {
    this.unsigned(value < 0 ? -2 * value - 1 : 2 * value);
  }

  written(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }
}

export class VarintReader {
  private at: number = 0;

  constructor(private readonly bytes: Uint8Array) {}

  unsigned(most: number = Number.MAX_SAFE_INTEGER): number {
    let value = 0;
    const end = Math.min(this.at + LONGEST_VARINT, this.bytes.length);
    for (let scale = 1; this.at < end; scale *= 0x80) {
      const byte = this.bytes[this.at++];
      value += (byte & 0x7f) * scale;
      if (byte >= 0x80) continue;
      if (value <= most) return value;
      break;
    }
    throw damaged('a number in a list of entries is out of range');
  }

  signed(): number {
    const value = this.unsigned();
    return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
  }

  rest(): Uint8Array {
    return this.bytes.subarray(this.at);
  }
}
