/** ISO 8601 in UTC, to the millisecond. An archive can hold a time beyond any date; that gives undefined. */
export function isoTime(mtimeMs: number): string | undefined {
  const date = new Date(Math.floor(mtimeMs));
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString();
}

/** `0644`. */
export function octalMode(mode: number): string {
  return mode.toString(8).padStart(4, '0');
}
