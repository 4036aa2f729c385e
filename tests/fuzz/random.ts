/** Chance that depends on nothing but the run's seed and the case's number. */
export class Random {
  private state: number;

  constructor(seed: number, caseNumber: number) {
    this.state = seed;
    this.state = this.next() ^ caseNumber;
    this.state = this.next();
  }

  /** From 0 up to, but without, `bound`. */
  below(bound: number) {
    return Math.floor((this.next() / 2 ** 32) * bound);
  }

  /** Like `below`, but every order of magnitude is as likely as any other. */
  scaled(bound: number) {
    return Math.floor((bound + 1) ** (this.next() / 2 ** 32)) - 1;
  }

  oneIn(cases: number) {
    return this.below(cases) === 0;
  }

  pick<T>(choices: readonly T[]) {
    return choices[this.below(choices.length)];
  }

  /** Calls one of the functions. */
  either<T>(...choices: (() => T)[]) {
    return this.pick(choices)();
  }

  bytes(length: number) {
    const bytes = Buffer.alloc(length);
    for (let at = 0; at < length; at++) bytes[at] = this.next();
    return bytes;
  }

  /** A counter, put through MurmurHash3's finishing mix. */
  private next() {
    let mixed = (this.state = (this.state + 0x9e3779b9) | 0);
    mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return (mixed ^ (mixed >>> 16)) >>> 0;
  }
}
