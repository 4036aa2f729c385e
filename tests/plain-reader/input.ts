/** "Bits and numbers". */
import { demand } from './refusal';

/** Bytes that are read from the front, one bit at a time. */
export class Input {
  private bitsRead = 0;

  constructor(private readonly source: Uint8Array) {}

  get atEnd() {
    return this.bitsRead === this.source.length * 8;
  }

  bit() {
    demand(!this.atEnd, 'nothing is read past the end');
    const at = this.bitsRead++;
    return (this.source[Math.floor(at / 8)] >> (at % 8)) & 1;
  }

  field(bits: number) {
    let value = 0;
    for (let place = 0, weight = 1; place < bits; place++, weight *= 2) value += this.bit() * weight;
    return value;
  }

  padding() {
    while (this.bitsRead % 8 !== 0) demand(this.bit() === 0, 'padding is zero');
  }

  /** Whole bytes, from a byte boundary. */
  bytes(count: number) {
    const start = this.bitsRead / 8;
    demand(start + count <= this.source.length, 'nothing is read past the end');
    this.bitsRead += count * 8;
    return Buffer.from(this.source.buffer, this.source.byteOffset + start, count);
  }

  varint(mostBytes: number) {
    let value = 0n;
    for (let place = 0; place < mostBytes; place++) {
      value += BigInt(this.field(7)) << BigInt(7 * place);
      if (this.bit() === 1) continue;
      demand(value < 2n ** 53n, 'a varint is below 2^53');
      return Number(value);
    }
    demand(false, `a varint has at most ${mostBytes} bytes`);
  }

  /** Only padding may be left. */
  finish(what: string) {
    this.padding();
    demand(this.atEnd, `${what} is used up exactly`);
  }
}
