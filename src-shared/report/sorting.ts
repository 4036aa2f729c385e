/**
 * Stable sorts for long lists, over typed arrays. The built-in sort spends most of its time calling
 * the comparison, and the garbage collector as much again on keys that live until the sort ends.
 */

/** Shorter lists do not repay the clearing of a radix sort's counts. */
const RADIX_SORT_FROM = 4000;
const DIGIT_VALUES = 1 << 16;
const DIGITS = 4;
const SIGN_BIT = 0x8000;

/** Takes a sort key one 16-bit unit at a time, so that no string has to be built for it. */
export interface KeyWriter {
  write(unit: number): void;
}

/** Sorts by keys of units. One sorter serves many lists with the same memory. */
export class KeySorter implements KeyWriter {
  private units: Uint16Array = new Uint16Array(1024);
  private length: number = 0;

  write(unit: number): void {
    if (this.length === this.units.length) {
      const filled = this.units;
      this.units = new Uint16Array(2 * filled.length);
      this.units.set(filled);
    }
    this.units[this.length++] = unit;
  }

  /** A sorted copy. No key may hold two zeros together, or end with one. */
  sort<Item>(items: readonly Item[], writeKey: (item: Item, key: KeyWriter) => void): Item[] {
    this.length = 0;
    const starts = items.map((item, index) => {
      const start = this.length;
      writeKey(item, this);
      // With two zeros and the index after it, no key equals or starts another.
      this.write(0);
      this.write(0);
      this.write(index >> 16);
      this.write(index);
      return start;
    });
    const order = items.map((_, index) => index);
    orderByUnits(order, starts, this.units);
    return order.map((index) => items[index]);
  }
}

/** Three-way radix quicksort: splits a run by one code unit, and goes deeper only among the equal ones. */
function orderByUnits(order: number[], starts: number[], units: Uint16Array): void {
  const swap = (a: number, b: number): void => {
    const held = order[a];
    order[a] = order[b];
    order[b] = held;
  };
  const runs = [{ from: 0, to: order.length, depth: 0 }];
  for (let run = runs.pop(); run; run = runs.pop()) {
    for (let { from, to, depth } = run; to - from > 1; depth++) {
      // A random pivot cannot be foreseen by crafted names, and the order does not depend on it.
      const pivot = units[starts[order[from + Math.floor(Math.random() * (to - from))]] + depth];
      let below = from;
      let above = to;
      for (let at = from; at < above;) {
        const unit = units[starts[order[at]] + depth];
        if (unit < pivot) swap(below++, at++);
        else if (unit > pivot) swap(--above, at);
        else at++;
      }
      if (below - from > 1) runs.push({ from, to: below, depth });
      if (to - above > 1) runs.push({ from: above, to, depth });
      from = below;
      to = above;
    }
  }
}

/** A copy in ascending order of the values, none of which may be NaN. */
export function sortByNumber<Item>(items: readonly Item[], valueOf: (item: Item) => number): Item[] {
  if (items.length < RADIX_SORT_FROM) return items.slice().sort((a, b) => valueOf(a) - valueOf(b) || 0);

  const digits = new Uint16Array(items.length * DIGITS);
  const bits = new DataView(new ArrayBuffer(8));
  items.forEach((item, index) => {
    // Adding zero makes -0 into 0. Doubles then order as their bits do, once the sign bit of a
    // positive one is flipped, and every bit of a negative one.
    const value = valueOf(item) + 0;
    bits.setFloat64(0, value, true);
    for (let place = 0; place < DIGITS; place++) {
      const flip = value < 0 ? DIGIT_VALUES - 1 : place === DIGITS - 1 ? SIGN_BIT : 0;
      digits[place * items.length + index] = bits.getUint16(2 * place, true) ^ flip;
    }
  });

  let order: Uint32Array = new Uint32Array(items.length).map((_, index) => index);
  for (let place = 0; place < DIGITS; place++) {
    order = orderByDigit(order, digits.subarray(place * items.length, (place + 1) * items.length));
  }
  return items.map((_, position) => items[order[position]]);
}

function orderByDigit(order: Uint32Array, digits: Uint16Array): Uint32Array {
  const starts = new Uint32Array(DIGIT_VALUES + 1);
  for (let index = 0; index < digits.length; index++) starts[digits[index] + 1]++;
  for (let digit = 1; digit < DIGIT_VALUES; digit++) starts[digit] += starts[digit - 1];
  const next = new Uint32Array(order.length);
  for (let at = 0; at < order.length; at++) next[starts[digits[order[at]]]++] = order[at];
  return next;
}
