/** "Methods 4 and 5: x86-lz77 and x86-block-sort". */
import { Input } from '../input';
import { demand } from '../refusal';

const PAGE = 65_536;

function operandStart(block: Buffer, p: number) {
  if (block[p] === 0xe8) return p + 1;
  if ([0x8b, 0x8d, 0xff].includes(block[p]) && (block[p + 1] & 0xc7) === 0x05) return p + 2;
  return undefined;
}

function restorePage(block: Buffer, start: number, end: number) {
  for (let p = start; p < end;) {
    const q = operandStart(block, p);
    if (q === undefined) {
      p += 1;
      continue;
    }
    if (q + 4 > end) return;
    const v = block.readInt32LE(q);
    if (v >= -(2 ** 24) && v < 2 ** 24) block.writeInt32LE(Number(BigInt.asIntN(25, BigInt(v - q))), q);
    p = q + 4;
  }
}

export function decodeFiltered(payload: Uint8Array, size: number, decodeFirst: (part: Uint8Array) => Buffer) {
  const pages = Math.ceil(size / PAGE);
  const mapAt = payload.length - Math.ceil(pages / 8);
  demand(mapAt >= 0, 'the payload ends with a map of pages');
  const block = decodeFirst(payload.subarray(0, mapAt));
  const map = new Input(payload.subarray(mapAt));
  for (let start = 0; start < size; start += PAGE) {
    if (map.bit() === 1) restorePage(block, start, Math.min(start + PAGE, size));
  }
  map.finish('the map of pages');
  return block;
}
