import { damaged } from '../../src-shared/errors';
import { fileError } from '../../src-shared/file-errors';
import type { BlockCodec } from '../codec/block-codec';
import { readAt, withInput } from '../files';
import type { CountTask, Tasks } from '../task-types';
import { readContents } from './read-frame';

export function count(task: CountTask, codec: BlockCodec): Tasks['count']['result'] {
  const bytes = loadInput(task, codec);
  const head = bytes.slice(0, task.headBytes);
  return { counts: codec.count(bytes.length), head };
}

/** Puts the range at the start of the codec's input, which is also where a block is decoded to. */
function loadInput({ from, start, length }: CountTask, codec: BlockCodec): Uint8Array {
  if ('frame' in from) {
    const block = readContents(from, codec).bytes;
    if (!block) throw damaged("this file's contents are lost");
    return block.copyWithin(0, start, start + length).subarray(0, length);
  }
  try {
    const input = codec.input(length);
    return withInput(from.diskPath, (fd) => input.subarray(0, readAt(fd, input, start)));
  } catch (error) {
    throw fileError(error, from.diskPath);
  }
}
