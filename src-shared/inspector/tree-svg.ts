import { formatCount } from '../quantities';
import type { Branch } from './code';
import {
  BIT_RADIUS,
  bitCentre,
  edgePath,
  layOut,
  NODE_HEIGHT,
  WEIGHT_DROP,
  type PlacedNode,
  type Point,
} from './tree-layout';

const MARGIN = 32;
/** Editors and word processors ignore `dominant-baseline`, so text is centred by hand. */
const BASELINE = 4;
const COLOURS = { paper: '#ffffff', ink: '#1c2127', edge: '#8a939e', branch: '#f1f3f5', leaf: '#e0f3f0' };

function escapeXml(text: string): string {
  return text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function centreOf({ x, y }: PlacedNode): Point {
  return { x: Math.round(MARGIN + x), y: MARGIN + y };
}

function text(x: number, y: number, content: string): string {
  return `<text x="${x}" y="${y + BASELINE}">${escapeXml(content)}</text>`;
}

function edge(placed: PlacedNode, parent: PlacedNode): string {
  const centre = centreOf(placed);
  const { x, y } = bitCentre(centreOf(parent), centre);
  return (
    `<g class="edge"><path d="${edgePath(centreOf(parent), centre)}" fill="none" stroke="${COLOURS.edge}"/>` +
    `<circle cx="${x}" cy="${y}" r="${BIT_RADIUS}" fill="${COLOURS.paper}"/>${text(x, y, placed.node.code.slice(-1))}</g>`
  );
}

function shape(placed: PlacedNode): string {
  const { node, shapeWidth } = placed;
  const { x, y } = centreOf(placed);
  const isLeaf = node.kind === 'leaf';
  return (
    `<g class="${node.kind}"><rect x="${x - shapeWidth / 2}" y="${y - NODE_HEIGHT / 2}" width="${shapeWidth}" ` +
    `height="${NODE_HEIGHT}" rx="${isLeaf ? 4 : NODE_HEIGHT / 2}" fill="${COLOURS[node.kind]}" stroke="${COLOURS.edge}"/>` +
    `${text(x, y, placed.text)}${isLeaf ? text(x, y + WEIGHT_DROP, formatCount(node.weight)) : ''}</g>`
  );
}

/** The whole tree as a document that needs no style sheet, in colours for printing. */
export function treeSvg(root: Branch): string {
  const layout = layOut([root]);
  const width = Math.ceil(layout.width) + 2 * MARGIN;
  const height = layout.height + WEIGHT_DROP + 2 * MARGIN;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" ` +
      `font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="12" text-anchor="middle" fill="${COLOURS.ink}">`,
    '<title>Huffman tree</title>',
    `<rect width="${width}" height="${height}" fill="${COLOURS.paper}"/>`,
    ...layout.nodes.flatMap((placed) => (placed.parent ? edge(placed, placed.parent) : [])),
    ...layout.nodes.map(shape),
    '</svg>\n',
  ].join('\n');
}
