import type { ReportEntry } from './report';
import { sortByText } from './sorting';

/** Some hundred kilobytes of text in any export. */
const BATCH_ENTRIES = 1000;

/** A sorted copy, the same in every locale, in which a folder is followed at once by all that it holds. */
export function inPathOrder(entries: readonly ReportEntry[]): ReportEntry[] {
  // No name holds NUL, and it sorts before every character that one can hold.
  return sortByText(entries, (entry) => entry.path.replaceAll('/', '\0'));
}

export function* inBatches<Item>(items: readonly Item[]): Generator<Item[]> {
  for (let start = 0; start < items.length; start += BATCH_ENTRIES) {
    yield items.slice(start, start + BATCH_ENTRIES);
  }
}
