import { HufError } from '../errors';
import { LIMITS, pastLimit } from './limits';
import { displayName, mostNameBytes, nameToBytes } from './names';

/** An empty name (which includes a leading `/`), `.` or `..`. */
const ESCAPING_NAME = /(?:^|\/)\.{0,2}(?:\/|$)/;

/** `why` completes "The entry ...". */
export function unsafeEntry(path: string, why: string): HufError {
  return new HufError({
    code: 'unsafe',
    message: `The archive is not safe to open: the entry "${displayName(path)}" ${why}.`,
    hint: 'Huf does not write such archives. Ask its sender for a sound one.',
  });
}

export function checkPathLength(path: string, blamed?: string): void {
  if (mostNameBytes(path) > LIMITS.pathBytes && nameToBytes(path).length > LIMITS.pathBytes) {
    throw pastLimit('pathBytes', blamed);
  }
}

/** `blamed` is the file that an error names. */
export function checkPathLimits(path: string, blamed?: string): void {
  checkPathLength(path, blamed);
  if (path.length > 2 * LIMITS.depth && path.split('/').length > LIMITS.depth) {
    throw pastLimit('depth', blamed);
  }
}

export function checkEntryPath(path: string): void {
  checkPathLimits(path);
  if (ESCAPING_NAME.test(path)) throw unsafeEntry(path, 'does not name a place inside the destination');
}
