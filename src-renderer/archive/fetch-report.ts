import { markRaw } from 'vue';
import { cancelled } from '../../src-shared/errors';
import { SLICE_ROWS, type Input, type Replies, type ReportHandle } from '../../src-shared/ipc';
import { fromColumns } from '../../src-shared/report/entry-columns';
import type { Report } from '../../src-shared/report/report';
import { ask } from '../desktop';

type ListName = Input<'reportSlice'>['list'];

/** Copies a report from the main process, a slice at a time, as data that Vue will not watch. */
export async function fetchReport(handle: ReportHandle, signal: AbortSignal): Promise<Report> {
  async function fetchList<Name extends ListName>(list: Name): Promise<Report[Name][number][]> {
    const rows: Report[Name][number][] = [];
    const sliceAt = (start: number): Promise<Replies['reportSlice']> | undefined =>
      start < handle[list] ? ask('reportSlice', { report: handle.id, list, start }) : undefined;
    for (let start = 0, next = sliceAt(0); next;) {
      const slice = await next;
      if (signal.aborted) throw cancelled();
      // The main process writes the next slice while this one is parsed.
      next = sliceAt((start += SLICE_ROWS));
      rows.push(...((typeof slice === 'string' ? JSON.parse(slice) : fromColumns(slice)) as Report[Name]));
    }
    return rows;
  }

  return markRaw({
    ...handle.summary,
    entries: await fetchList('entries'),
    warnings: await fetchList('warnings'),
  });
}
