import type { Leaf } from '../../src-shared/inspector/code';

/** Turning by the golden angle keeps the most frequent symbols, which meet most often, far apart in hue. */
const GOLDEN_ANGLE = 137.508;
const FIRST_HUE = 185;

/** A style that sets `--fill` and `--line` to a symbol's colours. Colour never stands without the label. */
export function symbolColours({ rank }: Leaf): Record<string, string> {
  const hue = Math.round((FIRST_HUE + rank * GOLDEN_ANGLE) % 360);
  return { '--fill': `oklch(var(--symbol-fill) ${hue})`, '--line': `oklch(var(--symbol-line) ${hue})` };
}
