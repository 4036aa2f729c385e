import { expect, test } from 'vitest';
import { pathsAmong } from '../../../src-main/desktop/launch-arguments';

test('flags are passed over, and paths are resolved where the command was typed', () => {
  expect(pathsAmong(['--no-sandbox', 'a.huf', '/b', '', '../c'], '/home/x', false)).toEqual([
    '/home/x/a.huf',
    '/b',
    '/home/c',
  ]);
});

test('the app folder of an unpackaged launch is not a path to open, wherever the flags stand', () => {
  expect(pathsAmong(['--inspect=0', '.', '--flag', 'docs'], '/huf', true)).toEqual(['/huf/docs']);
});

test('after a double dash, a name may start with a dash', () => {
  expect(pathsAmong(['-v', '--', '-v', '--'], '/d', false)).toEqual(['/d/-v', '/d/--']);
});

test('a file URL from a file manager is decoded', () => {
  expect(pathsAmong(['file:///tmp/my%20photos.huf'], '/', false)).toEqual(['/tmp/my photos.huf']);
});
