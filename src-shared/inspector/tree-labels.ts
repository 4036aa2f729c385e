import type { TreeNode } from './code';
import {
  BIT_RADIUS,
  bitCentre,
  NODE_HEIGHT,
  WEIGHT_DROP,
  type Layout,
  type PlacedNode,
  type Point,
} from './tree-layout';

/** The nodes that have each kind of label drawn. */
export interface Labels {
  shapes: Set<PlacedNode>;
  /** Under leaves. */
  weights: Set<PlacedNode>;
  /** On the edge from the parent. */
  bits: Set<PlacedNode>;
}

interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
  /** Set where the box is the upright part of the edge down to this node. */
  edgeTo?: PlacedNode;
}

const TILE = 24;
const TEXT_HEIGHT = 10;

function around({ x, y }: Point, width: number, height: number): Box {
  return { left: x - width / 2, right: x + width / 2, top: y - height / 2, bottom: y + height / 2 };
}

/** The room that each kind of label takes, where the node can have it. */
const BOXES: Record<keyof Labels, (placed: PlacedNode) => Box | undefined> = {
  shapes: (placed) => around(placed, placed.shapeWidth + 2, NODE_HEIGHT),
  weights: ({ node, x, y, weightWidth }) =>
    node.kind === 'leaf' ? around({ x, y: y + WEIGHT_DROP }, weightWidth + 4, TEXT_HEIGHT) : undefined,
  bits: (placed) =>
    placed.parent && placed.y - placed.parent.y >= 2 * BIT_RADIUS
      ? around(bitCentre(placed.parent, placed), 2 * BIT_RADIUS, TEXT_HEIGHT)
      : undefined,
};

/** What has been drawn, filed by the square tiles that it touches so that a search meets little of it. */
class Floor {
  private readonly tiles: Box[][][] = [];

  add(box: Box): void {
    for (const tile of this.tilesOf(box)) tile.push(box);
  }

  touching(box: Box, counts: (other: Box) => boolean): boolean {
    const overlaps = (other: Box): boolean =>
      other.left < box.right && box.left < other.right && other.top < box.bottom && box.top < other.bottom;
    return this.tilesOf(box).some((tile) => tile.some((other) => overlaps(other) && counts(other)));
  }

  private tilesOf({ left, right, top, bottom }: Box): Box[][] {
    const touched: Box[][] = [];
    for (let row = Math.max(0, Math.floor(top / TILE)); row <= bottom / TILE; row++) {
      for (let column = Math.max(0, Math.floor(left / TILE)); column <= right / TILE; column++) {
        touched.push(((this.tiles[row] ??= [])[column] ??= []));
      }
    }
    return touched;
  }
}

/**
 * Chooses labels that cover neither each other nor other nodes' edges, so a large tree shows its
 * heaviest nodes from afar and the others as it is zoomed into. The end of `path` and the bits along
 * it are labelled whatever lies under them, and the `marked` nodes as far as they leave each other room.
 */
export function chooseLabels(
  layout: Layout,
  path: readonly TreeNode[] = [],
  marked: readonly TreeNode[] = [],
): Labels {
  const floor = new Floor();
  for (const placed of layout.nodes) {
    const { x, y, parent = placed } = placed;
    floor.add({ left: x - 1, right: x + 1, top: parent.y - 1, bottom: y + 1, edgeTo: placed });
  }

  const labels: Labels = { shapes: new Set(), weights: new Set(), bits: new Set() };
  const offer = (kind: keyof Labels, placed: PlacedNode, yields: 'never' | 'to labels' | 'to all'): void => {
    const box = !labels[kind].has(placed) && BOXES[kind](placed);
    if (!box) return;
    const isInTheWay = ({ edgeTo }: Box): boolean =>
      !edgeTo ||
      (yields === 'to all' && edgeTo !== placed && edgeTo.parent !== placed && edgeTo !== placed.parent);
    if (yields !== 'never' && floor.touching(box, isInTheWay)) return;
    floor.add(box);
    labels[kind].add(placed);
  };

  const lit = layout.nodes.filter(({ node }) => path.includes(node));
  for (const placed of lit) offer('bits', placed, 'never');
  for (const placed of lit.slice(-1)) offer('shapes', placed, 'never');
  for (const placed of layout.nodes.filter(({ node }) => marked.includes(node) || node === path.at(-1))) {
    offer('shapes', placed, 'to labels');
    if (labels.shapes.has(placed)) offer('weights', placed, 'to labels');
  }

  // A symbol tells a reader more than a sum does.
  const rank = ({ node, parent }: PlacedNode): number => (!parent ? 2 : Number(node.kind === 'leaf'));
  const ranked = [...layout.nodes].sort((a, b) => rank(b) - rank(a) || b.node.weight - a.node.weight);
  for (const placed of ranked) offer('shapes', placed, 'to all');
  for (const placed of labels.shapes) offer('weights', placed, 'to all');
  for (const placed of labels.shapes) offer('bits', placed, 'to all');
  return labels;
}
