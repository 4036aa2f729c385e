/** A pattern for text in any kind of quotes. A quote inside is doubled as in CSV, or escaped as in JSON. */
export const QUOTED = String.raw`"(?:[^"\\]|""|\\.?){1,200}?"|'(?:[^'\\]|\\.?){1,200}?'|“[^”]+”|‘.[^’]*’`;

const WHOLLY_QUOTED = new RegExp(`^(?:${QUOTED})$`);

/** A cell without its padding and quotes. One that holds nothing but blanks means a blank. */
export function cellOf(raw: string): string {
  const text = raw.trim();
  if (text === '') return /^[\t ]/.test(raw) ? ' ' : raw.slice(0, 1);
  if (text === '""') return '';
  if (!WHOLLY_QUOTED.test(text)) return text;
  const inner = text.slice(1, -1).replaceAll('""', '"');
  return inner.trim() || inner;
}

/** The cells of one line of a spreadsheet, a CSV file or a Markdown table. */
export function splitCells(line: string, delimiter: string): string[] {
  const text = delimiter === '|' ? line.replace(/^\s*\|(.*\|.*)\|\s*$/, '$1') : line;
  const cell = new RegExp(`( *(?:${QUOTED}) *|[^${delimiter}]*)(?:[${delimiter}]|($))`, 'y');
  const cells: string[] = [];
  for (let match = cell.exec(text); match; match = match[2] === undefined ? cell.exec(text) : null) {
    cells.push(cellOf(match[1]));
  }
  return cells;
}
