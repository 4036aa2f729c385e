/** Output is made under a temporary name beside its destination, and gets its real name only when whole. */
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { systemCode } from '../../src-shared/file-errors';
import { attempt, fs, lookUp, namesIn, nativePath, onFile } from './files';

const SUFFIX = '.tmp';
const SWEEP_INTERVAL_MS = 60_000;

/** Process numbers mean something only on one machine and, on Linux, in one container. */
function machineTag(): string {
  let machine = hostname();
  attempt(() => (machine += fs.readlinkSync('/proc/self/ns/pid')));
  return [...machine]
    .reduce((hash, letter) => (Math.imul(hash, 31) + letter.charCodeAt(0)) >>> 0, 0)
    .toString(36);
}

const PREFIX = `.huf-${machineTag()}-`;

/** Short whatever the real name, and telling which process made it. */
export function temporaryPath(folder: string): string {
  return join(folder, `${PREFIX}${process.pid}-${Math.random().toString(36).slice(2, 10)}${SUFFIX}`);
}

export function isTemporaryName(name: string): boolean {
  return name.startsWith(PREFIX) && name.endsWith(SUFFIX);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) !== 'ESRCH';
  }
}

/** Removes a temporary file or folder with all that it holds. Links are not followed. */
export async function discard(path: string): Promise<void> {
  await fs.promises.rm(nativePath(path), { recursive: true, force: true }).catch(() => undefined);
}

const swept = new Set<string>();

/** Removes what killed processes left in a folder. A batch looks through a folder once. */
export async function sweep(folder: string): Promise<void> {
  if (swept.has(folder)) return;
  if (swept.size === 0) setTimeout(() => swept.clear(), SWEEP_INTERVAL_MS).unref();
  swept.add(folder);
  for (const name of await namesIn(folder).catch(() => [])) {
    if (isTemporaryName(name) && !isRunning(parseInt(name.slice(PREFIX.length), 10))) {
      await discard(join(folder, name));
    }
  }
}

/** Gives a temporary file or folder its real name, unless that is taken. Says whether it did. */
export function publish(temporary: string, path: string, isFile: boolean): boolean {
  const from = nativePath(temporary);
  // Unlike a rename, a hard link cannot replace what another process has just put there.
  if (isFile && attempt(() => fs.linkSync(from, nativePath(path)))) {
    attempt(() => fs.unlinkSync(from));
    return true;
  }
  if (lookUp(path)) return false;
  replace(temporary, path);
  return true;
}

export function replace(temporary: string, path: string): void {
  onFile(path, (to) => fs.renameSync(nativePath(temporary), to));
}

/** Makes sure that a file's bytes, or a folder's names, would survive a power cut. Not all systems can. */
export async function flush(path: string): Promise<void> {
  const handle = await fs.promises.open(nativePath(path), 'r').catch(() => undefined);
  await handle?.sync().catch(() => undefined);
  await handle?.close();
}

/** Makes a folder and any missing above it. Returns the function that removes them again if still empty. */
export function makeFolder(folder: string): () => void {
  const missing: string[] = [];
  for (let path = folder; !lookUp(path) && path !== dirname(path); path = dirname(path)) missing.push(path);
  const undo = (): void => missing.forEach((path) => attempt(() => fs.rmdirSync(nativePath(path))));
  try {
    // One at a time: the recursive form misreports some failures, and never returns from others.
    for (const path of [...missing].reverse()) {
      if (!attempt(() => fs.mkdirSync(nativePath(path))) && !lookUp(path))
        onFile(path, (native) => fs.mkdirSync(native));
    }
  } catch (error) {
    undo();
    throw error;
  }
  return undo;
}
