import { fileError, systemCode } from '../../src-shared/file-errors';

// Each write's own callback gets the error too, and deals with it.
process.stdout.on('error', () => undefined);
process.stderr.on('error', () => undefined);

function write(stream: NodeJS.WriteStream, text: string): Promise<Error | null | undefined> {
  return new Promise((resolve) => stream.write(text, resolve));
}

let readerHasGone = false;

/** Prints results at the pace of their reader, and stops quietly if it has gone. */
export async function print(chunks: Iterable<string>): Promise<void> {
  for (const chunk of typeof chunks === 'string' ? [chunks] : chunks) {
    if (readerHasGone) return;
    const error = await write(process.stdout, chunk);
    if (!error) continue;
    if (!['EPIPE', 'ECONNRESET'].includes(systemCode(error) ?? '')) throw fileError(error, 'standard output');
    readerHasGone = true;
  }
}

/** A pipe may still be holding text when the command is done. */
export async function flushOutput(): Promise<void> {
  for (const stream of [process.stdout, process.stderr])
    if (stream.writableLength > 0) await write(stream, '');
}
