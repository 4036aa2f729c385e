import { chmodSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { Scratch } from '../../support/scratch';

let scratch: Scratch;

// The scripts read the user and the cache folder as they load.
beforeEach(() => {
  scratch = new Scratch();
  vi.resetModules();
});

afterEach(() => {
  scratch.remove();
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

describe('system packages', () => {
  /** Asks for packages on a machine that has `zip`, has `sound` under a newer name, and once had `xvfb`. */
  async function ensureAs(uid: number, wanted: string[]) {
    const known = 'installed zip \\ninstalled sound64 sound (= 1.2)\\nconfig-files xvfb \\n';
    chmodSync(scratch.file('dpkg-query', `#!/bin/sh\nprintf '${known}'`), 0o755);
    chmodSync(scratch.file('apt-get', '#!/bin/sh\necho "$@" >>"$0.log"'), 0o755);
    vi.stubEnv('PATH', scratch.folder);
    vi.spyOn(process, 'getuid').mockReturnValue(uid);
    await (await import('../../../scripts/debian-packages')).ensureDebianPackages(wanted);
  }

  test('root gets the missing ones installed', async () => {
    await ensureAs(0, ['zip', 'sound', 'xvfb', 'pigz']);
    expect(readFileSync(scratch.path('apt-get.log'), 'utf8')).toMatch(
      /^update.*\ninstall( --\S+)* xvfb pigz\n$/,
    );
  });

  test('anyone else gets the one line to run', async () => {
    await expect(ensureAs(1000, ['zip', 'xvfb', 'pigz'])).rejects.toThrow(/\nsudo .* install xvfb pigz$/);
    expect(existsSync(scratch.path('apt-get.log'))).toBe(false);
  });

  test('nothing is run when none is missing', async () => {
    await ensureAs(0, ['zip', 'sound']);
    expect(existsSync(scratch.path('apt-get.log'))).toBe(false);
  });
});

test('a download with the wrong checksum is refused, and nothing of it is kept', async () => {
  vi.stubEnv('XDG_CACHE_HOME', scratch.path('cache'));
  const spec = scratch.tree('package', { 'package.json': '{ "name": "sample", "version": "1.0.0" }' });
  const { cachedPackage } = await import('../../../scripts/cached-package');
  expect(() => cachedPackage('sample', { spec, integrity: 'sha512-other' })).toThrow(
    /instead of sha512-other/,
  );
  expect(readdirSync(scratch.path('cache', 'huf-development'))).toEqual([]);
});
