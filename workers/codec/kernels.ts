/** A place in the kernels' memory. */
export type Address = number;

/** 0 for success; `faults.ts` explains the rest. */
export type Fault = number;

/** The exports of `workers/kernels/index.ts`. */
export interface Kernels {
  memory: WebAssembly.Memory;
  resetWorkspace(): void;
  /** May grow the memory, which empties every view of it. */
  allocate(bytes: number): Address;
  /** Frees an allocation and all those after it. */
  release(allocation: Address): void;
  equalBytes(left: Address, right: Address, bytes: number): 0 | 1;
  countBytes(from: Address, size: number, histogram: Address): void;
  /** Returns where to put the pieces' ends, as 32-bit numbers. */
  beginCharges(pieces: number): Address;
  /** Writes what each piece cost in the payload last encoded, as 32-bit numbers. */
  roundCharges(packedBytes: Address): void;
  encodeHuffman(data: Address, size: number, payload: Address): number;
  decodeHuffman(payload: Address, payloadLength: number, data: Address, size: number): Fault;
  encodeLz77(data: Address, size: number, payload: Address): number;
  decodeLz77(payload: Address, payloadLength: number, data: Address, size: number): Fault;
}

export function instantiateKernels(module: WebAssembly.Module): Kernels {
  return new WebAssembly.Instance(module).exports as unknown as Kernels;
}
