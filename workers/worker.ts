/** The piscina entry: runs one named task at a time. */
import { workerData } from 'node:worker_threads';
import { move, transferableSymbol, valueSymbol } from 'piscina';
import { errorInfo } from '../src-shared/errors';
import { loadChecksums } from '../src-shared/format/checksums';
import { BlockCodec } from './codec/block-codec';
import type { Request, Response, TaskName, Tasks, WorkerData } from './task-types';
import { compare, fingerprint } from './tasks/compare';
import { count } from './tasks/count';
import { pack, packIndex } from './tasks/pack';
import { readListing } from './tasks/read-frame';
import { unpack } from './tasks/unpack';

type Handlers = {
  [Name in TaskName]: (task: Tasks[Name]['task'], codec: BlockCodec) => Tasks[Name]['result'];
};

const HANDLERS: Handlers = { pack, packIndex, unpack, readListing, count, fingerprint, compare };

/** Every byte array in a result owns its buffer, so all of them can be transferred. */
function buffersIn(value: unknown): ArrayBufferLike[] {
  if (ArrayBuffer.isView(value)) return [value.buffer];
  return value?.constructor === Object ? Object.values(value).flatMap(buffersIn) : [];
}

let codec: BlockCodec | undefined;

export default async function run<Name extends TaskName>({ name, task }: Request<Name>): Promise<unknown> {
  await loadChecksums();
  let response: Response<Name>;
  try {
    codec ??= new BlockCodec((workerData as WorkerData).kernels);
    response = { result: HANDLERS[name](task, codec) };
  } catch (error) {
    response = { error: errorInfo(error) };
  }
  return move({ [valueSymbol]: response, [transferableSymbol]: buffersIn(response) });
}
