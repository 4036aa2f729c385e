export interface Line {
  /** From 1; absent when the whole table is one line. */
  line?: number;
  text: string;
}

const FILLERS = [
  // An empty spreadsheet row
  /^(?:[\s,;|]|"")*$/,
  // A rule under a heading
  /^[\s|:+]*[-=]{3}[-=\s|:+]*$/,
  // The line that tells Excel the delimiter, a Markdown fence, a comment
  /^(?:sep=.|```\w*|\/\/ \D.*)$/,
];

/** A brace that is a symbol has a separator or its count after it. */
const OPENING_BRACE = /^\s*\{(?=\s*(?:[^\s:=,;|\d]|$))/;
const CLOSING_BRACE = /\}[\s;]*$/;

/** A spreadsheet copies a cell that holds a line break in quotes, over two lines. */
const BROKEN_CELL = /^"([^\s",;][^"\n\t]*)?\n([^"\n\t]*)"(?=[\t,;] *"?\d)/gm;

/** What East Asian keyboards type for digits and separators. */
const FULL_WIDTH = /(?<=[\d０-９])[，；](?![:：=])|[０-９]+(?:．[０-９]+)?(?=\s*(?:[,;，；]|$))/gm;

/** The lines that hold the table, without what was wrapped around it. */
export function linesOf(text: string): Line[] {
  const lines = text
    .replace(/^\ufeff/, '')
    .replace(/\r\n?/g, '\n')
    .replace(BROKEN_CELL, '"$1\\n$2"')
    .replace(FULL_WIDTH, (typed) => typed.normalize('NFKC'))
    .split('\n')
    .map((content, index) => ({ line: index + 1, text: content }))
    .filter(holdsSomething);

  const [first, last] = [lines.at(0), lines.at(-1)];
  if (first && last && OPENING_BRACE.test(first.text) && CLOSING_BRACE.test(last.text)) {
    first.text = first.text.replace(OPENING_BRACE, '');
    last.text = last.text.replace(CLOSING_BRACE, '');
  }
  const inner = lines.filter(holdsSomething);
  return inner.length === 1 ? [{ text: inner[0].text }] : inner;
}

function holdsSomething({ text }: Line): boolean {
  return !FILLERS.some((filler) => filler.test(text));
}
