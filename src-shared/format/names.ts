/**
 * Names are bytes in an archive and strings in the program. A byte that is no part of valid UTF-8
 * becomes the lone surrogate U+DC00 + byte, which no valid text contains, so the mapping is exact
 * in both directions.
 */

const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /[\udc80-\udcff]/u;
const ESCAPED_BYTES = /([\udc80-\udcff])/u;
const LONGEST_SEQUENCE = 4;

/** Controls, line and paragraph separators, the marks that reorder text, and lone surrogates. */
const UNPRINTABLE = /[\p{Cc}\u2028-\u202e\u2066-\u2069\p{Cs}]/gu;

const encoder = new TextEncoder();
const strictDecoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const lenientDecoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Whether the name holds bytes that are not UTF-8. */
export function hasRawBytes(name: string): boolean {
  return ESCAPED_BYTE.test(name);
}

/** The most bytes that a name can take: a UTF-16 unit is at most three bytes of UTF-8. */
export function mostNameBytes(name: string): number {
  return name.length * 3;
}

export function nameToBytes(name: string): Uint8Array {
  if (!hasRawBytes(name)) return encoder.encode(name);
  const bytes = new Uint8Array(mostNameBytes(name));
  let length = 0;
  name.split(ESCAPED_BYTES).forEach((part, index) => {
    if (index % 2 === 1) bytes[length++] = part.charCodeAt(0) - ESCAPE_BASE;
    else length += encoder.encodeInto(part, bytes.subarray(length)).written;
  });
  return bytes.subarray(0, length);
}

export function nameFromBytes(bytes: Uint8Array): string {
  try {
    return strictDecoder.decode(bytes);
  } catch {
    return decodeWithEscapes(bytes);
  }
}

function decodeWithEscapes(bytes: Uint8Array): string {
  const parts: string[] = [];
  let runStart = 0;
  for (let at = 0; at < bytes.length;) {
    const length = sequenceLength(bytes, at);
    if (length > 0) {
      at += length;
      continue;
    }
    if (at > runStart) parts.push(lenientDecoder.decode(bytes.subarray(runStart, at)));
    parts.push(String.fromCharCode(ESCAPE_BASE + bytes[at]));
    runStart = ++at;
  }
  parts.push(lenientDecoder.decode(bytes.subarray(runStart)));
  return parts.join('');
}

/** The length of the well-formed UTF-8 sequence at `at`, or zero. */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : LONGEST_SEQUENCE;
  if (at + length > bytes.length) return 0;
  // The second byte's range shuts out overlong forms, surrogates and values past U+10FFFF.
  const lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (bytes[at + 1] < lowest || bytes[at + 1] > highest) return 0;
  for (let next = 2; next < length; next++) if ((bytes[at + next] & 0xc0) !== 0x80) return 0;
  return length;
}

/** A name made safe to show anywhere: raw bytes and invisible controls are spelled out, as `\xFF`. */
export function displayName(name: string): string {
  return name.replace(UNPRINTABLE, (character) => {
    const code = character.charCodeAt(0) - (hasRawBytes(character) ? ESCAPE_BASE : 0);
    const hex = code.toString(16).toUpperCase();
    return code < 0x100 ? `\\x${hex.padStart(2, '0')}` : `\\u${hex}`;
  });
}

/** The form under which search and selection compare names: composed and decomposed letters are one. */
export function comparableName(name: string): string {
  return name.normalize('NFC');
}

/** The folder that an entry lies in; empty for a top entry. */
export function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function baseNameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** Lower case and without the dot; empty for `Makefile` and `.gitignore`. */
export function extensionOf(path: string): string {
  const dot = path.lastIndexOf('.');
  return dot > path.lastIndexOf('/') + 1 ? path.slice(dot + 1).toLowerCase() : '';
}
