/**
 * Payloads built from their fields. A changed bit in a coded stream nearly always fails at the
 * stream's end, so these reach what mutation does not: sound streams that hold wild values.
 */
import { LENGTH_BASE, LENGTH_BITS, RANK_BITS } from '../../plain-reader/methods/block-sort';
import type { Random } from '../random';
import { writeByteArray, writeRandomCode, writeSymbol } from './codes';
import { mutateNumber } from './mutations';
import { Output } from './output';

/** Bytes that the x86 filter acts on, as opcodes and as the top bytes of operands. */
const X86_BYTES = [0xe8, 0x8b, 0x8d, 0xff, 0x05, 0x3d, 0x00, 0x00, 0x01, 0xfe];

function someBytes(random: Random, length: number) {
  const alphabet = random.oneIn(2) ? X86_BYTES : [...random.bytes(1 + random.scaled(256))];
  return Array.from({ length }, () => alphabet[random.scaled(alphabet.length)]);
}

export function composeHuffman(random: Random) {
  const size = random.oneIn(500) ? 131_070 + random.below(4) : 1 + random.scaled(6000);
  const output = new Output();
  writeByteArray(random, output, someBytes(random, size));
  return { payload: output.done(), size };
}

/** Returns the count's four bits in a command. */
function splitCount(random: Random, count: number, extras: number[]) {
  if (count < 15) return count;
  const rest = count - 15 - 255;
  if (rest < 0) extras.push(count - 15);
  else extras.push(255, rest & 255, (rest >> 8) & 255, (rest >> 16) & 255);
  if (random.oneIn(300)) extras.pop();
  return 15;
}

/** Returns the offset's code. */
function splitOffset(offset: number, offsetBits: Output) {
  const eights = Math.floor((offset + 7) / 8);
  const width = Math.min(31, Math.floor(Math.log2(eights)));
  offsetBits.field(eights - 2 ** width, width);
  return (3 + 8 * width + ((offset + 7) % 8)) & 255;
}

export function composeLz77(random: Random) {
  const output = new Output();
  let size = 0;
  for (let segments = 1 + random.scaled(3); segments > 0; segments--) {
    const sequences = random.scaled(random.oneIn(50) ? 3000 : 40);
    const perhapsWild = (value: number) =>
      random.oneIn(40 + 8 * sequences) ? mutateNumber(random, value) : value;
    const [commands, offsetCodes, literalExtras, matchExtras]: number[][] = [[], [], [], []];
    const offsetBits = new Output();
    let literals = 0;
    while (commands.length < sequences) {
      const count = random.scaled(random.oneIn(20) ? 400 : 20) + (size === 0 ? 1 : 0);
      const length = random.scaled(random.oneIn(500) ? 140_000 : random.oneIn(10) ? 400 : 40);
      literals += count;
      size += count;
      const offset = random.oneIn(8) ? size : 1 + random.scaled(size);
      const low = splitCount(random, perhapsWild(count), literalExtras);
      commands.push(low + 16 * splitCount(random, perhapsWild(length), matchExtras));
      offsetCodes.push(random.oneIn(4) ? random.below(3) : splitOffset(perhapsWild(offset) || 1, offsetBits));
      size += 3 + length;
    }
    const tail = random.scaled(40);
    literals += tail;
    size += tail;
    const bits = offsetBits.done();
    const numbers = [sequences, literals, literalExtras.length, matchExtras.length, bits.length];
    for (const number of numbers.slice(0, sequences > 0 ? 5 : 2))
      output.varint(perhapsWild(number) % 2 ** 28);
    const arrays = [someBytes(random, literals), commands, offsetCodes, literalExtras, matchExtras];
    for (const array of arrays) writeByteArray(random, output, array);
    output.bytes(bits);
  }
  return { payload: output.done(), size };
}

/** Not every column is some block's transform, but a short one leads back to its row often enough. */
export function composeBlockSort(random: Random) {
  const lengthClasses = 1 + random.scaled(16);
  const runs = Array.from({ length: 1 + random.scaled(100) }, () => {
    const [rankClass, lengthClass] = [random.scaled(16), random.below(lengthClasses)];
    const rankRest = random.oneIn(8)
      ? 2 ** RANK_BITS[rankClass] - 1
      : random.below(2 ** RANK_BITS[rankClass]);
    const lengthRest = random.scaled(Math.min(2 ** LENGTH_BITS[lengthClass], 20_000));
    return { rankClass, lengthClass, rankRest, lengthRest, symbol: 16 * lengthClass + rankClass };
  });
  const size = runs.reduce((sum, run) => sum + LENGTH_BASE[run.lengthClass] + run.lengthRest, 0);

  const output = new Output();
  for (let start = 0; start < size; start += 100_000) {
    output.field(random.oneIn(2) ? size - 1 - start : random.below(size + 1), 24);
  }
  const symbols = runs.map((run) => run.symbol);
  const codes = [writeRandomCode(random, output, symbols, 15)];
  const rarity = random.oneIn(50) ? 1 : 40;
  while (codes.length < 64) {
    const isOwn = random.oneIn(rarity);
    output.field(Number(isOwn), 1);
    codes.push(isOwn ? writeRandomCode(random, output, symbols, 15) : codes.at(-1)!);
  }
  let [rankTrend, lengthTrend] = [0, 0];
  for (const { rankClass, lengthClass, rankRest, lengthRest, symbol } of runs) {
    const band = [128, 384, 1024].filter((bound) => bound <= lengthTrend).length;
    writeSymbol(output, codes[16 * band + (rankTrend >> 8)], symbol);
    output.field(rankRest, RANK_BITS[rankClass]).field(lengthRest, LENGTH_BITS[lengthClass]);
    rankTrend += 16 * rankClass - (rankTrend >> 4);
    lengthTrend += 32 * lengthClass - (lengthTrend >> 3);
  }
  return { payload: output.done(), size };
}
