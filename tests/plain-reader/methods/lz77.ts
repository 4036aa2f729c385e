/** "Method 2: lz77". */
import { Input } from '../input';
import { demand } from '../refusal';
import { readByteArray } from './byte-array';

function readSegment(input: Input, room: number) {
  const S = input.varint(4);
  const L = input.varint(4);
  const [A, B, C] = [0, 1, 2].map(() => (S > 0 ? input.varint(4) : 0));
  demand(S <= 65_536, 'a segment has at most 65,536 sequences');
  demand(S > 0 || L > 0, 'a segment is not empty');
  // These follow from later rules, and are checked first so that no absurd array is made.
  demand(L <= room, 'the output never passes the size');
  demand(A <= 4 * S && B <= 4 * S, 'the extras are used up');
  return {
    literals: new Input(readByteArray(input, L)),
    commands: readByteArray(input, S),
    offsetCodes: readByteArray(input, S),
    literalExtras: new Input(readByteArray(input, A)),
    matchExtras: new Input(readByteArray(input, B)),
    offsetBits: new Input(input.bytes(C)),
  };
}

function withExtra(fourBits: number, extras: Input) {
  if (fourBits < 15) return fourBits;
  const extra = extras.field(8);
  return fourBits + extra + (extra === 255 ? extras.field(24) : 0);
}

/** Leaves the offset at the front of `recent`. */
function findOffset(code: number, offsetBits: Input, recent: number[]) {
  demand(code <= 178, 'an offset code is at most 178');
  if (code < 3) {
    recent.unshift(...recent.splice(code, 1));
  } else {
    const w = Math.floor((code - 3) / 8);
    const a = (code - 3) % 8;
    recent.unshift(8 * (2 ** w + offsetBits.field(w)) + a - 7);
    recent.pop();
  }
  return recent[0];
}

export function readLz77(input: Input, size: number) {
  const block = Buffer.alloc(size);
  const recent = [1, 2, 4];
  let made = 0;
  const output = (byte: number) => {
    demand(made < size, 'the output never passes the size');
    block[made++] = byte;
  };
  while (made < size) {
    const segment = readSegment(input, size - made);
    segment.commands.forEach((command, sequence) => {
      segment.literals.bytes(withExtra(command % 16, segment.literalExtras)).forEach(output);
      const matchLength = 3 + withExtra(command >> 4, segment.matchExtras);
      const offset = findOffset(segment.offsetCodes[sequence], segment.offsetBits, recent);
      demand(offset <= made, 'an offset stays within the output');
      for (let copied = 0; copied < matchLength; copied++) output(block[made - offset]);
    });
    while (!segment.literals.atEnd) output(segment.literals.field(8));
    segment.literalExtras.finish('the array of literal extras');
    segment.matchExtras.finish('the array of match extras');
    segment.offsetBits.finish('the run of offset bits');
  }
  return block;
}
