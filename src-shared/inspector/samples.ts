import { byFrequency, type Code } from './code';
import { spell } from './coding';

const SAMPLE_BYTES = 48;
const SAMPLE_SYMBOLS = 8;

/** The first stretch of plain text in a file's first bytes, or failing that its first printable characters. */
export function sampleOfBytes(head: Uint8Array): string {
  const text = new TextDecoder().decode(head);
  const stretch =
    /[^\p{C}\s\ufffd][^\p{C}\ufffd]{7,}/u.exec(text)?.[0] ?? text.replace(/[\p{C}\ufffd]/gu, '');
  return [...stretch].slice(0, SAMPLE_BYTES).join('');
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
