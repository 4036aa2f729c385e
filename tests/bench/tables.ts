import { availableParallelism, cpus } from 'node:os';
import { CAN_MEASURE_MEMORY } from './processes';
import type { Figures } from './workspace';

export const count = (value: number) => value.toLocaleString('en-GB');

export const megabytes = (bytes: number) => (Number.isNaN(bytes) ? '-' : (bytes / 1e6).toFixed(0));

export function printTable(heading: string[], rows: string[][]) {
  if (rows.length === 0) return;
  const lines = [heading, heading.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`${lines.join('\n')}\n`);
}

export function printMachine() {
  const cores = `${availableParallelism()} cores of ${cpus()[0]?.model ?? 'an unknown processor'}`;
  console.log(`${cores}, ${process.platform}, Node ${process.version}. Every round trip is checked.\n`);
  if (!CAN_MEASURE_MEMORY) console.log('GNU time is not installed, so memory is not measured.\n');
}

export interface FiguresRow {
  name: string;
  inputBytes: number;
  figures: Figures;
}

export function printFigures(rows: FiguresRow[]) {
  printTable(
    ['run', 'bytes', 'size', 'pack s', 'unpack s', 'pack MB', 'unpack MB'],
    rows.map(({ name, inputBytes, figures: { archiveBytes, pack, unpack } }) => [
      name,
      count(archiveBytes),
      `${((100 * archiveBytes) / inputBytes).toFixed(2)}%`,
      pack.seconds.toFixed(3),
      unpack.seconds.toFixed(3),
      megabytes(pack.peakBytes),
      megabytes(unpack.peakBytes),
    ]),
  );
}

/** With no bound, a figure is only recorded. */
export interface Bound {
  atLeast?: number;
  atMost?: number;
  under?: number;
}

export interface Check extends Bound {
  what: string;
  /** NaN when it could not be measured. */
  value: number;
}

function judge({ value, atLeast, atMost, under }: Check): [target: string, met?: boolean] {
  if (atLeast !== undefined) return [`at least ${atLeast}`, value >= atLeast];
  if (atMost !== undefined) return [`at most ${atMost}`, value <= atMost];
  if (under !== undefined) return [`under ${under}`, value < under];
  return ['-'];
}

export function checkRow(check: Check) {
  const [target, met] = judge(check);
  if (Number.isNaN(check.value)) return [check.what, '-', target, 'not measured'];
  const verdict = met === undefined ? 'recorded' : met ? 'met' : '**missed**';
  return [check.what, check.value.toPrecision(4), target, verdict];
}

export const printChecks = (checks: Check[]) =>
  printTable(['figure', 'measured', 'target', 'result'], checks.map(checkRow));
