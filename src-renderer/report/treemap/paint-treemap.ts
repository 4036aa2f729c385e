import { formatBytes, formatCount } from '../../../src-shared/quantities';
import { formatSavings } from '../../../src-shared/report/savings';
import { savingsColour, savingsInk } from '../../../src-shared/report/savings-scale';
import { savingsOfTotals, type Measure } from '../../../src-shared/report/totals';
import { tileLabel, TITLE_HEIGHT, type Tile } from '../../../src-shared/report/treemap';
import type { Size } from '../../element-size';

export interface Scene {
  size: Size;
  tiles: readonly Tile[];
  measure: Measure;
  selected: readonly Tile[];
  /** By node id: what a search found, and the folders above it. Everything else fades. */
  found: Uint8Array | undefined;
}

interface Theme {
  font: string;
  text: string;
  surface: string;
  danger: string;
}

type Context = CanvasRenderingContext2D;

const FONT_SIZE = 11;
const LINE_HEIGHT = 14;
const LABEL_INSET = 5;
const SMALLEST_LABEL_WIDTH = 40;
const FRAME_OPACITY = 0.06;
const FADED_OPACITY = 0.16;
const HATCH_SPACING = 7;

export function paintTreemap(
  canvas: HTMLCanvasElement,
  { size, tiles, measure, selected, found }: Scene,
): void {
  const context = canvas.getContext('2d');
  if (!context) return;
  canvas.width = Math.round(size.width * devicePixelRatio);
  canvas.height = Math.round(size.height * devicePixelRatio);
  context.scale(devicePixelRatio, devicePixelRatio);
  const theme = themeOf(canvas);

  for (const tile of tiles) {
    const isFaded = found !== undefined && !found[tile.node.id];
    if (tile.kind === 'frame') paintFrame(context, tile, theme, isFaded);
    else paintSolid(context, tile, theme, isFaded, measure);
  }
  context.globalAlpha = 1;
  for (const tile of selected) outline(context, tile, theme);
}

function themeOf(canvas: HTMLCanvasElement): Theme {
  const style = getComputedStyle(canvas);
  const token = (name: string): string => style.getPropertyValue(name);
  return {
    font: style.fontFamily,
    text: token('--text'),
    surface: token('--surface'),
    danger: token('--danger'),
  };
}

/** A tile leaves its last pixel each way unpainted, as the gap to its neighbours. */
function fillTile(context: Context, { x, y, width, height }: Tile, colour: string): void {
  context.fillStyle = colour;
  context.beginPath();
  context.roundRect(
    x,
    y,
    Math.max(1, width - 1),
    Math.max(1, height - 1),
    Math.min(width, height) > 12 ? 2 : 0,
  );
  context.fill();
}

function paintFrame(context: Context, tile: Tile, theme: Theme, isFaded: boolean): void {
  context.globalAlpha = FRAME_OPACITY;
  fillTile(context, tile, theme.text);
  if (!tile.titled) return;
  context.globalAlpha = isFaded ? 0.4 : 1;
  context.font = `600 ${FONT_SIZE}px ${theme.font}`;
  writeLine(context, tile, 0, tileLabel(tile));
}

function paintSolid(context: Context, tile: Tile, theme: Theme, isFaded: boolean, measure: Measure): void {
  const savings = savingsOfTotals(tile);
  const isDamaged = tile.damagedFiles > 0;
  context.globalAlpha = isFaded ? FADED_OPACITY : 1;
  if (isDamaged) hatch(context, tile, theme.danger);
  else fillTile(context, tile, savingsColour(savings));
  if (isFaded || tile.width < SMALLEST_LABEL_WIDTH || tile.height < TITLE_HEIGHT) return;

  context.fillStyle = isDamaged ? theme.text : savingsInk(savings);
  context.font = `500 ${FONT_SIZE}px ${theme.font}`;
  writeLine(context, tile, 0, tileLabel(tile));
  if (tile.height < TITLE_HEIGHT + LINE_HEIGHT + 2) return;
  context.font = `${FONT_SIZE}px ${theme.font}`;
  const amount = formatBytes(tile[measure]);
  // A figure that is cut short would mislead, so it is shown whole or not at all.
  const figures = [`${amount} · ${isDamaged ? damageWords(tile) : formatSavings(savings)}`, amount];
  writeLine(context, tile, 1, figures.find((text) => fits(context, tile, text)) ?? '');
}

function damageWords({ files, damagedFiles }: Tile): string {
  return damagedFiles === files ? 'damaged' : `${formatCount(damagedFiles)} damaged`;
}

function hatch(context: Context, tile: Tile, colour: string): void {
  const { x, y, width, height } = tile;
  context.save();
  context.globalAlpha *= 0.22;
  fillTile(context, tile, colour);
  context.clip();
  context.beginPath();
  for (let offset = 0; offset < width + height; offset += HATCH_SPACING) {
    context.moveTo(x + offset, y);
    context.lineTo(x + offset - height, y + height);
  }
  context.globalAlpha *= 2;
  context.strokeStyle = colour;
  context.stroke();
  context.restore();
}

function fits(context: Context, tile: Tile, text: string): boolean {
  return context.measureText(text).width <= tile.width - 2 * LABEL_INSET;
}

function writeLine(context: Context, tile: Tile, line: number, text: string): void {
  let shown = text;
  if (!fits(context, tile, text)) {
    const characters = Array.from(text);
    const cut = (length: number): string => `${characters.slice(0, length).join('')}…`;
    let [fitting, tooLong] = [0, characters.length];
    while (tooLong - fitting > 1) {
      const middle = (fitting + tooLong) >> 1;
      if (fits(context, tile, cut(middle))) fitting = middle;
      else tooLong = middle;
    }
    shown = cut(fitting);
  }
  context.fillText(shown, tile.x + LABEL_INSET, tile.y + 13 + line * LINE_HEIGHT);
}

/** A dark line and a light one together show on every colour of the scale. */
function outline(context: Context, { x, y, width, height }: Tile, theme: Theme): void {
  const stroke = (inset: number, lineWidth: number, colour: string): void => {
    const [innerWidth, innerHeight] = [width - 1 - 2 * inset, height - 1 - 2 * inset];
    context.lineWidth = lineWidth;
    context.strokeStyle = colour;
    context.beginPath();
    context.roundRect(x + inset, y + inset, Math.max(1, innerWidth), Math.max(1, innerHeight), 2);
    context.stroke();
  };
  stroke(2.5, 1, theme.surface);
  stroke(1, 2, theme.text);
}
