import { HufError } from '../../src-shared/errors';

/** The folders that the user has chosen in a dialog. The page may name no other as a destination. */
export class Destinations {
  /** `null` is beside the source. */
  private readonly chosen: Set<string | null>;

  constructor(remembered: string | null) {
    this.chosen = new Set([null, remembered]);
  }

  allow(folders: string[]): void {
    for (const folder of folders) this.chosen.add(folder);
  }

  check(destination: string | null): void {
    if (this.chosen.has(destination)) return;
    throw new HufError({
      code: 'bad-input',
      message: 'That destination was not chosen in a dialog.',
      hint: 'Choose the folder again.',
    });
  }
}
