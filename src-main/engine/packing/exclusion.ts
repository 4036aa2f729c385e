import { HufError } from '../../../src-shared/errors';
import { baseNameOf, comparableName } from '../../../src-shared/format/names';

/** Takes an entry's path in the archive. */
export type Exclusion = (path: string, isFolder: boolean) => boolean;

/**
 * As in `.gitignore`: a pattern without a `/` matches a name at any depth, and a trailing `/`
 * matches folders only. Any other is matched against the entry's path, with or without its top folder.
 */
export async function exclusionOf(patterns: readonly string[] = []): Promise<Exclusion> {
  if (patterns.length === 0) return () => false;
  const { default: picomatch } = await import('picomatch');
  const tests = patterns.map((pattern): Exclusion => {
    const foldersOnly = pattern.endsWith('/');
    const body = comparableName(pattern).replace(/\/+$/, '');
    const glob = body.replace(/^\.?\/+/, '');
    if (glob === '') {
      const message = `The exclude pattern "${pattern}" names nothing.`;
      throw new HufError({ code: 'bad-input', message, hint: 'Give a name or a pattern, such as *.log.' });
    }
    // Brackets and bars, common in file names, would otherwise be read as a regular expression's.
    const literal = glob.replace(/\\.|[()|]/gs, (found) => (found.length === 1 ? `\\${found}` : found));
    const matches = picomatch(literal, {
      dot: true,
      nonegate: true,
      noextglob: true,
      windows: false,
      flags: 's',
      posix: true,
    });
    const matchesPath = body.includes('/')
      ? (path: string): boolean =>
          matches(path) || (path.includes('/') && matches(path.slice(path.indexOf('/') + 1)))
      : (path: string): boolean => matches(baseNameOf(path));
    return (path, isFolder) => (isFolder || !foldersOnly) && matchesPath(path);
  });
  return (path, isFolder) => {
    const comparable = comparableName(path);
    return tests.some((test) => test(comparable, isFolder));
  };
}
