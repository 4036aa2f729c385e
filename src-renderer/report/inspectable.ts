import type { ReportEntry } from '../../src-shared/report/report';

/** Whether there are contents for the inspector to count. */
export function isInspectable(entry: ReportEntry | undefined): boolean {
  return (entry?.type === 'file' || entry?.type === 'hardlink') && !entry.damaged;
}
