import { formatCount } from '../quantities';
import type { Leaf } from './code';
import { formatShare } from './costs';

/** A column of the table of counts and codes, in the window and the terminal alike. */
export interface CodeColumn {
  heading: string;
  numeric: boolean;
  cell: (leaf: Leaf, total: number) => string;
  sortKey: (leaf: Leaf) => number | string;
}

const bitsOf = ({ weight, code }: Leaf): number => weight * code.length;

export const CODE_COLUMNS: readonly CodeColumn[] = [
  { heading: 'Symbol', numeric: false, cell: ({ label }) => label, sortKey: ({ symbol }) => symbol },
  {
    heading: 'Count',
    numeric: true,
    cell: ({ weight }) => formatCount(weight),
    sortKey: ({ weight }) => weight,
  },
  {
    heading: 'Share',
    numeric: true,
    cell: ({ weight }, total) => formatShare(weight, total),
    sortKey: ({ weight }) => weight,
  },
  { heading: 'Codeword', numeric: false, cell: ({ code }) => code, sortKey: ({ code }) => code },
  {
    heading: 'Length',
    numeric: true,
    cell: ({ code }) => String(code.length),
    sortKey: ({ code }) => code.length,
  },
  { heading: 'Bits', numeric: true, cell: (leaf) => formatCount(bitsOf(leaf)), sortKey: bitsOf },
];

/** Equal rows keep their order, in either direction. */
export function sortLeaves(leaves: readonly Leaf[], { sortKey }: CodeColumn, descending: boolean): Leaf[] {
  const order = descending ? -1 : 1;
  return [...leaves].sort((a, b) =>
    sortKey(a) === sortKey(b) ? 0 : sortKey(a) < sortKey(b) ? -order : order,
  );
}
