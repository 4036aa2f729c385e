// Vite updates the page in place. A change to the main process, the workers or the kernels restarts the app.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { join, sep } from 'node:path';
import { KERNEL_SOURCES } from './build/kernels';
import { buildParts } from './build/parts';
import { VITE_CONFIG } from './build/renderer';
import { APP_ARGUMENTS } from './electron/runtime';
import { runtimeForWindow } from './electron/window';
import { ROOT } from './project';
import { runScript } from './script';

const RESTART_ON: string[] = [
  ...['src-main', 'src-shared', 'workers'].map((folder) => join(ROOT, folder)),
  ...KERNEL_SOURCES,
];

/** Saving several files at once should restart the app once. */
const QUIET_MS = 150;

runScript(async () => {
  const { executable } = await runtimeForWindow();
  await buildParts();
  const { createServer } = await import('vite');
  const server = await (await createServer({ configFile: VITE_CONFIG })).listen();
  const env = { ...process.env, HUF_DEV_SERVER: server.resolvedUrls?.local[0] };
  const args = [...APP_ARGUMENTS, ...process.argv.slice(2)];

  const start = (): ChildProcess =>
    spawn(executable, args, { cwd: process.env.INIT_CWD, env, stdio: 'inherit' }).once('exit', (status) =>
      process.exit(status ?? 1),
    );
  let app = start();
  process.once('exit', () => app.kill('SIGKILL'));

  async function restart(): Promise<void> {
    await buildParts('kernels', 'node');
    // A gentler signal could be met with the question about work under way.
    app.removeAllListeners('exit').kill('SIGKILL');
    await once(app, 'exit');
    app = start();
    console.log('Restarted the app.');
  }

  let restarts = Promise.resolve();
  let timer: NodeJS.Timeout | undefined;
  server.watcher.add(RESTART_ON).on('change', (path) => {
    if (!RESTART_ON.some((watched) => `${path}${sep}`.startsWith(`${watched}${sep}`))) return;
    clearTimeout(timer);
    timer = setTimeout(() => {
      restarts = restarts
        .then(restart)
        .catch(() => console.error('The build failed; the app was left as it is.'));
    }, QUIET_MS);
  });
});
