import { createHash } from 'node:crypto';
import { closeSync, lstatSync, openSync, readdirSync, readlinkSync, readSync } from 'node:fs';

export interface Item {
  /** From the top of the folder, one character for each byte. */
  name: string;
  path: Buffer;
  kind: 'file' | 'folder' | 'link';
  size: number;
}

/** Everything in a folder, in a fixed order. Names stay bytes, since they need not be UTF-8. */
export function* walk(folder: string | Buffer, prefix = ''): Generator<Item> {
  for (const child of readdirSync(folder, 'buffer').sort(Buffer.compare)) {
    const path = Buffer.concat([Buffer.from(folder), Buffer.from('/'), child]);
    const name = prefix + child.toString('latin1');
    const stats = lstatSync(path);
    if (stats.isFile()) yield { name, path, kind: 'file', size: stats.size };
    if (stats.isSymbolicLink()) yield { name, path, kind: 'link', size: 0 };
    if (stats.isDirectory()) {
      yield { name, path, kind: 'folder', size: 0 };
      yield* walk(path, `${name}/`);
    }
  }
}

export const filesIn = (folder: string) => [...walk(folder)].filter((item) => item.kind === 'file');

export const totalSize = (items: Item[]) => items.reduce((sum, item) => sum + item.size, 0);

/** One digest of every name, kind, link target and byte in a folder. */
export function fingerprint(folder: string) {
  const hash = createHash('sha1');
  const chunk = Buffer.allocUnsafe(1 << 20);
  for (const { name, path, kind, size } of walk(folder)) {
    hash.update(`\0${name}\0${kind}\0${size}\0`);
    if (kind === 'link') hash.update(readlinkSync(path, 'buffer'));
    if (kind !== 'file') continue;
    const file = openSync(path, 'r');
    for (let length; (length = readSync(file, chunk)) > 0;) hash.update(chunk.subarray(0, length));
    closeSync(file);
  }
  return hash.digest('hex');
}

/** The folder's files end to end, up to `limit` bytes. */
export function sampleOf(folder: string, limit: number) {
  const parts: Buffer[] = [];
  let length = 0;
  for (const item of walk(folder)) {
    if (length >= limit) break;
    if (item.kind !== 'file') continue;
    const part = Buffer.alloc(Math.min(item.size, limit - length));
    const file = openSync(item.path, 'r');
    length += readSync(file, part);
    closeSync(file);
    parts.push(part);
  }
  return Buffer.concat(parts);
}
