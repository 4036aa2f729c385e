/** Absolute paths on this computer, as opposed to the `/`-separated names inside an archive. */

import { displayName } from '../src-shared/format/names';
import { shortened } from './shortened-names';

function lastSeparator(path: string): number {
  // Outside Windows, a backslash is an ordinary character.
  return path.startsWith('/')
    ? path.lastIndexOf('/')
    : Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\'));
}

/** Undefined at the root. */
export function folderOf(path: string): string | undefined {
  const at = lastSeparator(path);
  return at < 0 || path.length === 1 ? undefined : path.slice(0, Math.max(1, at));
}

export function shownName(path: string): string {
  return displayName(path.slice(lastSeparator(path) + 1) || path);
}

export function shortName(path: string): string {
  return shortened(shownName(path));
}

export function shownFolder(path: string): string {
  return displayName(folderOf(path) ?? '');
}
