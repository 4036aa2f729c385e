/** Sound lists of entries, and the lies that can be told about them. */
import type { Piece } from '../../../src-shared/format/description';
import type { Random } from '../random';
import { mutateNumber } from './mutations';
import type { Coded } from './samples';

/** The first three stand in the destination already. */
const NAMES = [
  'link',
  'taken',
  'folder',
  'a',
  'A',
  'b.txt',
  'é',
  'e\u0301',
  '\udcff',
  'aux',
  'c:',
  '..\\d',
  '...',
];

/** However these are joined, they stay within the fuzzer's own scratch folder. */
const LINK_TARGETS = ['../outside', '../outside/secret', '../../outside', '..', '.', 'a', 'link', '\udc80'];
const BAD_PATHS = [
  '',
  '.',
  '..',
  '../outside/new',
  '../outside/secret',
  'a/../../new',
  'link/secret',
  'a//b',
  'a/',
];
const LONG_PATHS = [255, 256, 4096, 4097].map((length) => 'n'.repeat(length));
const DEEP_PATHS = [512, 513].map((depth) => Array(depth).fill('d').join('/'));

const TYPES = ['file', 'folder', 'symlink', 'hardlink', 'copy'] as const;
const MODES = [0o644, 0o755, 0o600, 0, 0o7777];
const TIMES = [0, -1, -1.5e12, 1.7e12 + 0.25, 4e12, 8.64e15, -8.64e15];

/** Cuts `total` into `count` shares, some of which may be empty. */
function shareOut(random: Random, total: number, count: number) {
  const ends = Array.from({ length: count - 1 }, () => random.below(total + 1)).sort((a, b) => a - b);
  return [...ends, total].map((end, at) => end - (ends[at - 1] ?? 0));
}

function newEntry(random: Random, earlier: Piece[], wanted: Piece['type']): Piece {
  const pathsOf = (...types: string[]) =>
    earlier.filter(({ type }) => types.includes(type)).map(({ path }) => path);
  const folders = ['', ...pathsOf('folder').map((folder) => `${folder}/`)];
  let path = (random.oneIn(2) ? folders.at(-1) : random.pick(folders)) + random.pick(NAMES);
  while (earlier.some((piece) => piece.path === path)) path += '+';
  const targets = {
    file: [''],
    folder: [''],
    symlink: LINK_TARGETS,
    hardlink: pathsOf('file', 'copy'),
    copy: pathsOf('file'),
  };
  const type = targets[wanted].length > 0 ? wanted : 'folder';
  const details = {
    mode: random.pick(MODES),
    mtimeMs: random.pick(TIMES),
    target: random.pick(targets[type]),
  };
  const changed = type === 'file' && random.oneIn(10);
  return {
    path,
    type,
    ...details,
    offset: 0,
    length: 0,
    packedBytes: 0,
    unfinished: false,
    changed,
    incomplete: type === 'file' && random.oneIn(20),
  };
}

/** The pieces of a sound archive whose blocks have these contents. */
export function soundPieces(random: Random, blocks: Coded[]) {
  const all: Piece[] = [];
  return blocks.map(({ decoded, payload }, at) => {
    const start = all.length;
    const last = all.at(-1);
    if (last?.unfinished) all.push({ ...last, offset: last.offset + last.length, unfinished: false });
    for (let more = random.below(5); more > 0; more--) all.push(newEntry(random, all, random.pick(TYPES)));
    if (!all.slice(start).some(({ type }) => type === 'file')) all.push(newEntry(random, all, 'file'));

    const pieces = all.slice(start);
    const files = pieces.filter(({ type }) => type === 'file');
    shareOut(random, decoded.length, files.length).forEach((share, file) => (files[file].length = share));
    shareOut(random, payload.length, files.length).forEach(
      (share, file) => (files[file].packedBytes = share),
    );
    const end = pieces.at(-1)!;
    end.unfinished = at < blocks.length - 1 && end.offset + end.length > 0 && random.oneIn(2);
    return pieces;
  });
}

export function tellLie(random: Random, blocks: Piece[][]) {
  const pieces = random.pick(blocks);
  const piece = random.pick(pieces);
  const other = random.pick(blocks.flat());
  const number = random.pick(['mode', 'offset', 'length', 'packedBytes'] as const);
  const name = random.pick(['path', 'target'] as const);
  random.either<unknown>(
    () => (piece[number] = mutateNumber(random, piece[number])),
    () => (piece[name] = random.pick([...BAD_PATHS, ...LONG_PATHS, ...DEEP_PATHS])),
    () => (piece[name] = other.path),
    () => (piece.path = `${other.path}/${random.pick(['secret', ...NAMES])}`),
    () =>
      Object.assign(piece, { type: random.pick(TYPES), target: random.pick([other.path, ...LINK_TARGETS]) }),
    () => (piece.unfinished = !piece.unfinished),
    () => (piece.changed = !piece.changed),
    () => (piece.incomplete = !piece.incomplete),
    () => pieces.splice(random.below(pieces.length + 1), 0, { ...other, length: 0, packedBytes: 0 }),
    () => pieces.reverse(),
  );
}
