import { spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { ROOT } from './project';

/** A failure whose message says all that the developer needs, so it is shown without a stack. */
export class ScriptError extends Error {}

export function runScript(main: () => Promise<void>): void {
  main().catch((error: unknown) => {
    console.error(error instanceof ScriptError ? error.message : error);
    process.exit(1);
  });
}

/** Runs a program on this terminal, and rejects unless it succeeds. */
export async function run(program: string, args: string[], options: SpawnOptions = {}): Promise<void> {
  const child = spawn(program, args, { cwd: ROOT, stdio: 'inherit', ...options });
  const [status, signal] = (await once(child, 'exit')) as [number | null, string | null];
  if (status !== 0) throw new ScriptError(`${[program, ...args].join(' ')} ended with ${status ?? signal}.`);
}

/** Runs a script of an installed package, such as `vite/bin/vite.js`. Unlike `npx`, it needs no shell on Windows. */
export function runTool(script: string, args: string[], options?: SpawnOptions): Promise<void> {
  return run(process.execPath, [join(ROOT, 'node_modules', script), ...args], options);
}
