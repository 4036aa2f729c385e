import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ROOT } from '../../scripts/project';
import { fingerprint } from '../bench/contents';

/** Each case may install every development dependency. */
const TIMEOUT = 900_000;

const scratch = mkdtempSync(join(tmpdir(), 'huf-install-'));
const repository = join(scratch, 'repository');
const clone = join(scratch, 'clone');

/** A user's shell: nothing of this checkout or of the test runner, and no display. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(npm_(?!config_)|npm_config_local_prefix|INIT_CWD|NODE_ENV|NODE_PATH|GIT_|.*DISPLAY)/.test(name),
    ),
  ),
  PATH: process.env
    .PATH!.split(':')
    .filter((folder) => !folder.includes('node_modules'))
    .join(':'),
  npm_config_audit: 'false',
  npm_config_prefer_offline: 'true',
};

async function run(cwd: string, program: string, ...args: string[]) {
  return (await promisify(execFile)(program, args, { cwd, env })).stdout;
}

async function expectRoundTrip(cwd: string, ...huf: [string, ...string[]]) {
  const input = join(cwd, 'letters');
  mkdirSync(join(input, 'empty'), { recursive: true });
  writeFileSync(join(input, 'first.txt'), 'Dear reader, the weather is fine. '.repeat(2000));
  await run(cwd, ...huf, 'pack', 'letters');
  await run(cwd, ...huf, 'unpack', 'letters.huf', '-o', 'back');
  expect(fingerprint(join(cwd, 'back', 'letters'))).toBe(fingerprint(input));
}

function emptyProject(name: string) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{}');
  return folder;
}

// The repository is made from the working tree, so that changes not yet committed are tested too.
beforeAll(async () => {
  const listed = await run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of listed.split('\0').filter((name) => name && existsSync(join(ROOT, name)))) {
    cpSync(join(ROOT, file), join(repository, file));
  }
  await run(repository, 'git', 'init');
  await run(repository, 'git', 'add', '--all');
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@localhost', '-c', 'commit.gpgsign=false'];
  await run(repository, 'git', ...identity, 'commit', '--message', 'Snapshot');
});

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

describe('in a fresh clone, after npm ci', { timeout: TIMEOUT }, () => {
  beforeAll(async () => {
    await run(scratch, 'git', 'clone', repository, clone);
    await run(clone, 'npm', 'ci');
  }, TIMEOUT);

  test('npx huf packs and unpacks', async () => {
    // With --no, npx never turns to the registry, where the name is not this project's.
    await expectRoundTrip(clone, 'npx', '--no', '--', 'huf');
  });

  test('npm start with no display says so, and names the command that needs none', async () => {
    await expect(run(clone, 'npm', 'start')).rejects.toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/no display.*npx huf pack docs/),
    });
  });

  test('the tarball from npm pack installs a huf that packs and unpacks', async () => {
    const folder = emptyProject('from-tarball');
    await run(clone, 'npm', 'pack', '--pack-destination', folder);
    const tarball = readdirSync(folder).find((name) => name.endsWith('.tgz'));
    await run(folder, 'npm', 'install', '--global', '--prefix', folder, `./${tarball}`);
    await expectRoundTrip(folder, join(folder, 'bin', 'huf'));
  });
});

test('a git URL installs a huf that packs and unpacks', { timeout: TIMEOUT }, async () => {
  const folder = emptyProject('from-git');
  await run(folder, 'npm', 'install', `git+${pathToFileURL(repository)}`);
  await expectRoundTrip(folder, join(folder, 'node_modules', '.bin', 'huf'));
});
