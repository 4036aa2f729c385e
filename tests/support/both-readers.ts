/** Puts what the product and the plain reader say of an archive into one form, to be compared. */
import { createHash } from 'node:crypto';
import { nameToBytes } from '../../src-shared/format/names';
import type { Report } from '../../src-shared/report/report';
import type { Archive } from '../plain-reader/archive';
import type { Seen } from './trees';

/** A name's bytes as Latin-1, which is how the plain reader and `snapshot` hold them. */
export function rawName(name: string) {
  return Buffer.from(nameToBytes(name)).toString('latin1');
}

export function contentHash(contents: Uint8Array) {
  return createHash('sha1').update(contents).digest('hex');
}

export function productListing({ entries, overheadBytes }: Report) {
  return {
    overheadBytes,
    entries: entries.map(({ path, type, size, packedBytes, mode, mtimeMs, target, sameAs, ...flags }) => ({
      path: rawName(path),
      type: sameAs === undefined ? type : 'copy',
      size,
      packedBytes,
      mode,
      mtimeMs,
      target: rawName(sameAs ?? target ?? ''),
      changed: flags.changed === true,
      incomplete: flags.incomplete,
    })),
  };
}

export function plainListing({ entries, overhead }: Archive): ReturnType<typeof productListing> {
  return {
    overheadBytes: overhead,
    entries: entries.map(({ path, type, contents, packedSize, mode, seconds, microseconds, ...rest }) => ({
      path,
      type,
      size: type === 'hardlink' ? 0 : contents.length,
      packedBytes: packedSize,
      mode,
      mtimeMs: seconds * 1000 + microseconds / 1000,
      target: rest.target ?? '',
      changed: rest.changed,
      incomplete: rest.incomplete || undefined,
    })),
  };
}

/** What `snapshot` finds in a folder that holds just these entries. */
export function plainSnapshot({ entries }: Archive) {
  const seen: Record<string, Seen> = {};
  const firstNames = new Map<string, string>();
  const walkOrder = (path: string) => path.replaceAll('/', '\0');
  const sorted = [...entries].sort((a, b) => (walkOrder(a.path) < walkOrder(b.path) ? -1 : 1));
  for (const { path, type, mode, seconds, microseconds, target, contents, incomplete } of sorted) {
    const mtimeMs = seconds * 1000 + Math.floor(microseconds / 1000);
    if (type === 'folder') seen[path] = { type, mode, mtimeMs };
    else if (type === 'symlink') seen[path] = { type, mtimeMs, contents: target };
    else {
      const file = type === 'hardlink' ? target! : path;
      const linkedTo = firstNames.get(file);
      const name = incomplete ? `${path}.incomplete` : path;
      seen[name] = { type: 'file', mode, mtimeMs, contents: contentHash(contents), linkedTo };
      firstNames.set(file, linkedTo ?? name);
    }
  }
  return seen;
}
