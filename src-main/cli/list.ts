import { displayName } from '../../src-shared/format/names';
import { formatBytes } from '../../src-shared/quantities';
import { inBatches } from '../../src-shared/report/path-order';
import type { Report, ReportEntry } from '../../src-shared/report/report';
import { formatSavings, noteOf, savingsOfEntry } from '../../src-shared/report/savings';
import { list } from '../engine/list';
import { printWarnings } from './messages';
import { print } from './output';
import { withEngine } from './session';
import { statusOfReading } from './status';
import { fileCount, savingsSummary } from './summary';

export interface ListOptions {
  json?: boolean;
  csv?: boolean;
  html?: boolean;
}

export async function listCommand(archive: string, options: ListOptions): Promise<number> {
  const report = await withEngine({}, (pool, control) => list(pool, archive, control));
  await print((await formatter(options))(report));
  printWarnings(report.warnings, archive);
  return statusOfReading(report.warnings);
}

async function formatter({ json, csv, html }: ListOptions): Promise<(report: Report) => Iterable<string>> {
  if (json) return (await import('../../src-shared/report/json')).jsonChunks;
  if (csv) return (await import('../../src-shared/report/csv')).csvChunks;
  if (html) return (await import('../../src-shared/report/html')).htmlChunks;
  return tableChunks;
}

function row(original: string, packed: string, saved: string, name: string): string {
  return `${original.padStart(9)} ${packed.padStart(9)} ${saved.padStart(10)}  ${name}\n`;
}

function entryRow(entry: ReportEntry): string {
  const name = displayName(entry.path);
  if (entry.type === 'folder') return row('', '', '', `${name}/`);
  const note = noteOf(entry);
  const savings = formatSavings(savingsOfEntry(entry));
  return row(
    formatBytes(entry.size),
    formatBytes(entry.packedBytes),
    savings,
    note ? `${name}  (${note})` : name,
  );
}

function* tableChunks(report: Report): Generator<string> {
  yield row('Original', 'Packed', 'Saved', 'Name');
  for (const batch of inBatches(report.entries)) yield batch.map(entryRow).join('');
  const savings = savingsSummary(fileCount(report), report.originalBytes, report.archiveBytes);
  yield `\n${savings} (the archive's own overhead is ${formatBytes(report.overheadBytes)})\n`;
}
