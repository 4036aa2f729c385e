import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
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
  const { outputFiles } = await build({ ...BUNDLE_OPTIONS, write: false });
  mkdirSync(DIST, { recursive: true });
  // By renaming, so that a test or a worker that starts during a build never loads half a bundle.
  for (const { path, text } of outputFiles) {
    const partial = `${path}.${process.pid}`;
    writeFileSync(partial, text, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
    renameSync(partial, path);
  }
}
