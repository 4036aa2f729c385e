/** Runs the real `huf` command in a process of its own. */
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { DIST } from '../../scripts/project';

export const HUF = [process.execPath, join(DIST, 'huf.cjs')];

export interface RunOptions {
  cwd?: string;
  env?: Record<string, string>;
  uid?: number;
  gid?: number;
}

export interface Outcome {
  status: number | null;
  signal: string | null;
  stdout: string;
  stderr: string;
}

export function run([command, ...args]: string[], options: RunOptions = {}) {
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...options.env };
  const child = spawn(command, args, { ...options, env, stdio: ['ignore', 'pipe', 'pipe'] });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  return new Promise<Outcome>((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => resolve({ status, signal, ...output }));
  });
}

export function huf(args: string[], options?: RunOptions) {
  return run([...HUF, ...args], options);
}

/** A shell script in which `huf` is the command. */
export function shell(script: string) {
  return ['bash', '-c', `node=$0 bundle=$1; huf() { "$node" "$bundle" "$@"; }; ${script}`, ...HUF];
}
