import type { WebUtils } from 'electron';

/** Electron 25 has no `webUtils`, and since Electron 32 a `File` has no `path`. Empty for a file not on disk. */
export function droppedPath(file: File & { path?: string }, webUtils: WebUtils | undefined): string {
  return webUtils ? webUtils.getPathForFile(file) : (file.path ?? '');
}
