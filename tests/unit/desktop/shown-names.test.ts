import { expect, test } from 'vitest';
import { folderOf, shownName } from '../../../src-renderer/disk-paths';
import { shortened, splitName } from '../../../src-renderer/shortened-names';

test('a backslash separates only in a Windows path', () => {
  expect(shownName('/home/a\\b')).toBe('a\\b');
  expect(shownName('C:\\Users\\a.txt')).toBe('a.txt');
  expect(shownName('\\\\server\\share\\a.txt')).toBe('a.txt');
});

test('a root has a name, and no folder above it', () => {
  expect(['/', 'C:\\'].map(shownName)).toEqual(['/', 'C:\\']);
  expect(['/a', '/', 'C:'].map(folderOf)).toEqual(['/', undefined, undefined]);
});

test('a long name keeps its end, and no letter is cut in two', () => {
  const name = `${'e\u0301'.repeat(100)} (2).huf`;
  expect(splitName(name)).toEqual({ start: 'e\u0301'.repeat(98), end: 'e\u0301e\u0301 (2).huf' });
  expect(shortened(name)).toBe(`${'e\u0301'.repeat(36)}…${'e\u0301'.repeat(11)} (2).huf`);
  expect(shortened('photos.huf')).toBe('photos.huf');
});
