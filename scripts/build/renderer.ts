import { join } from 'node:path';
import { DIST, ROOT } from '../project';
import { runTool } from '../script';
import { writeIcon } from './icon';

export const VITE_CONFIG: string = join(ROOT, 'vite.config.mts');

export async function buildRenderer(): Promise<void> {
  await writeIcon(join(DIST, 'icon.png'), 256);
  // Test runners set NODE_ENV, which would give the tests a different page from the one that users get.
  await runTool('vite/bin/vite.js', ['build', '--logLevel', 'warn'], {
    env: { ...process.env, NODE_ENV: 'production' },
  });
}
