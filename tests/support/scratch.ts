import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** A temporary folder that belongs to one test. */
export class Scratch {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), 'huf-test-')));

  path(...names: string[]) {
    return join(this.folder, ...names);
  }

  /** Writes a file, with its folders, and returns its path. */
  file(name: string, contents: string | Uint8Array) {
    const path = this.path(name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, contents);
    return path;
  }

  /** Makes a folder of the given files, and returns its path. */
  tree(name: string, files: Record<string, string | Uint8Array> = {}) {
    mkdirSync(this.path(name), { recursive: true });
    for (const [file, contents] of Object.entries(files)) this.file(join(name, file), contents);
    return this.path(name);
  }

  remove() {
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
