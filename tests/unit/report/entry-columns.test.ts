import { expect, test } from 'vitest';
import { fromColumns, toColumns } from '../../../src-shared/report/entry-columns';
import { file, folder } from './reports';

test('every field of every kind of entry survives the trip between processes', () => {
  const entries = [
    folder('a'),
    file('a/f\udcff\n📦', 2 ** 40, 7, { mtimeMs: -1.25, method: 'block-sort', changed: true }),
    file('b', 0, 0, { type: 'symlink', target: '\udcfe' }),
    file('c', 0, 0, { type: 'hardlink', target: 'd', damaged: true }),
    file('d', 9, 0, { sameAs: 'e' }),
  ];
  expect(fromColumns(structuredClone(toColumns(entries)))).toStrictEqual(entries);
  expect(fromColumns(toColumns([]))).toEqual([]);
});
