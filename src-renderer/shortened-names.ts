/** Long names give way in the middle, since their ends hold the number and extension that tell them apart. */

const END_LETTERS = 10;
const ALWAYS_FITS = 24;
const LONGEST_IN_A_SENTENCE = 56;

const segmenter = new Intl.Segmenter();

function lettersOf(name: string): string[] {
  return Array.from(segmenter.segment(name), ({ segment }) => segment);
}

/** For a row, where `start` is cut to fit and `end` is kept. */
export function splitName(name: string): { start: string; end: string } {
  if (name.length <= ALWAYS_FITS) return { start: name, end: '' };
  const letters = lettersOf(name);
  return { start: letters.slice(0, -END_LETTERS).join(''), end: letters.slice(-END_LETTERS).join('') };
}

/** For a title or a sentence. */
export function shortened(name: string): string {
  const letters = lettersOf(name);
  const cut = letters.length - LONGEST_IN_A_SENTENCE;
  if (cut > 0) letters.splice(LONGEST_IN_A_SENTENCE - 2 * END_LETTERS, cut + 1, '…');
  return letters.join('');
}
