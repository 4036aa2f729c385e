/** A destination with names already taken, beside files that no archive may touch. */
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { join } from 'node:path';

const SECRET = 'Not to be read or changed.';

/** Extracted folders may have any mode, which would keep a plain user out. */
function walk(folder: string, prefix = '', found = new Map<string, fs.Stats>()) {
  const native = (path: string) => Buffer.concat([Buffer.from(`${folder}/`), Buffer.from(path, 'latin1')]);
  for (const name of fs.readdirSync(native(prefix), 'latin1')) {
    const path = prefix + name;
    const stats = fs.lstatSync(native(path));
    found.set(path, stats);
    if (!stats.isSymbolicLink() && (stats.mode & 0o700) < 0o600 + (stats.isDirectory() ? 0o100 : 0)) {
      fs.chmodSync(native(path), 0o700);
    }
    if (stats.isDirectory()) walk(folder, `${path}/`, found);
  }
  return found;
}

export class Sandbox {
  readonly destination: string;
  private readonly surroundings: string;

  constructor(
    private readonly folder: string,
    withTakenNames: boolean,
  ) {
    const inner = join(folder, 'inner');
    this.destination = join(inner, 'out');
    fs.mkdirSync(this.destination, { recursive: true });
    fs.mkdirSync(join(inner, 'outside'));
    fs.writeFileSync(join(inner, 'outside/secret'), SECRET);
    if (withTakenNames) {
      fs.symlinkSync('../outside', join(this.destination, 'link'));
      fs.linkSync(join(inner, 'outside/secret'), join(this.destination, 'taken'));
      fs.mkdirSync(join(this.destination, 'folder'));
      fs.symlinkSync('../../outside/secret', join(this.destination, 'folder/link'));
    }
    this.surroundings = this.describeSurroundings();
  }

  checkNothingEscaped() {
    assert.equal(
      this.describeSurroundings(),
      this.surroundings,
      'Something outside the destination changed.',
    );
    assert.equal(fs.readFileSync(join(this.folder, 'inner/outside/secret'), 'utf8'), SECRET);
    const names = [...walk(this.destination).keys()];
    assert(!names.some((name) => /\.huf-.*\.tmp/.test(name)), 'A temporary file was left behind.');
  }

  /** The contents of each file in the destination, by its path as Latin-1. */
  files() {
    const files = [...walk(this.destination)].filter(([, stats]) => stats.isFile());
    const root = Buffer.from(`${this.destination}/`);
    return new Map(
      files.map(([path]) => [path, fs.readFileSync(Buffer.concat([root, Buffer.from(path, 'latin1')]))]),
    );
  }

  remove() {
    fs.rmSync(this.folder, { recursive: true });
  }

  private describeSurroundings() {
    return [...walk(this.folder)]
      .filter(([path]) => !`${path}/`.startsWith('inner/out/'))
      .map(([path, { mode, size, mtimeMs }]) => `${path} ${mode} ${size} ${mtimeMs}`)
      .join('\n');
  }
}
