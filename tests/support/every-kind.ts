import { chmodSync, linkSync, lutimesSync, symlinkSync, writeFileSync } from 'node:fs';
import { noise, prose } from './contents';
import type { Scratch } from './scratch';

/** Makes a folder with every type of entry, and awkward names, modes and times. Returns its path. */
export function everyKindOfEntry(scratch: Scratch, name: string) {
  const root = scratch.tree(name, {
    'café ☕.txt': 'A name in UTF-8.\n',
    empty: '',
    'letters/first.txt': prose(3000, 1),
    'letters/second.txt': prose(2000, 2),
    'letters/twin.txt': prose(3000, 1),
    'noise.bin': noise(500),
    'run.sh': '#!/bin/sh\necho hello\n',
    zeros: Buffer.alloc(5000),
  });
  const raw = (bytes: string) => Buffer.concat([Buffer.from(`${root}/`), Buffer.from(bytes, 'latin1')]);
  scratch.tree(`${name}/hollow`);
  writeFileSync(raw('latin \xe9\xff'), 'A name that is not UTF-8.\n');
  symlinkSync('letters/first.txt', raw('link'));
  symlinkSync(Buffer.from('../nowhere \xfe', 'latin1'), raw('dangling'));
  linkSync(raw('letters/second.txt'), raw('second again'));
  linkSync(raw('letters/twin.txt'), raw('twin again'));
  chmodSync(raw('run.sh'), 0o755);
  chmodSync(raw('letters/twin.txt'), 0o400);
  chmodSync(raw('hollow'), 0o1770);
  const times = { 'run.sh': '-14182939.75', empty: '0', link: '1000000000.5', letters: '4102444800.015625' };
  for (const [entry, seconds] of Object.entries(times)) lutimesSync(raw(entry), seconds, seconds);
  return root;
}
