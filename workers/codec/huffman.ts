import type { Fault, Kernels } from './kernels';
import type { Block, Coded } from './method';

export function encodeHuffman(kernels: Kernels, { data, size, payload }: Block): Coded {
  return { method: 'huffman', payloadLength: kernels.encodeHuffman(data, size, payload) };
}

export function decodeHuffman(
  kernels: Kernels,
  { data, size, payload }: Block,
  payloadLength: number,
): Fault {
  return kernels.decodeHuffman(payload, payloadLength, data, size);
}
