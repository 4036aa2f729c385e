import type { Report } from '../../src-shared/report/report';
import type { JobControl } from './control';
import type { Pool } from './pool';
import { noteLosses, reportOf } from './reading/contents';
import { withArchive } from './reading/open';

/** Reads the index alone, unless that is damaged. */
export function list(pool: Pool, path: string, control: JobControl = {}): Promise<Report> {
  return withArchive(pool, path, control, async (archive) => {
    await noteLosses(archive, archive.entries, control);
    return reportOf(archive, archive.file.path, archive.file.size);
  });
}
