import { build, type BuildOptions } from 'esbuild';
import { DIST, ROOT } from '../project';
import { bundledPiscina, POOL_THREAD } from './piscina';

const ENTRY_POINTS: Record<string, string> = {
  huf: 'src-main/cli/main.ts',
  worker: 'workers/worker.ts',
  main: 'src-main/desktop/main.ts',
  preload: 'src-main/desktop/preload.ts',
  [POOL_THREAD]: POOL_THREAD,
};

const BUNDLE_OPTIONS: BuildOptions = {
  absWorkingDir: ROOT,
  entryPoints: ENTRY_POINTS,
  outdir: DIST,
  outExtension: { '.js': '.cjs' },
  bundle: true,
  platform: 'node',
  format: 'cjs',
  // The Node of the fallback Electron.
  target: 'node18.15',
  // The last is piscina's optional addon for thread priorities, which Huf does not set.
  external: ['electron', 'original-fs', '@napi-rs/nice'],
  plugins: [bundledPiscina],
  logLevel: 'warning',
};

export async function buildBundles(): Promise<void> {
  await build(BUNDLE_OPTIONS);
}
