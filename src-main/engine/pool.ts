// eslint-disable-next-line huf/layers -- the kernels are the app's own file, which lies inside app.asar
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Piscina } from 'piscina';
import { cancelled, HufError } from '../../src-shared/errors';
import type { Request, Response, TaskName, Tasks, WorkerData } from '../../workers/task-types';
import { Gate } from './gate';
import { availableMemory } from './memory';

export interface PoolOptions {
  /** The folder that holds `worker.cjs` and `kernels.wasm`. */
  bundleFolder: string;
  /** One for each core by default. */
  threads?: number;
  /** Workers stop after this long without work, and give their memory back. By default they stay. */
  idleMs?: number;
}

export interface RunOptions {
  signal?: AbortSignal;
  /** On `signal`, let a running task finish instead of ending its worker. For tasks that write. */
  finish?: boolean;
  transfer?: ArrayBuffer[];
  /** What the task needs beyond a worker's usual memory. */
  memory?: number;
}

/** Workers started ahead of the first task. More follow if a job is large enough to use them. */
const EAGER_THREADS = 2;

/** The one worker pool, shared by every job. */
export class Pool {
  readonly threads: number;
  private readonly gate: Gate;
  private started: Piscina | undefined;

  constructor(private readonly options: PoolOptions) {
    this.threads = options.threads ?? availableParallelism();
    this.gate = new Gate(this.threads, availableMemory);
  }

  /** Starts workers now, so that they boot while the job is being planned. */
  warmUp(): void {
    this.piscina();
  }

  async run<Name extends TaskName>(
    name: Name,
    task: Tasks[Name]['task'],
    { signal, finish, transfer, memory = 0 }: RunOptions = {},
  ): Promise<Tasks[Name]['result']> {
    const leave = await this.gate.enter(memory, signal);
    let response: Response<Name>;
    try {
      const request: Request<Name> = { name, task };
      response = await this.piscina().run(request, {
        signal: finish ? null : signal,
        transferList: transfer,
      });
    } catch (error) {
      throw signal?.aborted ? cancelled() : workerDied(error);
    } finally {
      leave();
    }
    if ('error' in response) throw new HufError(response.error);
    return response.result;
  }

  async close(): Promise<void> {
    const piscina = this.started;
    this.started = undefined;
    await piscina?.destroy();
  }

  private piscina(): Piscina {
    const { bundleFolder, idleMs } = this.options;
    if (this.started) return this.started;
    // Compiled once: every worker shares the machine code.
    const workerData: WorkerData = {
      kernels: new WebAssembly.Module(readFileSync(join(bundleFolder, 'kernels.wasm'))),
    };
    this.started = new Piscina({
      filename: join(bundleFolder, 'worker.cjs'),
      minThreads: idleMs === undefined ? Math.min(EAGER_THREADS, this.threads) : 0,
      maxThreads: this.threads,
      idleTimeout: idleMs ?? Infinity,
      recordTiming: false,
      workerData,
    });
    // A worker that dies between tasks has harmed no job, and piscina replaces it.
    return this.started.on('error', () => undefined);
  }
}

function workerDied(error: unknown): HufError {
  return new HufError({
    code: 'worker-died',
    message: `A worker thread stopped unexpectedly (${error instanceof Error ? error.message : String(error)}).`,
    hint: 'Try again. If memory is short, use fewer threads or a faster level.',
  });
}
