import { formatCount } from '../quantities';
import { leavesOf, type TreeNode } from './code';
import { labelWidth } from './symbols';

/** Sizes in pixels, shared by the window and the exported picture. */
export const NODE_HEIGHT = 22;
export const LEVEL_HEIGHT = 56;
/** How far below a leaf's centre its weight is written. */
export const WEIGHT_DROP = 21;
export const BIT_RADIUS = 7;

const CHARACTER_WIDTH = 7.4;
const NODE_PADDING = 12;
/** A small tree can afford to breathe: the gaps between its leaves share `total`. */
const LEAF_GAP = { least: 12, most: 34, total: 300 };
const CORNER_RADIUS = 12;

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

/** Its centre is measured from the layout's left edge and top level. */
export interface PlacedNode extends Point {
  node: TreeNode;
  depth: number;
  /** What its shape holds: a leaf's symbol, or a branch's weight. */
  text: string;
  shapeWidth: number;
  weightWidth: number;
  /** Absent from the top of a tree. */
  parent?: PlacedNode;
}

export interface Layout extends Size {
  /** Parents before their children. */
  nodes: PlacedNode[];
  /** The width of each leaf's column, from left to right. */
  columns: number[];
}

/**
 * Sets trees side by side, their tops level. Each leaf has a column to itself and each branch stands
 * midway between its children, so nothing lies under a leaf and no edges cross.
 */
export function layOut(trees: readonly TreeNode[]): Layout {
  const layout: Layout = { nodes: [], columns: [], width: 0, height: 0 };
  const leaves = trees.flatMap(leavesOf).length;
  const gap = Math.max(LEAF_GAP.least, Math.min(LEAF_GAP.most, Math.floor(LEAF_GAP.total / leaves)));
  const place = (node: TreeNode, parent?: PlacedNode): PlacedNode => {
    const weight = formatCount(node.weight);
    const text = node.kind === 'leaf' ? node.label : weight;
    const shapeWidth = Math.max(NODE_HEIGHT, Math.ceil(labelWidth(text) * CHARACTER_WIDTH) + NODE_PADDING);
    const weightWidth = Math.ceil(weight.length * CHARACTER_WIDTH);
    const depth = parent ? parent.depth + 1 : 0;
    const placed: PlacedNode = {
      node,
      x: 0,
      y: depth * LEVEL_HEIGHT,
      depth,
      text,
      shapeWidth,
      weightWidth,
      parent,
    };
    layout.nodes.push(placed);
    layout.height = Math.max(layout.height, placed.y);
    if (node.kind === 'leaf') {
      const column = Math.max(shapeWidth, weightWidth) + gap;
      placed.x = layout.width + column / 2;
      layout.columns.push(column);
      layout.width += column;
    } else {
      const children = node.children.map((child) => place(child, placed));
      placed.x = children.reduce((sum, { x }) => sum + x, 0) / children.length;
    }
    return placed;
  };
  for (const tree of trees) place(tree);
  return layout;
}

/** An SVG path that runs sideways from the parent, round a corner and down to the child. */
export function edgePath(parent: Point, child: Point): string {
  const radius = Math.min(CORNER_RADIUS, Math.abs(child.x - parent.x), Math.abs(child.y - parent.y));
  const [x1, y1, bendX, bendY, x2, y2] = [
    parent.x,
    parent.y,
    child.x - Math.sign(child.x - parent.x) * radius,
    parent.y + radius,
    child.x,
    child.y,
  ].map((value) => Math.round(10 * value) / 10);
  return `M${x1} ${y1}H${bendX}Q${x2} ${y1} ${x2} ${bendY}V${y2}`;
}

/** Where the bit of an edge is written: halfway down, or clear of the child's shape if the edge is short. */
export function bitCentre(parent: Point, child: Point): Point {
  const drop = child.y - parent.y;
  return { x: child.x, y: child.y - Math.max(Math.min(drop, NODE_HEIGHT / 2 + BIT_RADIUS + 1), drop / 2) };
}
