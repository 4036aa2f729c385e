import { extensionOf } from '../../../src-shared/format/names';
import { type JobControl, Pacer } from '../control';
import type { Source } from './source';

/**
 * The order in which sources are stored. Folders and links lead, so that even a short stub of an
 * archive has its structure. Files follow by extension, and within that in scan order, so that a
 * block holds one kind of data from one neighbourhood. Hard links and copies are not listed: they
 * go with their leaders.
 */
export async function storageOrder(sources: readonly Source[], control: JobControl): Promise<Source[][]> {
  const structure: Source[] = [];
  const byExtension = new Map<string, Source[]>();
  await new Pacer(control).each(sources, (source) => {
    if (source.leader) return;
    if (source.type !== 'file') return void structure.push(source);
    const extension = extensionOf(source.path);
    const group = byExtension.get(extension);
    if (group) group.push(source);
    else byExtension.set(extension, [source]);
  });
  return [structure, ...byExtension.values()];
}
