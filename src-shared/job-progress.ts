import type { Progress } from './jobs';

export type JobState = 'waiting' | 'running' | 'done' | 'failed' | 'cancelled';

export function isActive({ state }: { state: JobState }): boolean {
  return state === 'waiting' || state === 'running';
}

/** Progress over many jobs, weighted by bytes. A job that failed or was cancelled no longer counts. */
export function combinedProgress(jobs: Iterable<{ state: JobState; progress: Progress }>): Progress {
  const sum: Progress = { phase: 'working', doneBytes: 0, totalBytes: 0 };
  for (const { state, progress } of jobs) {
    if (state === 'failed' || state === 'cancelled') continue;
    sum.doneBytes += state === 'done' ? progress.totalBytes : workedBytes(progress);
    sum.totalBytes += progress.totalBytes;
  }
  return sum;
}

/** Bytes of the job's own work. What the phases before it count would make a bar run twice. */
export function workedBytes({ phase, doneBytes }: Progress): number {
  return phase === 'working' || phase === 'finishing' ? doneBytes : 0;
}

/** From 0 to 1; undefined while there is no total to measure against. */
export function fractionDone({ phase, doneBytes, totalBytes }: Progress): number | undefined {
  return phase === 'scanning' || totalBytes === 0 ? undefined : Math.min(1, doneBytes / totalBytes);
}
