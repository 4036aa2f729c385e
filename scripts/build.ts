import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { buildSync } from 'esbuild';

const bundles: Record<string, string> = {
  huf: 'src-main/cli/main.ts',
  worker: 'workers/worker.ts',
  main: 'src-main/desktop/main.ts',
  preload: 'src-main/desktop/preload.ts',
};
const parts = process.argv.slice(2);
const wanted = (part: string): boolean => parts.length === 0 || parts.includes(part);
const run = (...command: string[]): void => void execFileSync('npx', command, { stdio: 'inherit' });

if (wanted('kernels') && existsSync('asconfig.json')) run('asc', '--config', 'asconfig.json');
if (wanted('node')) {
  buildSync({
    entryPoints: Object.fromEntries(Object.entries(bundles).filter(([, source]) => existsSync(source))),
    outdir: 'dist',
    outExtension: { '.js': '.cjs' },
    bundle: true,
    platform: 'node',
    target: 'node18',
    external: ['electron', 'original-fs', 'piscina'],
  });
}
if (wanted('renderer') && existsSync('vite.config.mts')) run('vite', 'build');
