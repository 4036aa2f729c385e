import type { TreeNode } from './tree';
import type { Tile } from './treemap';

export type Direction = 'left' | 'right' | 'up' | 'down';

/** The innermost tile under a point. */
export function tileAt(tiles: readonly Tile[], x: number, y: number): Tile | undefined {
  for (let index = tiles.length - 1; index >= 0; index--) {
    const tile = tiles[index];
    if (x >= tile.x && x < tile.x + tile.width && y >= tile.y && y < tile.y + tile.height) return tile;
  }
  return undefined;
}

/** Each node's own tile or, where it is too small to have one, the tile that it is a part of. */
export function tilesShowing(tiles: readonly Tile[], nodes: readonly TreeNode[]): Tile[] {
  if (nodes.length === 0) return [];
  const own = new Map<TreeNode, Tile>();
  const rests = new Map<TreeNode, Tile>();
  for (const tile of tiles) (tile.kind === 'rest' ? rests : own).set(tile.node, tile);

  const showing = new Set<Tile>();
  for (const node of nodes) {
    let tile = own.get(node);
    for (let at = node.parent; at && !tile; at = at.parent) tile = rests.get(at) ?? own.get(at);
    if (tile && node.size > 0) showing.add(tile);
  }
  return [...showing];
}

/** The tile that shares the longest stretch of the given side with `from`, inside the same frame. */
export function tileBeside(tiles: readonly Tile[], from: Tile, direction: Direction): Tile | undefined {
  const isSideways = direction === 'left' || direction === 'right';
  const isForward = direction === 'right' || direction === 'down';
  const along = (tile: Tile): number[] =>
    isSideways ? [tile.x, tile.x + tile.width] : [tile.y, tile.y + tile.height];
  const across = (tile: Tile): number[] =>
    isSideways ? [tile.y, tile.y + tile.height] : [tile.x, tile.x + tile.width];

  let best: Tile | undefined;
  let longest = 0;
  for (const tile of tiles) {
    if (tile.parent !== from.parent) continue;
    const touches = isForward ? along(tile)[0] === along(from)[1] : along(tile)[1] === along(from)[0];
    const shared = Math.min(across(tile)[1], across(from)[1]) - Math.max(across(tile)[0], across(from)[0]);
    if (!touches || shared <= longest) continue;
    best = tile;
    longest = shared;
  }
  return best;
}
