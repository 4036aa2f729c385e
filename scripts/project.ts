import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

export const ROOT: string = resolve(__dirname, '..');
export const DIST: string = join(ROOT, 'dist');

/** Where downloaded runtimes are kept: outside git, and shared by every checkout of this user. */
export const CACHE: string = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'huf-development');

export const IS_ROOT: boolean = process.getuid?.() === 0;
