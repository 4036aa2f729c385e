import { onScopeDispose, shallowRef, watch, type Ref } from 'vue';
import type { TreeNode } from '../../../src-shared/inspector/code';
import type { Layout, PlacedNode, Point } from '../../../src-shared/inspector/tree-layout';

const GLIDE_MS = 450;
/** Past this many nodes, motion is a blur that only costs time. */
const MOST_NODES = 200;

type Locator = (placed: PlacedNode) => Point;

const atRest: Locator = (placed) => placed;

/** Where each node is just now, on its way from its place in the last layout to its place in this one. */
export function useGlide(layout: () => Layout): Readonly<Ref<Locator>> {
  const locate = shallowRef(atRest);
  let frame = 0;

  watch(layout, (next, last) => {
    cancelAnimationFrame(frame);
    const starts = new Map<TreeNode, Point>(last.nodes.map((placed) => [placed.node, locate.value(placed)]));
    locate.value = atRest;
    // Another code is no step from the last one, and a zoom must follow the hand at once.
    const isStep = next.nodes.length !== last.nodes.length && next.nodes.some(({ node }) => starts.has(node));
    if (!isStep || next.nodes.length > MOST_NODES || matchMedia('(prefers-reduced-motion: reduce)').matches)
      return;

    // A new branch sets out from between its children.
    const startOf = (node: TreeNode): Point => {
      const known = starts.get(node);
      if (known || node.kind === 'leaf') return known ?? { x: 0, y: 0 };
      const below = node.children.map(startOf);
      return { x: below.reduce((sum, { x }) => sum + x, 0) / below.length, y: 0 };
    };
    const began = performance.now();
    const advance = (): void => {
      const left = (1 - Math.min(1, (performance.now() - began) / GLIDE_MS)) ** 3;
      locate.value = ({ node, x, y }): Point => {
        const start = startOf(node);
        return { x: x + (start.x - x) * left, y: y + (start.y - y) * left };
      };
      if (left > 0) frame = requestAnimationFrame(advance);
      else locate.value = atRest;
    };
    advance();
  });

  onScopeDispose(() => cancelAnimationFrame(frame));
  return locate;
}
