import type { KeyWriter } from './sorting';

const ASCII = /^[ -~]*$/;
const ZERO = 0x30;
const NINE = 0x39;

/**
 * Orders as a file manager does: case ignored, `é` beside `e`, and 9 before 10, by putting each
 * number's length before it. It is the same in every locale, and several times as fast as a collator.
 */
export function writeNameKey(name: string, key: KeyWriter): void {
  const letters = (ASCII.test(name) ? name : name.normalize('NFD')).toLowerCase();
  let isExact = letters === name;
  for (let at = 0; at < letters.length;) {
    if (!isDigit(letters, at)) {
      key.write(letters.charCodeAt(at++));
      continue;
    }
    for (; letters.charCodeAt(at) === ZERO && isDigit(letters, at + 1); at++) isExact = false;
    let end = at + 1;
    while (isDigit(letters, end)) end++;
    key.write(ZERO);
    key.write(end - at);
    while (at < end) key.write(letters.charCodeAt(at++));
  }
  if (isExact) return;
  // The name itself settles ties, so that the order never depends on that of the entries.
  key.write(0);
  for (let at = 0; at < name.length; at++) key.write(name.charCodeAt(at));
}

function isDigit(text: string, at: number): boolean {
  const unit = at < text.length ? text.charCodeAt(at) : 0;
  return unit >= ZERO && unit <= NINE;
}
