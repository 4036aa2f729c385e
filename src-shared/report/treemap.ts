import { hierarchy, treemap, treemapSquarify } from 'd3-hierarchy';
import { displayName } from '../format/names';
import { countOf } from '../quantities';
import { addTo, totalsOf, type Measure, type Totals } from './totals';
import { firstBranchOf, type TreeNode } from './tree';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

interface Part extends Totals {
  /**
   * `frame` is a folder with its contents drawn inside it, `solid` a file or a folder too small to
   * open, and `rest` those children of `node` that are too small to draw one by one.
   */
  kind: 'frame' | 'solid' | 'rest';
  node: TreeNode;
}

export interface Tile extends Part, Box {
  /** The frame that this tile lies in. */
  parent: Tile | undefined;
  /** A frame has room for its name above its contents. */
  titled: boolean;
}

export const TITLE_HEIGHT = 18;
const FRAME_PADDING = 2;
const TITLED_FRAME = { width: 64, height: 52 };
/** A folder with a shorter side is drawn as one tile. */
const SMALLEST_FRAME_SIDE = 22;
/** In square pixels. It bounds the number of tiles by the picture's area, whatever the number of files. */
const SMALLEST_TILE_AREA = 48;

/** The contents of a folder, as nested tiles whose areas follow `measure`. A frame comes before its contents. */
export function layOutTreemap(folder: TreeNode, measure: Measure, width: number, height: number): Tile[] {
  const tiles = tileFolder(folder, measure, { x: 0, y: 0, width, height }, undefined);
  // The loop also visits the tiles that it appends.
  for (const tile of tiles) {
    if (tile.kind !== 'solid' || !tile.node.children) continue;
    if (Math.min(tile.width, tile.height) < SMALLEST_FRAME_SIDE) continue;
    tile.kind = 'frame';
    tile.titled = tile.width >= TITLED_FRAME.width && tile.height >= TITLED_FRAME.height;
    const top = tile.titled ? TITLE_HEIGHT : FRAME_PADDING;
    const inside = {
      x: tile.x + FRAME_PADDING,
      y: tile.y + top,
      width: tile.width - 2 * FRAME_PADDING,
      height: tile.height - top - FRAME_PADDING,
    };
    for (const inner of tileFolder(firstBranchOf(tile.node), measure, inside, tile)) tiles.push(inner);
  }
  return tiles;
}

function tileFolder(folder: TreeNode, measure: Measure, box: Box, parent: Tile | undefined): Tile[] {
  if (folder[measure] === 0 || box.width <= 0 || box.height <= 0) return [];
  const parts = partsOf(folder, measure, (folder[measure] * SMALLEST_TILE_AREA) / (box.width * box.height));
  const whole = partOf(folder);
  const layout = treemap<Part>().tile(treemapSquarify.ratio(1.3)).size([box.width, box.height]).round(true);
  const root = hierarchy(whole, (part) => (part === whole ? parts : undefined));
  const placed = layout(root.sum((part) => (part === whole ? 0 : part[measure]))).children ?? [];
  return placed
    .filter(({ x0, x1, y0, y1 }) => x1 > x0 && y1 > y0)
    .map(({ data, x0, x1, y0, y1 }) => ({
      ...data,
      x: box.x + x0,
      y: box.y + y0,
      width: x1 - x0,
      height: y1 - y0,
      parent,
      titled: false,
    }));
}

function partOf(node: TreeNode): Part {
  return { kind: 'solid', node, ...totalsOf([node]) };
}

/** Largest first, then everything under `smallest` as one part. */
function partsOf(folder: TreeNode, measure: Measure, smallest: number): Part[] {
  const parts: Part[] = [];
  const rest: Part = { kind: 'rest', node: folder, ...totalsOf([]) };
  for (const child of folder.children ?? []) {
    if (child[measure] >= smallest) parts.push(partOf(child));
    else addTo(rest, child);
  }
  parts.sort((a, b) => b[measure] - a[measure]);
  return rest[measure] > 0 ? [...parts, rest] : parts;
}

/** A frame stands for a whole run of lone folders, and is named after all of them: `src/main/java`. */
export function tileLabel({ kind, node, files }: Tile): string {
  if (kind === 'rest') return countOf(files, 'small file');
  return displayName(node.name + (kind === 'frame' ? firstBranchOf(node).path.slice(node.path.length) : ''));
}
