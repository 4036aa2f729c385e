/** "Method 3: block-sort". */
import type { Input } from '../input';
import { demand } from '../refusal';
import { readCodeTable, readSymbol, type Tree } from './code-table';

const STRIPE = 100_000;
const RANK_BASE = [0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192];
export const RANK_BITS = [0, 0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6];
export const LENGTH_BASE = [1, 2, 3, 4, 5, 7, 9, 13, 17, 25, 33, 49, 81, 145, 401, 2449];
export const LENGTH_BITS = [0, 0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 5, 6, 8, 11, 24];

function readCodes(input: Input) {
  const codes = [readCodeTable(input, 15)];
  while (codes.length < 64) codes.push(input.bit() === 1 ? readCodeTable(input, 15) : codes.at(-1)!);
  return codes;
}

function readRuns(input: Input, codes: Tree[], n: number) {
  const column = Buffer.alloc(n);
  const list = Array.from({ length: 256 }, (_, byte) => byte);
  let last = 256;
  let rankTrend = 0;
  let lengthTrend = 0;
  for (let made = 0; made < n;) {
    const band = [128, 384, 1024].filter((bound) => bound <= lengthTrend).length;
    const symbol = readSymbol(input, codes[16 * band + Math.floor(rankTrend / 256)]);
    const rankClass = symbol % 16;
    const lengthClass = symbol >> 4;
    const rank = RANK_BASE[rankClass] + input.field(RANK_BITS[rankClass]);
    const length = LENGTH_BASE[lengthClass] + input.field(LENGTH_BITS[lengthClass]);
    demand(made + length <= n, 'a run stays within the column');
    const place = rank < last ? rank : rank + 1;
    demand(place < 256, 'a place is below 256');
    column.fill(list[place], made, (made += length));
    last = Math.floor(place / (length + 1));
    list.splice(last, 0, ...list.splice(place, 1));
    rankTrend += 16 * rankClass - Math.floor(rankTrend / 16);
    lengthTrend += 32 * lengthClass - Math.floor(lengthTrend / 8);
  }
  return column;
}

function rowsOf(column: Buffer) {
  const seen = new Uint32Array(256);
  const rows = new Uint32Array(column.length);
  for (let i = 0; i < column.length; i++) rows[i] = seen[column[i]]++;
  const smaller = [0];
  for (let byte = 1; byte < 256; byte++) smaller[byte] = smaller[byte - 1] + seen[byte - 1];
  for (let i = 0; i < column.length; i++) rows[i] += smaller[column[i]];
  return rows;
}

export function blockOfColumn(column: Buffer, stripeRows: number[]) {
  const block = Buffer.alloc(column.length);
  const row = rowsOf(column);
  let i = 0;
  for (let p = column.length - 1; p >= 0; p--) {
    block[p] = column[i];
    const r = row[i];
    if (p % STRIPE === 0) demand(r === stripeRows[p / STRIPE], 'the walk meets each stripe row');
    i = r < stripeRows[0] ? r + 1 : r;
  }
  return block;
}

export function readBlockSort(input: Input, n: number) {
  demand(n >= 1, 'a sorted block is not empty');
  const stripeRows = Array.from({ length: Math.ceil(n / STRIPE) }, () => input.field(24));
  for (const row of stripeRows) demand(row < n, 'a stripe row is below the size');
  const column = readRuns(input, readCodes(input), n);
  return blockOfColumn(column, stripeRows);
}
