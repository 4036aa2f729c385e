import { byFrequency, type Code } from './code';
import { spell } from './coding';

const SAMPLE_CHARACTERS = 80;
const SAMPLE_SYMBOLS = 8;

export function sampleOfText(text: string): string {
  // A character is at most two UTF-16 units.
  return [...text.slice(0, 2 * SAMPLE_CHARACTERS)].slice(0, SAMPLE_CHARACTERS).join('');
}

/** The first stretch of plain text in a file's first bytes, or failing that its first printable characters. */
export function sampleOfBytes(head: Uint8Array): string {
  const text = new TextDecoder().decode(head);
  const stretch =
    /[^\p{C}\s\ufffd][^\p{C}\ufffd]{7,}/u.exec(text)?.[0] ?? text.replace(/[\p{C}\ufffd]/gu, '');
  return sampleOfText(stretch);
}

/** The most frequent symbols, once each. A text field cannot hold a carriage return. */
export function sampleOfTable(code: Code): string {
  const typable = code.leaves.filter(({ symbol }) => !symbol.includes('\r'));
  return spell(
    code,
    byFrequency(typable)
      .slice(0, SAMPLE_SYMBOLS)
      .sort((a, b) => a.id - b.id),
  );
}
