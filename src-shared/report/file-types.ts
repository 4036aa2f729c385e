import { comparableName, displayName, extensionOf } from '../format/names';
import type { ReportEntry } from './report';

export interface TypeTotal {
  /** As `fileTypeOf` gives it. */
  type: string;
  files: number;
  size: number;
  packedBytes: number;
}

/** The extension, in lower case and without the dot. Empty for a file without one; undefined for what is no file. */
export function fileTypeOf(entry: ReportEntry | undefined): string | undefined {
  return entry?.type === 'file' ? comparableName(extensionOf(entry.path)) : undefined;
}

export function fileTypeLabel(type: string): string {
  return type === '' ? 'No extension' : `.${displayName(type)}`;
}

/** Largest first. */
export function totalsByType(entries: readonly ReportEntry[]): TypeTotal[] {
  const totals = new Map<string, TypeTotal>();
  for (const entry of entries) {
    const type = fileTypeOf(entry);
    if (type === undefined) continue;
    let total = totals.get(type);
    if (!total) totals.set(type, (total = { type, files: 0, size: 0, packedBytes: 0 }));
    total.files++;
    total.size += entry.size;
    total.packedBytes += entry.packedBytes;
  }
  return [...totals.values()].sort((a, b) => b.size - a.size || (a.type < b.type ? -1 : 1));
}
