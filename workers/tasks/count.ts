import { damaged } from '../../src-shared/errors';
import { fileError } from '../../src-shared/file-errors';
import type { BlockCodec } from '../codec/block-codec';
import { readAt, withInput } from '../files';
import type { CountTask, Tasks } from '../task-types';
import { readContents } from './read-frame';

export function count(task: CountTask, codec: BlockCodec): Tasks['count']['result'] {
  const bytes = loadInput(task, codec);
  const head = bytes.slice(0, task.headBytes);
  return { counts: codec.count(bytes.length).slice(), head };
}

function loadInput({ from, start, length }: CountTask, codec: BlockCodec): Uint8Array {
  const input = (): Uint8Array => codec.input(length, 'huffman').subarray(0, length);
  if ('diskPath' in from) {
    const target = input();
    try {
      return target.subarray(
        0,
        withInput(from.diskPath, (fd) => readAt(fd, target, start)),
      );
    } catch (error) {
      throw fileError(error, from.diskPath);
    }
  }
  const span = readContents(from, codec)?.bytes.slice(start, start + length);
  if (!span) throw damaged("this file's contents are lost");
  const target = input();
  target.set(span);
  return target;
}
