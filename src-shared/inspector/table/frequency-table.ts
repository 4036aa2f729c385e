import { symbolName, type Frequencies } from '../symbols';
import { readCounts, type Reading } from './counts';
import { linesOf } from './lines';
import { quote, tableProblem } from './problems';
import { readRows, type Row } from './rows';

export interface FrequencyTable extends Frequencies {
  /** Sentences on whatever was assumed or left out in reading it. */
  notes: string[];
}

const SPELLED_OUT = new Map([
  ['space', ' '],
  ['␣', ' '],
  ['tab', '\t'],
  ['\\t', '\t'],
  ['newline', '\n'],
  ['new line', '\n'],
  ['\\n', '\n'],
  ['\\r', '\r'],
  ['\\0', '\0'],
  ['\\\\', '\\'],
  ['\\"', '"'],
  ["\\'", "'"],
]);
const CODE_POINT = /^(?:U\+|\\u)([\da-f]{4,5}|10[\da-f]{4})$/i;
const TOTAL = /^(?:grand )?(?:total|sum)$/i;
const NAMED_IN_A_NOTE = 5;

function symbolOf(written: string): string {
  const point = CODE_POINT.exec(written);
  if (point) return String.fromCodePoint(parseInt(point[1], 16));
  return SPELLED_OUT.get(written.toLowerCase().replace(/^[(<[](\w+)[)>\]]$/, '$1')) ?? written;
}

/** Bytes that were not UTF-8 reach a program as U+FFFD, so that different symbols look alike. */
function checkEncoding(text: string): void {
  const damaged = linesOf(text).find((line) => line.text.includes('\ufffd'));
  if (!damaged) return;
  throw tableProblem(
    damaged.line,
    `The table is not UTF-8 text, so characters were lost from ${quote(damaged.text)}.`,
    'Save it as UTF-8, or paste it from the program that made it. To mean that very character, write U+FFFD.',
  );
}

function checkSymbols(rows: Row[]): void {
  const seen = new Map<string, Row>();
  for (const row of rows) {
    const { line, symbol, count } = row;
    if (symbol === '') {
      const hint = 'Write a space as the word space, and put a separator such as "," in quotes.';
      throw tableProblem(line, `The count ${quote(count)} has no symbol.`, hint);
    }
    const first = seen.get(symbol);
    if (first) {
      const where = first.line === line ? '' : `, first on line ${first.line}`;
      const message = `The symbol ${symbolName(symbol, 'text')} is listed twice${where}.`;
      throw tableProblem(line, message, 'List each symbol once, with its whole count.');
    }
    seen.set(symbol, row);
  }
}

/**
 * Reads a frequency table as people type or paste it (docs/inspector.md lists the forms). Throws a
 * `bad-input` error that names the symbol at fault, an `AmbiguousCount` where `reading` would help.
 */
export function parseFrequencyTable(text: string, reading?: Reading): FrequencyTable {
  checkEncoding(text);
  const notes: string[] = [];
  const rows = readRows(text, notes).map((row) => ({ ...row, symbol: symbolOf(row.symbol) }));
  checkSymbols(rows);
  const written = rows.map(({ line, symbol, count }) => ({
    line,
    text: count,
    owner: symbolName(symbol, 'text'),
  }));
  const counts = readCounts(written, notes, reading);
  const symbols = rows.map(({ symbol }, index) => ({ symbol, count: counts[index] }));

  const last = symbols.at(-1);
  if (last && symbols.length > 2 && TOTAL.test(last.symbol)) {
    const isSum = counts.reduce((sum, count) => sum + count) === 2 * last.count;
    if (isSum) symbols.pop();
    notes.push(
      isSum
        ? `Left out ${quote(last.symbol)}, which is the sum of the other rows.`
        : `Took ${quote(last.symbol)} as a symbol, since it is not the sum of the other rows.`,
    );
  }

  const absent = written.filter((_, index) => counts[index] === 0).map(({ owner }) => owner);
  if (absent.length > 0) {
    const more = absent.length > NAMED_IN_A_NOTE ? ` and ${absent.length - NAMED_IN_A_NOTE} more` : '';
    notes.push(`Left out ${absent.slice(0, NAMED_IN_A_NOTE).join(', ')}${more}: a count of 0 needs no code.`);
  }
  return { alphabet: 'text', symbols: symbols.filter(({ count }) => count > 0), notes };
}
