import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { DIST, ROOT } from '../project';
import { runTool } from '../script';

/** Everything that the compiled kernels depend on. */
export const KERNEL_SOURCES: string[] = [
  'asconfig.json',
  'package-lock.json',
  'src-shared/huffman',
  'workers/kernels',
].map((path) => join(ROOT, path));

function lastChange(path: string): number {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return 0;
  const children = stats.isDirectory() ? readdirSync(path) : [];
  return Math.max(stats.mtimeMs, ...children.map((child) => lastChange(join(path, child))));
}

/** The optimiser takes seconds, so it runs only when a source has changed. */
export async function buildKernels(): Promise<void> {
  if (lastChange(join(DIST, 'kernels.wasm')) > Math.max(...KERNEL_SOURCES.map(lastChange))) return;
  await runTool('assemblyscript/bin/asc.js', ['--config', 'asconfig.json']);
}
