import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ScriptError } from '../../scripts/script';

export interface Cost {
  seconds: number;
  /** The resident size of the largest process. NaN without GNU time. */
  peakBytes: number;
}

export const isInstalled = (program: string) => !spawnSync(program, ['--help'], { stdio: 'ignore' }).error;

export const CAN_MEASURE_MEMORY = spawnSync('time', ['-f', '%M', 'true'], { stdio: 'ignore' }).status === 0;

// Node reads the extra certificates at every start, which would double its start-up time.
const { NODE_EXTRA_CA_CERTS, NODE_OPTIONS, ...ENVIRONMENT } = process.env;

/** Runs one whole process in `cwd`, from its start to its exit, and rejects unless it succeeds. */
export async function timeProcess(command: string[], cwd: string): Promise<Cost> {
  const memoryFile = join(cwd, 'peak-memory');
  const [program, ...args] = CAN_MEASURE_MEMORY
    ? ['time', '-f', '%M', '-o', memoryFile, ...command]
    : command;
  const start = performance.now();
  const child = spawn(program, args, { cwd, env: ENVIRONMENT, stdio: ['ignore', 'ignore', 'pipe'] });
  let errors = '';
  child.stderr.on('data', (chunk) => (errors += chunk));
  const [status, signal] = await once(child, 'close');
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new ScriptError(`${command.join(' ')} ended with ${status ?? signal}:\n${errors}`);
  return { seconds, peakBytes: CAN_MEASURE_MEMORY ? Number(readFileSync(memoryFile, 'utf8')) * 1024 : NaN };
}

function median(values: number[]) {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The median time, and the worst memory. */
export function summarise(costs: Cost[]): Cost {
  return {
    seconds: median(costs.map((cost) => cost.seconds)),
    peakBytes: Math.max(...costs.map((cost) => cost.peakBytes)),
  };
}
