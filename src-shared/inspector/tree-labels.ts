import type { TreeNode } from './code';
import { BIT_RADIUS, bitRise, NODE_HEIGHT, WEIGHT_DROP, type Layout, type PlacedNode } from './tree-layout';

/** How tightly a layout is drawn. Labels keep their size whatever it is. */
export interface Spacing {
  /** The share of its width that the layout gets. */
  squeeze: number;
  levelHeight: number;
}

/** The nodes whose shapes are drawn, and those whose edges have their bit written. */
export interface Labels {
  shapes: Set<PlacedNode>;
  bits: Set<PlacedNode>;
}

interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

const STRIP_WIDTH = 64;
const WEIGHT_HEIGHT = 12;
/** A symbol tells a reader more than a sum does, so it beats branches of up to this times its weight. */
const LEAF_PRIORITY = 8;

/** Boxes that do not overlap, filed by the vertical strips that they cross so that a claim meets few of them. */
class Floor {
  private readonly strips: Box[][] = [];

  claim(box: Box): boolean {
    const crossed: Box[][] = [];
    for (
      let strip = Math.max(0, Math.floor(box.left / STRIP_WIDTH));
      strip <= box.right / STRIP_WIDTH;
      strip++
    ) {
      crossed.push((this.strips[strip] ??= []));
    }
    const overlaps = (other: Box): boolean =>
      other.left < box.right && box.left < other.right && other.top < box.bottom && box.top < other.bottom;
    if (crossed.some((boxes) => boxes.some(overlaps))) return false;
    for (const boxes of crossed) boxes.push(box);
    return true;
  }
}

/**
 * Chooses labels that do not overlap, so a large tree shows its heaviest nodes from afar and the
 * others as it is zoomed into. Nodes in `first` are served before all others, in the order given.
 */
export function chooseLabels(
  layout: Layout,
  { squeeze, levelHeight }: Spacing,
  first: readonly TreeNode[],
): Labels {
  const rank = ({ node, parent }: PlacedNode): number =>
    node.weight * (node.kind === 'leaf' || !parent ? LEAF_PRIORITY : 1);
  const favoured = first.flatMap((node) => layout.nodes.find((placed) => placed.node === node) ?? []);
  const others = layout.nodes
    .filter((placed) => !favoured.includes(placed))
    .sort((a, b) => rank(b) - rank(a));

  const floor = new Floor();
  const labels: Labels = { shapes: new Set(), bits: new Set() };
  const claim = ({ x, depth }: PlacedNode, halfWidth: number, top: number, bottom: number): boolean =>
    floor.claim({
      left: x * squeeze - halfWidth,
      right: x * squeeze + halfWidth,
      top: depth * levelHeight + top,
      bottom: depth * levelHeight + bottom,
    });
  const rise = bitRise(levelHeight);
  for (const group of [favoured, others]) {
    for (const placed of group) {
      const bottom = placed.node.kind === 'leaf' ? WEIGHT_DROP + WEIGHT_HEIGHT / 2 : NODE_HEIGHT / 2;
      if (claim(placed, placed.width / 2 + 1, -NODE_HEIGHT / 2 - 1, bottom)) labels.shapes.add(placed);
    }
    for (const placed of group) {
      if (!placed.parent || !labels.shapes.has(placed) || rise > levelHeight) continue;
      if (claim(placed, BIT_RADIUS - 2, -rise - BIT_RADIUS + 2, -rise + BIT_RADIUS - 2))
        labels.bits.add(placed);
    }
  }
  return labels;
}
