export interface Example {
  label: string;
  /** What it teaches. */
  detail: string;
  kind: 'text' | 'table';
  input: string;
}

export const FIRST_TEXT = 'she sells sea shells';
export const FIRST_TABLE = 'a:45, b:13, c:12, d:16, e:9, f:5';

export const EXAMPLES: readonly Example[] = [
  { label: 'A tongue twister', detail: 'few letters, often', kind: 'text', input: FIRST_TEXT },
  {
    label: 'A pangram',
    detail: 'many ties',
    kind: 'text',
    input: 'the quick brown fox jumps over the lazy dog',
  },
  { label: 'The textbook table', detail: 'no ties', kind: 'table', input: FIRST_TABLE },
  {
    label: 'Halves',
    detail: 'meets the entropy',
    kind: 'table',
    input: 'sun:8, cloud:4, rain:2, fog:1, snow:1',
  },
  { label: 'Equal counts', detail: 'nothing to gain', kind: 'table', input: 'A:25, C:25, G:25, T:25' },
  {
    label: 'Fibonacci',
    detail: 'the deepest tree',
    kind: 'table',
    input: 'a:1, b:1, c:2, d:3, e:5, f:8, g:13, h:21',
  },
];
