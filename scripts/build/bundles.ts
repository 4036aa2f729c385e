import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { build, type BuildOptions } from 'esbuild';
import { DIST, ROOT } from '../project';

const ENTRY_POINTS: Record<string, string> = {
  huf: 'src-main/cli/main.ts',
  worker: 'workers/worker.ts',
  main: 'src-main/desktop/main.ts',
  preload: 'src-main/desktop/preload.ts',
};

export const BUNDLE_OPTIONS: BuildOptions = {
  absWorkingDir: ROOT,
  entryPoints: Object.fromEntries(
    Object.entries(ENTRY_POINTS).filter(([, source]) => existsSync(join(ROOT, source))),
  ),
  outdir: DIST,
  outExtension: { '.js': '.cjs' },
  bundle: true,
  platform: 'node',
  format: 'cjs',
  // The Node of the fallback Electron.
  target: 'node18.15',
  external: ['electron', 'original-fs', 'piscina'],
  logLevel: 'warning',
};

export async function buildBundles(): Promise<void> {
  await build(BUNDLE_OPTIONS);
}
