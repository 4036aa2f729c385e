/** Writes fields and varints as the format lays them out. */
export class Output {
  private readonly written: number[] = [];
  private bits = 0;

  field(value: number, bits: number) {
    for (let place = 0; place < bits; place++, this.bits++) {
      if (this.bits % 8 === 0) this.written.push(0);
      this.written[this.written.length - 1] |= ((value >>> place) & 1) << (this.bits % 8);
    }
    return this;
  }

  /** Whole bytes, after any padding. */
  bytes(bytes: Iterable<number>) {
    for (const byte of bytes) this.written.push(byte);
    this.bits = this.written.length * 8;
    return this;
  }

  varint(value: number) {
    for (; value >= 128; value = Math.floor(value / 128)) this.bytes([128 + (value % 128)]);
    return this.bytes([value]);
  }

  done() {
    return Buffer.from(this.written);
  }
}
