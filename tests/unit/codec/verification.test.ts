import { describe, expect, it, vi } from 'vitest';
import type { Kernels } from '../../../workers/codec/kernels';
import { prose } from '../../support/contents';
import { encode } from './blocks';

const sabotage = vi.hoisted(() => ({ place: 'data', at: 0 }));

// The real encoder, after which one bit flips, as it might in failing memory.
vi.mock('../../../workers/codec/kernels', async (importOriginal) => {
  const original = await importOriginal<{ instantiateKernels(module: WebAssembly.Module): Kernels }>();
  return {
    instantiateKernels(module: WebAssembly.Module): Kernels {
      const kernels = original.instantiateKernels(module);
      return {
        ...kernels,
        encodeLz77(data, size, payload) {
          const length = kernels.encodeLz77(data, size, payload);
          new Uint8Array(kernels.memory.buffer)[(sabotage.place === 'data' ? data : payload) + sabotage.at] ^=
            1;
          return length;
        },
      };
    },
  };
});

describe('verification', () => {
  const SIZE = 600_011;

  it.each([
    { place: 'data', at: 0 },
    { place: 'data', at: 300_017 },
    { place: 'data', at: SIZE - 1 },
    { place: 'payload', at: 0 },
    { place: 'payload', at: 5000 },
  ])('catches a flipped bit at $at in the $place', (flip) => {
    Object.assign(sabotage, flip);
    expect(() => encode([prose(SIZE)], 'balanced')).toThrow(
      expect.objectContaining({ code: 'verify-failed' }),
    );
  });
});
