/**
 * The colours of savings. Lightness falls steadily from "saved nothing" to "saved everything", so the
 * order reads without any sense of hue. Growth is orange, which no kind of colour blindness mixes up
 * with the scale's blues.
 */

type Rgb = readonly [number, number, number];

/** Evenly spaced from 0% to 100%. */
const STOPS: readonly Rgb[] = [
  [240, 232, 200],
  [210, 231, 200],
  [164, 219, 196],
  [108, 196, 196],
  [62, 154, 192],
  [34, 80, 146],
];
const GROWTH: Rgb = [232, 128, 58];
const UNKNOWN: Rgb = [150, 153, 160];

/** A photo that is stored as it is gains a few bytes, which should not turn a whole album orange. */
const NOTABLE_GROWTH = 0.001;

/** Above this luminance black text has the better contrast, and below it white; either passes 4.5 to 1. */
const DARK_INK_LUMINANCE = 0.179;

const css = (rgb: Rgb): string => `rgb(${rgb.join(' ')})`;

export const GROWTH_COLOUR: string = css(GROWTH);
export const SAVINGS_GRADIENT: string = `linear-gradient(to right, ${STOPS.map(css).join(', ')})`;

export function isNotableGrowth(savings: number | undefined): boolean {
  return savings !== undefined && savings <= -NOTABLE_GROWTH;
}

function rgbOf(savings: number | undefined): Rgb {
  if (savings === undefined) return UNKNOWN;
  if (isNotableGrowth(savings)) return GROWTH;
  const position = Math.max(0, savings) * (STOPS.length - 1);
  const stop = Math.min(Math.floor(position), STOPS.length - 2);
  const mix = (channel: number): number =>
    Math.round(STOPS[stop][channel] + (STOPS[stop + 1][channel] - STOPS[stop][channel]) * (position - stop));
  return [mix(0), mix(1), mix(2)];
}

export function savingsColour(savings: number | undefined): string {
  return css(rgbOf(savings));
}

/** The colour for text on `savingsColour`. */
export function savingsInk(savings: number | undefined): string {
  const [red, green, blue] = rgbOf(savings).map((channel) => ((channel / 255 + 0.055) / 1.055) ** 2.4);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue > DARK_INK_LUMINANCE ? '#000' : '#fff';
}
