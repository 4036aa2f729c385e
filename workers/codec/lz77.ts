import type { Fault, Kernels } from './kernels';
import type { Block, Coded } from './method';

export function encodeLz77(kernels: Kernels, { data, size, payload }: Block): Coded {
  return { method: 'lz77', payloadLength: kernels.encodeLz77(data, size, payload) };
}

export function decodeLz77(kernels: Kernels, { data, size, payload }: Block, payloadLength: number): Fault {
  return kernels.decodeLz77(payload, payloadLength, data, size);
}
