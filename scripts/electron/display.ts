import { spawn } from 'node:child_process';
import { ScriptError } from '../script';

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** Starts Xvfb if there is no display, and points this process and its children at it. Returns what stops it. */
export async function ensureDisplay(): Promise<() => void> {
  if (hasDisplay()) return () => {};
  // With -displayfd, Xvfb picks a free display and prints its number once it is ready.
  // Without -noreset it would drop new clients each time that its last one leaves.
  const options = ['-displayfd', '1', '-screen', '0', '2560x1600x24', '-nolisten', 'tcp', '-noreset'];
  const xvfb = spawn('Xvfb', options, { stdio: ['ignore', 'pipe', 'ignore'] });
  const stop = (): void => void xvfb.kill();
  process.once('exit', stop);
  process.env.DISPLAY = await new Promise<string>((resolve, reject) => {
    const fail = (): void =>
      reject(new ScriptError('There is no display, and Xvfb did not start. `npm test` sets it up.'));
    xvfb.once('error', fail).once('exit', fail);
    xvfb.stdout.once('data', (number: Buffer) => resolve(`:${number.toString().trim()}`));
  });
  return stop;
}
