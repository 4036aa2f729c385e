import { basename, dirname } from 'node:path';
import { cancelled } from '../../src-shared/errors';
import type { Conflict, ConflictChoice, UnpackRequest, UnpackResult } from '../../src-shared/jobs';
import type { ReportEntry } from '../../src-shared/report/report';
import { type JobControl, Pacer, throwIfCancelled } from './control';
import { absolute, fs } from './files';
import { ARCHIVE_EXTENSION, fitted, hasArchiveExtension } from './naming';
import type { Pool } from './pool';
import { checkDistinct, isDamaged, noteLosses } from './reading/contents';
import { withArchive } from './reading/open';
import { discard, makeFolder, sweep } from './temporary';
import { commit } from './unpacking/commit';
import { checkSpace, probeRules } from './unpacking/disk';
import { Extraction } from './unpacking/extraction';
import { finalPath, isStaged, layOut, type Target } from './unpacking/layout';
import { select } from './unpacking/selection';

const WRAPPER_MODE = 0o755;

/** Extracts all that is intact. Damage and failed writes are listed in the result, not thrown. */
export function unpack(pool: Pool, request: UnpackRequest, control: JobControl = {}): Promise<UnpackResult> {
  const began = performance.now();
  const { entries: names = [], onConflict = 'rename' } = request;
  if (names.length === 0) pool.warmUp();
  return withArchive(pool, request.archive, control, async (archive) => {
    const { file, warnings } = archive;
    const entries = names.length > 0 ? await select(archive.entries, names, control) : archive.entries;
    await checkDistinct(entries, control);
    const destination = absolute(request.destination ?? dirname(file.path));
    const isDefault = request.destination === undefined;
    const wrapper = isDefault && hasSeveralTops(entries) ? wrapperFor(file.path) : undefined;
    const conflicts: UnpackResult['conflicts'] = [];

    const removeNewFolders = makeFolder(destination);
    let targets: Target[] = [];
    try {
      await sweep(destination);
      const rules = probeRules(destination);
      const choose = chooser(wrapper && typeof onConflict !== 'string' ? 'rename' : onConflict, control);
      const layout = { destination, rules, choose, wrapper, askAboutTop: isDefault, warnings, conflicts };
      targets = await layOut(entries, { ...layout, archive: fs.fstatSync(file.fd) }, control);
      for (const folder of new Set(targets.filter(isStaged).map(({ parent }) => parent.diskPath)))
        await sweep(folder);

      const extraction = new Extraction(archive, targets, control);
      checkSpace(destination, await extraction.plan());
      await extraction.write(pool, names.length === 0);
      await noteLosses(archive, entries, control);
      throwIfCancelled(control);
    } catch (error) {
      for (const target of targets) if (isStaged(target)) await discard(target.diskPath);
      removeNewFolders();
      throw error;
    }
    await commit(targets, onConflict === 'overwrite' && !wrapper, warnings);

    const written = await summarise(targets);
    if (written.outputs.length === 0) removeNewFolders();
    const elapsedMs = performance.now() - began;
    const result = { archive: file.path, destination, ...written, conflicts, warnings };
    return { ...result, damaged: isDamaged(warnings), elapsedMs };
  });
}

function hasSeveralTops(entries: readonly ReportEntry[]): boolean {
  let tops = 0;
  return entries.some((entry) => !entry.path.includes('/') && ++tops > 1);
}

/** A folder named after the archive. */
function wrapperFor(archive: string): ReportEntry {
  const name = basename(archive);
  const stem = hasArchiveExtension(name)
    ? name.slice(0, -ARCHIVE_EXTENSION.length)
    : fitted(name, ' contents');
  const path = /^\.*$/.test(stem) ? 'Archive' : stem;
  return {
    path,
    type: 'folder',
    size: 0,
    packedBytes: 0,
    method: 'stored',
    mode: WRAPPER_MODE,
    mtimeMs: Date.now(),
  };
}

/** A question that is waiting for its answer must not hold up a cancellation. */
function chooser(
  onConflict: NonNullable<UnpackRequest['onConflict']>,
  control: JobControl,
): (conflict: Conflict) => Promise<ConflictChoice> {
  if (typeof onConflict === 'string') return () => Promise.resolve(onConflict);
  return (conflict) =>
    new Promise((resolve, reject) => {
      throwIfCancelled(control);
      const giveUp = (): void => reject(cancelled());
      control.signal?.addEventListener('abort', giveUp);
      onConflict(conflict)
        .then(resolve, reject)
        .finally(() => control.signal?.removeEventListener('abort', giveUp));
    });
}

async function summarise(
  targets: readonly Target[],
): Promise<Pick<UnpackResult, 'outputs' | 'files' | 'bytes'>> {
  const written = { outputs: [] as string[], files: 0, bytes: 0 };
  await new Pacer().each(targets, (target) => {
    if (target.failed) return;
    if (!target.parent.parent) written.outputs.push(finalPath(target));
    if (target.entry.type !== 'folder') written.files++;
    written.bytes += target.entry.size;
  });
  return written;
}
