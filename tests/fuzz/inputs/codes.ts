/** Code tables and byte arrays in forms that the format allows and an encoder would never choose. */
import type { Random } from '../random';
import { Output } from './output';

/** Each symbol's codeword, as a string of bits. */
export type Code = Map<number, string>;

/** The lengths of a complete code, grown by splitting leaves: often the newest, so that it reaches the limit. */
function randomLengths(random: Random, count: number, limit: number) {
  const open = [0];
  const full: number[] = [];
  while (open.length + full.length < count) {
    const [length] = open.splice(random.oneIn(2) ? open.length - 1 : random.below(open.length), 1);
    (length + 1 < limit ? open : full).push(length + 1, length + 1);
  }
  return [...open, ...full];
}

function writeBits(output: Output, bits: string) {
  for (const bit of bits) output.field(Number(bit), 1);
  return output;
}

function writeSteps(random: Random, output: Output, used: { symbol: number; length: number }[]) {
  let next = 0;
  let last = 8;
  for (const { symbol, length } of used) {
    while (next < symbol) {
      const run = random.oneIn(4) ? 1 + random.below(symbol - next) : symbol - next;
      const k = Math.floor(Math.log2(run));
      writeBits(output, `1110${'0'.repeat(k)}1`).field(run - 2 ** k, k);
      next += run;
    }
    const step = ['0', '10', '110', '11110'][Math.abs(length - last)];
    if (!step || random.oneIn(8)) writeBits(output, '11111').field(length, 4);
    else writeBits(output, step).field(length < last ? 1 : 0, length === last ? 0 : 1);
    last = length;
    next++;
  }
}

/** Writes the table of a random code for these symbols and perhaps others. */
export function writeRandomCode(
  random: Random,
  output: Output,
  needed: Iterable<number>,
  limit: number,
): Code {
  const extras = random.oneIn(2) ? random.bytes(random.scaled(1000)) : [];
  const symbols = [...new Set([...needed, ...extras])].sort((a, b) => a - b);
  if (symbols.length === 1) {
    output.field(1, 2).field(symbols[0], 8);
    return new Map([[symbols[0], '']]);
  }
  const lengths = randomLengths(random, symbols.length, limit);
  const used = symbols.map((symbol) => ({
    symbol,
    length: lengths.splice(random.below(lengths.length), 1)[0],
  }));
  writeSteps(random, output.field(2, 2), used);

  let share = 0;
  const code: Code = new Map();
  for (const { symbol, length } of used.sort((a, b) => a.length - b.length)) {
    code.set(symbol, (share * 2 ** length).toString(2).padStart(length, '0'));
    share += 2 ** -length;
  }
  return code;
}

export function writeSymbol(output: Output, code: Code, symbol: number) {
  return writeBits(output, code.get(symbol)!);
}

function writeCodedPart(random: Random, output: Output, part: number[]) {
  const code = writeRandomCode(random, output, part, 11);
  output.bytes([]);
  if (code.size === 1) return;
  const quarter = part.length >> 2;
  const streams = [0, 1, 2, 3].map((index) => {
    const bytes = part.slice(index * quarter, index < 3 ? (index + 1) * quarter : undefined);
    return bytes.reduce((stream, byte) => writeSymbol(stream, code, byte), new Output()).done();
  });
  for (const stream of streams) output.field(stream.length, part.length < 131_072 ? 16 : 24);
  for (const stream of streams) output.bytes(stream);
}

export function writeByteArray(random: Random, output: Output, array: number[]) {
  for (let at = 0; at < array.length;) {
    const part = array.slice(at, random.oneIn(4) ? at + 1 + random.scaled(array.length) : undefined);
    const coded = random.below(2);
    output.varint(2 * part.length + coded);
    if (coded) writeCodedPart(random, output, part);
    else output.bytes(part);
    at += part.length;
  }
}
