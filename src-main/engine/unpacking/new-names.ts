import { baseNameOf, parentOf } from '../../../src-shared/format/names';
import type { ReportEntry } from '../../../src-shared/report/report';
import type { Pacer } from '../control';
import { firstFree, legalName, nameKey, type NameRules } from '../naming';

/** New names for the entries whose own are illegal here, or fold into an earlier one's. */
export async function chooseNames(
  entries: readonly ReportEntry[],
  rules: NameRules,
  pacer: Pacer,
): Promise<Map<ReportEntry, string>> {
  const newNames = new Map<ReportEntry, string>();
  const taken = new Set<string>();
  const keyOf = (entry: ReportEntry, name: string): string =>
    `${parentOf(entry.path)}/${nameKey(name, rules)}`;
  const isLegal = (name: string): boolean => legalName(name, rules.platform) === name;

  let needed = rules.folds;
  if (!needed) await pacer.eachInMemory(entries, (entry) => (needed ||= !isLegal(baseNameOf(entry.path))));
  if (!needed) return newNames;

  // Names that need no change are claimed first, so that a new name never displaces one of them.
  const displaced: ReportEntry[] = [];
  await pacer.eachInMemory(entries, (entry) => {
    const name = baseNameOf(entry.path);
    if (!isLegal(name) || taken.size === taken.add(keyOf(entry, name)).size) displaced.push(entry);
  });
  const tried = new Map<string, number>();
  await pacer.each(displaced, (entry) => {
    const legal = legalName(baseNameOf(entry.path), rules.platform);
    // Counting on from the last number keeps thousands of clashing names from taking quadratic time.
    let tries = tried.get(keyOf(entry, legal)) ?? 0;
    const isTaken = (name: string): boolean => {
      tries++;
      return taken.has(keyOf(entry, name));
    };
    const name = firstFree(legal, entry.type === 'folder', isTaken, tries + 1);
    tried.set(keyOf(entry, legal), tries);
    taken.add(keyOf(entry, name));
    newNames.set(entry, name);
  });
  return newNames;
}
