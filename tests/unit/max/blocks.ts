/** Blocks of the kinds that the `max` level tells apart, and a way to make it use one method. */
import { instantiateKernels } from '../../../workers/codec/kernels';
import { noise } from '../../support/contents';
import { kernels as module } from '../codec/blocks';

export const kernels = instantiateKernels(module);

function endsOf(pieces: Uint8Array[]) {
  let end = 0;
  return Uint32Array.from(pieces, (piece) => (end += piece.length));
}

export function place(bytes: Uint8Array) {
  kernels.resetWorkspace();
  const data = kernels.allocate(bytes.length);
  new Uint8Array(kernels.memory.buffer).set(bytes, data);
  return data;
}

const ENCODERS = { 'block-sort': 'encodeBlockSort', lz77: 'encodeDeepLz77' } as const;

/** Codes pieces by one method, whether or not it would win. */
export function encodeBy(method: keyof typeof ENCODERS, ...pieces: Uint8Array[]) {
  const bytes = Buffer.concat(pieces);
  const data = place(bytes);
  const payload = kernels.allocate(2 * bytes.length + 4096);
  const costs = kernels.allocate(4 * pieces.length);
  const ends = kernels.beginCharges(pieces.length);
  new Uint32Array(kernels.memory.buffer, ends).set(endsOf(pieces));
  const length = kernels[ENCODERS[method]](data, bytes.length, payload);
  kernels.roundCharges(costs);
  return {
    payload: Buffer.from(new Uint8Array(kernels.memory.buffer, payload, length)),
    packedBytes: [...new Uint32Array(kernels.memory.buffer, costs, pieces.length)],
  };
}

/** Calls to a few functions, between bytes of `filler`. */
export function machineCode(filler: Buffer) {
  const code = Buffer.from(filler);
  const picks = noise(code.length, 7);
  for (let at = 0; at + 5 <= code.length; at += 60 + (picks[at] % 40)) {
    code[at] = 0xe8;
    code.writeInt32LE(4099 * (picks[at + 1] % 8) - (at + 5), at + 1);
  }
  return code;
}

/** The classic worst case of suffix sorting: it repeats at every scale without being periodic. */
export function fibonacciWord(length: number) {
  let [shorter, longer] = ['a', 'ab'];
  while (longer.length < length) [shorter, longer] = [longer, longer + shorter];
  return Buffer.from(longer.slice(0, length));
}
