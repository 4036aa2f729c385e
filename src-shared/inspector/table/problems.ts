import { HufError } from '../../errors';
import { displayName } from '../../format/names';

const LONGEST_QUOTE = 40;

/** The user's own words, short enough for a message and safe in a terminal. */
export function quote(text: string): string {
  const characters = [...text];
  const shown = characters.length > LONGEST_QUOTE ? `${characters.slice(0, LONGEST_QUOTE).join('')}…` : text;
  return `"${displayName(shown)}"`;
}

/** A table of one line has no line numbers. */
export function onLine(line: number | undefined, message: string): string {
  return line === undefined ? message : `Line ${line}: ${message[0].toLowerCase()}${message.slice(1)}`;
}

export function tableProblem(line: number | undefined, message: string, hint: string): HufError {
  return new HufError({ code: 'bad-input', message: onLine(line, message), hint });
}

/** A count such as `1,234`, which the caller can settle by saying which `Reading` is meant. */
export class AmbiguousCount extends HufError {
  /** As it was written. */
  readonly count: string;

  constructor(count: string, message: string, hint: string) {
    super({ code: 'bad-input', message, hint });
    this.count = count;
  }
}
