import type { TreeNode } from './code';
import { LEVEL_HEIGHT, type Layout, type PlacedNode, type Point } from './tree-layout';

/** A layout fitted to less than its size. */
export interface SqueezedLayout extends Layout {
  /** Where a point of the full layout has gone, and back. */
  toSqueezed: (point: Point) => Point;
  toFull: (point: Point) => Point;
}

/** Below 1, so that rare symbols keep enough width for the tree's shape to show. */
const WEIGHT_EXPONENT = 0.6;
const PLACE_EXPONENT = 1.5;
/** Up to this share of the width is set aside to label the symbols that stand out. */
const LABELLED_SHARE = 0.5;
/** How many times the mean a claim must be to stand out. */
const STANDS_OUT = 2;
const LABEL_GAP = 3;
/** What a level that hardly any input reaches still claims, against 1 for the top level. */
const LEAST_LEVEL_CLAIM = 0.2;

/**
 * Frequent symbols deserve the room, and in a queue the trees at its front. Claims even out as the
 * squeeze eases, or the rarest symbols would stay hidden until the very last turn of the wheel.
 */
function claimsOf({ nodes }: Layout, squeeze: number): number[] {
  const claims: number[] = [];
  let [place, treeWeight] = [0, 0];
  for (const { node, parent } of nodes) {
    if (!parent) [place, treeWeight] = [place + 1, node.weight];
    const claim = (node.weight / treeWeight) ** WEIGHT_EXPONENT / Math.max(2, place) ** PLACE_EXPONENT;
    if (node.kind === 'leaf') claims.push(claim ** ((1 - squeeze) ** 2));
  }
  return claims;
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** Shares `total` out in proportion to `claims`, giving none more than it wants. */
function shareOut(total: number, wants: number[], claims: number[]): number[] {
  const shares = [...wants];
  let claimed = sum(claims);
  for (const index of [...wants.keys()].sort((a, b) => wants[a] / claims[a] - wants[b] / claims[b])) {
    shares[index] = Math.min(wants[index], (total * claims[index]) / claimed);
    total -= shares[index];
    claimed -= claims[index];
  }
  return shares;
}

function labelColumns({ nodes }: Layout): number[] {
  return nodes.filter(({ node }) => node.kind === 'leaf').map(({ shapeWidth }) => shapeWidth + LABEL_GAP);
}

/** The least width at which every symbol has its label. */
export function tightWidthOf(layout: Layout): number {
  return sum(labelColumns(layout));
}

function reserveForLabels(labels: number[], claims: number[], total: number): number[] {
  if (sum(labels) <= total) return labels;
  const threshold = (STANDS_OUT * sum(claims)) / claims.length;
  const reserved = claims.map(() => 0);
  let spare = LABELLED_SHARE * total;
  for (const index of [...claims.keys()].sort((a, b) => claims[b] - claims[a])) {
    if (claims[index] < threshold) break;
    reserved[index] = Math.min(spare, labels[index]);
    spare -= reserved[index];
  }
  return reserved;
}

function narrowColumns(layout: Layout, squeeze: number): number[] {
  const claims = claimsOf(layout, squeeze);
  const total = layout.width * squeeze;
  const reserved = reserveForLabels(labelColumns(layout), claims, total);
  const wants = layout.columns.map((width, index) => width - reserved[index]);
  return shareOut(total - sum(reserved), wants, claims).map((share, index) => share + reserved[index]);
}

/** A level's height goes by how much of the input reaches it. */
function lowerLevels({ nodes, height }: Layout, squeeze: number): number[] {
  const reaching = new Array<number>(height / LEVEL_HEIGHT + 1).fill(0);
  for (const { depth, node } of nodes) reaching[depth] += node.weight;
  const claims = reaching
    .slice(1)
    .map(
      (weight) =>
        Math.max(LEAST_LEVEL_CLAIM, Math.sqrt(weight / reaching[0])) ** Math.max(0, 1 - 2 * squeeze ** 2),
    );
  return shareOut(
    height * squeeze,
    claims.map(() => LEVEL_HEIGHT),
    claims,
  );
}

function runningTotals(widths: number[]): number[] {
  let total = 0;
  return [0, ...widths.map((width) => (total += width))];
}

/** Carries `x` from one row of edges to another. Beyond the ends, distances are kept. */
function carry(x: number, from: number[], to: number[]): number {
  const next = from.findIndex((edge) => edge > x);
  if (next === 0) return x;
  if (next < 0) return x - from[from.length - 1] + to[to.length - 1];
  return to[next - 1] + ((x - from[next - 1]) * (to[next] - to[next - 1])) / (from[next] - from[next - 1]);
}

/**
 * Fits a layout into shares of its width and height, of at most 1. Narrowing every column alike would
 * leave no symbol room for its label, so the rare ones give way first and become a fringe around the frequent.
 */
export function squeezeLayout(layout: Layout, across: number, down: number): SqueezedLayout {
  const columns = across < 1 ? narrowColumns(layout, across) : layout.columns;
  const squeezed = { x: runningTotals(columns), y: runningTotals(lowerLevels(layout, down)) };
  const full = { x: runningTotals(layout.columns), y: squeezed.y.map((_, depth) => depth * LEVEL_HEIGHT) };

  const copies = new Map<TreeNode | undefined, PlacedNode>();
  let column = 0;
  for (const placed of layout.nodes) {
    const x = placed.node.kind === 'leaf' ? squeezed.x[column] + columns[column++] / 2 : 0;
    copies.set(placed.node, {
      ...placed,
      x,
      y: squeezed.y[placed.depth],
      parent: copies.get(placed.parent?.node),
    });
  }
  const nodes = [...copies.values()];
  for (const { x, parent } of [...nodes].reverse()) {
    if (parent?.node.kind === 'branch') parent.x += x / parent.node.children.length;
  }
  return {
    nodes,
    columns,
    width: layout.width * across,
    height: layout.height * down,
    toSqueezed: ({ x, y }) => ({ x: carry(x, full.x, squeezed.x), y: carry(y, full.y, squeezed.y) }),
    toFull: ({ x, y }) => ({ x: carry(x, squeezed.x, full.x), y: carry(y, squeezed.y, full.y) }),
  };
}
