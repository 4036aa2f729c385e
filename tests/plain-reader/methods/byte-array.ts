/** "Byte arrays". */
import { Input } from '../input';
import { demand } from '../refusal';
import { readCodeTable, readSymbol } from './code-table';

function readCodedPart(input: Input, part: Buffer) {
  const tree = readCodeTable(input, 11);
  input.padding();
  if (typeof tree === 'number') {
    part.fill(tree);
    return;
  }
  const lengths = [0, 1, 2, 3].map(() => input.field(part.length < 131_072 ? 16 : 24));
  const q = Math.floor(part.length / 4);
  lengths.forEach((length, index) => {
    const stream = new Input(input.bytes(length));
    const end = index < 3 ? (index + 1) * q : part.length;
    for (let at = index * q; at < end; at++) part[at] = readSymbol(stream, tree);
    stream.finish('a stream');
  });
}

export function readByteArray(input: Input, length: number) {
  const array = Buffer.alloc(length);
  for (let at = 0; at < length;) {
    const head = input.varint(4);
    const n = Math.floor(head / 2);
    demand(n >= 1 && n <= 1_048_576, "a part's size is from 1 to 1,048,576");
    demand(at + n <= length, "the parts' sizes add up to the array's length");
    if (head % 2 === 0) array.set(input.bytes(n), at);
    else readCodedPart(input, array.subarray(at, at + n));
    at += n;
  }
  return array;
}
