/** A block's description: the entries, or pieces of entries, that it holds, a column at a time. */
import { damaged, madeByNewerHuf } from '../errors';
import { LIMITS } from './limits';
import { nameFromBytes, nameToBytes } from './names';
import { checkEntryPath, checkPathLength } from './paths';
import { joinTime, MOST_MICROS, MOST_SECONDS, splitTime } from './times';
import { LONGEST_VARINT, VarintReader, VarintWriter } from './varints';

/** A `copy` is a file whose contents are those of an earlier file. */
const PIECE_TYPES = ['file', 'folder', 'symlink', 'hardlink', 'copy'] as const;
export type PieceType = (typeof PIECE_TYPES)[number];

const TYPE_MASK = 0x0f;
const CONTINUED = 0x10;
const UNFINISHED = 0x20;
const CHANGED = 0x40;
const INCOMPLETE = 0x80;
const KNOWN_BITS = 0xff;
export const MODE_BITS = 0o7777;

const NUMBERS_PER_PIECE = 7;
/** The most that a piece adds to a description, apart from the bytes of its path and target. */
export const MOST_PIECE_BYTES: number = NUMBERS_PER_PIECE * LONGEST_VARINT + 2;

/** What one block holds of one entry. Only a file can be more than one piece. */
export interface Piece {
  path: string;
  type: PieceType;
  mode: number;
  mtimeMs: number;
  /** Of a link or a copy; otherwise empty. */
  target: string;
  /** Where in the file this piece starts. */
  offset: number;
  length: number;
  packedBytes: number;
  /** The file goes on in the next block. */
  unfinished: boolean;
  changed: boolean;
  /** The file ends here only because the rest of it could not be read. */
  incomplete: boolean;
}

function hasTarget({ type }: Piece): boolean {
  return type !== 'file' && type !== 'folder';
}

export function encodeDescription(pieces: readonly Piece[]): Uint8Array {
  const numbers = new VarintWriter(1 + pieces.length * NUMBERS_PER_PIECE);
  const files = pieces.filter((piece) => piece.type === 'file');
  const times = pieces.map((piece) => splitTime(piece.mtimeMs));
  numbers.unsigned(pieces.length);
  for (const { type, offset, unfinished, changed, incomplete } of pieces) {
    const flags =
      (offset > 0 ? CONTINUED : 0) |
      (unfinished ? UNFINISHED : 0) |
      (changed ? CHANGED : 0) |
      (incomplete ? INCOMPLETE : 0);
    numbers.unsigned(PIECE_TYPES.indexOf(type) | flags);
  }
  for (const piece of pieces) numbers.unsigned(piece.mode);
  times.forEach((time, index) => numbers.signed(time.seconds - (times[index - 1]?.seconds ?? 0)));
  times.forEach((time, index) => numbers.signed(time.micros - (times[index - 1]?.micros ?? 0)));
  for (const file of files) numbers.unsigned(file.length);
  for (const file of files) numbers.unsigned(file.packedBytes);
  for (const file of files) if (file.offset > 0) numbers.unsigned(file.offset);

  const head = numbers.written();
  const names = nameToBytes(
    pieces
      .map((piece) => (hasTarget(piece) ? `${piece.path}\0${piece.target}\0` : `${piece.path}\0`))
      .join(''),
  );
  const description = new Uint8Array(head.length + names.length);
  description.set(head);
  description.set(names, head.length);
  return description;
}

export function decodeDescription(description: Uint8Array): Piece[] {
  const numbers = new VarintReader(description);
  const pieces = readKinds(numbers);
  for (const piece of pieces) piece.mode = numbers.unsigned(MODE_BITS);
  readTimes(numbers, pieces);
  const files = pieces.filter((piece) => piece.type === 'file');
  for (const file of files) file.length = numbers.unsigned(LIMITS.blockBytes);
  for (const file of files) file.packedBytes = numbers.unsigned(LIMITS.blockBytes);
  if (pieces[0].offset > 0) {
    pieces[0].offset = numbers.unsigned(Number.MAX_SAFE_INTEGER - LIMITS.blockBytes);
    if (pieces[0].offset === 0) throw damaged('a file is continued from its start');
  }
  readNames(numbers.rest(), pieces);
  return pieces;
}

/** A continued piece comes back with an `offset` of one, until its real offset is read. */
function readKinds(numbers: VarintReader): Piece[] {
  const count = numbers.unsigned(LIMITS.piecesPerBlock);
  if (count === 0) throw damaged('a block describes no entry');
  const pieces: Piece[] = [];
  for (let index = 0; index < count; index++) {
    const kind = numbers.unsigned();
    if (kind > KNOWN_BITS) throw madeByNewerHuf('unknown entry flags');
    if ((kind & TYPE_MASK) >= PIECE_TYPES.length) throw madeByNewerHuf(`entry type ${kind & TYPE_MASK}`);
    const type = PIECE_TYPES[kind & TYPE_MASK];
    const allowed =
      CHANGED | INCOMPLETE | (index === 0 ? CONTINUED : 0) | (index === count - 1 ? UNFINISHED : 0);
    if (kind & ~TYPE_MASK & ~(type === 'file' ? allowed : 0)) throw damaged('an entry has impossible flags');
    pieces.push({
      path: '',
      type,
      mode: 0,
      mtimeMs: NaN,
      target: '',
      offset: kind & CONTINUED ? 1 : 0,
      length: 0,
      packedBytes: 0,
      unfinished: (kind & UNFINISHED) !== 0,
      changed: (kind & CHANGED) !== 0,
      incomplete: (kind & INCOMPLETE) !== 0,
    });
  }
  return pieces;
}

function readTimes(numbers: VarintReader, pieces: Piece[]): void {
  let seconds = 0;
  const allSeconds = pieces.map(() => (seconds += numbers.signed()));
  let micros = 0;
  pieces.forEach((piece, index) => {
    micros += numbers.signed();
    if (Math.abs(allSeconds[index]) > MOST_SECONDS || micros < 0 || micros > MOST_MICROS) {
      throw damaged('an entry has an impossible time');
    }
    piece.mtimeMs = joinTime(allSeconds[index], micros);
  });
}

function readNames(bytes: Uint8Array, pieces: Piece[]): void {
  const text = nameFromBytes(bytes);
  let at = 0;
  const next = (): string => {
    const end = text.indexOf('\0', at);
    if (end < 0) throw damaged('an entry has no name');
    const name = text.slice(at, end);
    at = end + 1;
    return name;
  };
  for (const piece of pieces) {
    piece.path = next();
    checkEntryPath(piece.path);
    if (!hasTarget(piece)) continue;
    piece.target = next();
    if (piece.type !== 'symlink') checkEntryPath(piece.target);
    else if (piece.target === '') throw damaged('a link has no target');
    else checkPathLength(piece.target);
  }
  if (at !== text.length) throw damaged('a block has more names than entries');
}
