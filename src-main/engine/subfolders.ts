import { join } from 'node:path';
import { Pacer } from './control';
import { fileError, lookUp } from './files';
import { namesIn } from './folder-names';
import { isTemporaryName } from './temporary';

/** The folders directly inside a folder, in name order. Links to folders are not among them. */
export async function subfoldersOf(folder: string): Promise<string[]> {
  const names = await namesIn(folder).catch((error: unknown) => Promise.reject(fileError(error, folder)));
  const subfolders: string[] = [];
  await new Pacer().each(names, (name) => {
    const path = join(folder, name);
    if (!isTemporaryName(name) && lookUp(path)?.isDirectory()) subfolders.push(path);
  });
  return subfolders;
}
