/** Stable sorts for long lists. They avoid a comparison function, whose calls are most of a sort's time. */

/** Sorts before any continuation of a key, given that no key holds two NULs together or ends with one. */
const KEY_END = '\0\0';

/** Shorter lists do not repay the clearing of a radix sort's counts. */
const RADIX_SORT_FROM = 4000;
const DIGIT_VALUES = 1 << 16;
const DIGITS = 4;
const SIGN_BIT = 0x8000;

/** A copy in the order of the keys' code units. Each key carries its item's index through the built-in sort. */
export function sortByText<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  const keys = items.map(
    (item, index) =>
      keyOf(item) + KEY_END + String.fromCharCode(index >> 16, (index >> 8) & 0xff, index & 0xff),
  );
  return keys.sort().map((key) => {
    const end = key.length;
    return items[(key.charCodeAt(end - 3) << 16) | (key.charCodeAt(end - 2) << 8) | key.charCodeAt(end - 1)];
  });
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
