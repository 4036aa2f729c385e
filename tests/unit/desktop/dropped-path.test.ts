import { expect, test } from 'vitest';
import { droppedPath } from '../../../src-main/desktop/dropped-path';

const file = (path?: string) => Object.assign(new File([], 'a.txt'), { path });

test('a current Electron is asked for the path of the very file that was dropped', () => {
  const dropped = file('/stale/a.txt');
  const webUtils = { getPathForFile: (asked: File) => (asked === dropped ? '/photos/a.txt' : '') };
  expect(droppedPath(dropped, webUtils)).toBe('/photos/a.txt');
  expect(droppedPath(file(), webUtils)).toBe('');
});

test('an Electron without webUtils gives the path on the file itself', () => {
  expect(droppedPath(file('/photos/a.txt'), undefined)).toBe('/photos/a.txt');
  expect(droppedPath(file(), undefined)).toBe('');
});
