import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * The absolute paths among a launch's arguments, the executable left out. Flags are Chromium's, up
 * to a `--`. Under `electron .`, the first path is the app itself.
 */
export function pathsAmong(args: readonly string[], folder: string, namesTheApp: boolean): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const paths = [...args.slice(0, end).filter((arg) => !arg.startsWith('-')), ...args.slice(end + 1)];
  return paths
    .slice(namesTheApp ? 1 : 0)
    .filter((path) => path !== '')
    .map((path) => resolve(folder, fromFileUrl(path)));
}

/** Linux file managers pass `file:` URLs. */
function fromFileUrl(path: string): string {
  try {
    return path.startsWith('file://') ? fileURLToPath(path) : path;
  } catch {
    return path;
  }
}
