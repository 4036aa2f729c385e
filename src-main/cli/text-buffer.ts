import { mostNameBytes } from '../../src-shared/format/names';

const NEWLINE = 0x0a;
const SPACE = 0x20;
const LAST_ASCII = 0x7f;

const FIRST_BYTES = 1 << 18;

/** Collects output as UTF-8. For a long table, padding and joining strings is slower. */
export class TextBuffer {
  private bytes: Buffer = Buffer.alloc(FIRST_BYTES);
  private length: number = 0;

  /** Adds a short text, with spaces before it up to `width`. */
  addCell(text: string, width: number): void {
    this.reserve(width + mostNameBytes(text));
    const { bytes } = this;
    let to = this.length;
    for (let count = text.length; count < width; count++) bytes[to++] = SPACE;
    let at = 0;
    // Copying a few characters is quicker than a call into Node.
    for (; at < text.length && text.charCodeAt(at) <= LAST_ASCII; at++) bytes[to++] = text.charCodeAt(at);
    this.length = at < text.length ? to + bytes.write(text.slice(at), to) : to;
  }

  /** Adds a text of any length, and ends the line. */
  addLine(text: string): void {
    this.reserve(mostNameBytes(text) + 1);
    this.length += this.bytes.write(text, this.length);
    this.bytes[this.length++] = NEWLINE;
  }

  /** Empties the buffer. What it returns is valid until the next addition. */
  take(): Uint8Array {
    const taken = this.bytes.subarray(0, this.length);
    this.length = 0;
    return taken;
  }

  private reserve(more: number): void {
    const needed = this.length + more;
    if (needed > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * needed);
  }
}
