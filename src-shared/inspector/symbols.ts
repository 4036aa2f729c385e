/** A file's symbols are bytes, each held as the character of the same number. All others are text. */
export type Alphabet = 'bytes' | 'text';

export interface Frequency {
  symbol: string;
  /** A whole number above zero. */
  count: number;
}

/** What the inspector works on, whichever source it came from. */
export interface Frequencies {
  alphabet: Alphabet;
  /** In the order that breaks ties: by byte or code point, or as a table lists them. */
  symbols: Frequency[];
}

const KNOWN_BLANKS = new Map<string, { label: string; name: string }>([
  [' ', { label: '␣', name: 'space' }],
  ['\n', { label: '\\n', name: 'new line' }],
  ['\r', { label: '\\r', name: 'carriage return' }],
  ['\t', { label: '\\t', name: 'tab' }],
  ['\0', { label: '\\0', name: 'null' }],
]);

/** What draws nothing, and the sign for a space, which would otherwise pass for one. */
const INVISIBLE = /[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}\u2800␣]/gu;
const LONE_MARK = /^\p{M}$/u;
const LAST_PRINTABLE_BYTE = 0x7e;

function hex(character: string, digits: number): string {
  return (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(digits, '0');
}

/** A short form that always shows, and is safe in a terminal: `a`, `␣`, `\n`, `0xFF`, `U+200B`. */
export function symbolLabel(symbol: string, alphabet: Alphabet): string {
  const known = KNOWN_BLANKS.get(symbol);
  if (known) return known.label;
  if (alphabet === 'bytes') {
    return symbol < ' ' || symbol.charCodeAt(0) > LAST_PRINTABLE_BYTE ? `0x${hex(symbol, 2)}` : symbol;
  }
  const label = symbol.replace(INVISIBLE, (blank) => KNOWN_BLANKS.get(blank)?.label ?? `U+${hex(blank, 4)}`);
  return LONE_MARK.test(label) ? `◌${label}` : label;
}

/** The symbol as a sentence names it: `"a"`, `space`, `0xFF`. */
export function symbolName(symbol: string, alphabet: Alphabet): string {
  const label = symbolLabel(symbol, alphabet);
  const isPlain = label === symbol || (symbol.trim() === symbol && label === symbol.replaceAll(' ', '␣'));
  if (!isPlain) return KNOWN_BLANKS.get(symbol)?.name ?? label;
  return symbol.includes('"') ? `'${symbol}'` : `"${symbol}"`;
}

/** `counts[byte]` is how often that byte occurs. */
export function byteFrequencies(counts: readonly number[]): Frequencies {
  const symbols = counts.map((count, byte) => ({ symbol: String.fromCharCode(byte), count }));
  return { alphabet: 'bytes', symbols: symbols.filter(({ count }) => count > 0) };
}

/** Counts Unicode code points, so an emoji is one symbol and not two halves. */
export function textFrequencies(text: string): Frequencies {
  const counts = new Map<number, number>();
  for (const character of text) {
    const point = character.codePointAt(0) ?? 0;
    counts.set(point, (counts.get(point) ?? 0) + 1);
  }
  const symbols = [...counts]
    .sort(([a], [b]) => a - b)
    .map(([point, count]) => ({ symbol: String.fromCodePoint(point), count }));
  return { alphabet: 'text', symbols };
}

/** Roughly how many fixed-width cells a label fills: East Asian characters and emoji take two. */
export function labelWidth(label: string): number {
  const wide =
    /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{20000}-\u{3ffff}]|\p{Emoji_Presentation}/u;
  let width = 0;
  for (const character of label) width += wide.test(character) ? 2 : LONE_MARK.test(character) ? 0 : 1;
  return width;
}
