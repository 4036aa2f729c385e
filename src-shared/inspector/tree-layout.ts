import { formatCount } from '../quantities';
import type { TreeNode } from './code';
import { labelWidth } from './symbols';

/** Sizes in pixels, shared by the window and the exported picture. */
export const NODE_HEIGHT = 22;
export const LEVEL_HEIGHT = 56;
/** How far below a leaf's centre its weight is written. */
export const WEIGHT_DROP = 21;
export const BIT_RADIUS = 7;

const CHARACTER_WIDTH = 7.4;
const NODE_PADDING = 12;
const LEAF_GAP = 12;
const TREE_GAP = 10;
const CORNER_RADIUS = 12;

export interface PlacedNode {
  node: TreeNode;
  /** Its centre, from the layout's left edge. */
  x: number;
  depth: number;
  /** What its shape holds: a leaf's symbol, or a branch's weight. */
  text: string;
  shapeWidth: number;
  /** Of the shape, or of the weight under a leaf if that is wider. */
  width: number;
  /** Absent from the top of a tree. */
  parent?: PlacedNode;
}

export interface Layout {
  /** Parents before their children. */
  nodes: PlacedNode[];
  width: number;
  depth: number;
}

/**
 * Sets trees side by side, their tops level. Each leaf has a column to itself and each branch stands
 * midway between its children, so nothing lies under a leaf and no edges cross.
 */
export function layOut(trees: readonly TreeNode[]): Layout {
  const layout: Layout = { nodes: [], width: 0, depth: 0 };
  const place = (node: TreeNode, parent?: PlacedNode): PlacedNode => {
    const weight = formatCount(node.weight);
    const text = node.kind === 'leaf' ? node.label : weight;
    const shapeWidth = Math.max(
      NODE_HEIGHT + 2,
      Math.ceil(labelWidth(text) * CHARACTER_WIDTH) + NODE_PADDING,
    );
    const width = Math.max(shapeWidth, Math.ceil(weight.length * CHARACTER_WIDTH));
    const placed: PlacedNode = {
      node,
      x: 0,
      depth: parent ? parent.depth + 1 : 0,
      text,
      shapeWidth,
      width,
      parent,
    };
    layout.nodes.push(placed);
    layout.depth = Math.max(layout.depth, placed.depth);
    if (node.kind === 'leaf') {
      placed.x = layout.width + (width + LEAF_GAP) / 2;
      layout.width += width + LEAF_GAP;
    } else {
      const children = node.children.map((child) => place(child, placed));
      placed.x = children.reduce((sum, { x }) => sum + x, 0) / children.length;
    }
    return placed;
  };
  trees.forEach((tree, index) => {
    if (index > 0) layout.width += TREE_GAP;
    place(tree);
  });
  return layout;
}

export interface Point {
  x: number;
  y: number;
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

/** How far above a node's centre the bit of its edge is written. */
export function bitRise(levelHeight: number): number {
  return Math.max(NODE_HEIGHT / 2 + BIT_RADIUS + 1, levelHeight / 2);
}
