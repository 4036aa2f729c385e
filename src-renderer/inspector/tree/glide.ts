import { onScopeDispose, shallowRef, watch, type Ref } from 'vue';
import type { TreeNode } from '../../../src-shared/inspector/code';
import type { Layout, PlacedNode } from '../../../src-shared/inspector/tree-layout';
import type { Spot } from './viewport';

const GLIDE_MS = 450;
/** Past this many nodes, motion is a blur that only costs time. */
const MOST_NODES = 200;

type Locator = (placed: PlacedNode) => Spot;

const atRest: Locator = (placed) => placed;

/** Where each node is just now, on its way from its place in the last layout to its place in this one. */
export function useGlide(layout: () => Layout): Readonly<Ref<Locator>> {
  const locate = shallowRef(atRest);
  let frame = 0;

  watch(layout, (next, last) => {
    cancelAnimationFrame(frame);
    const starts = new Map<TreeNode, Spot>(last.nodes.map((placed) => [placed.node, locate.value(placed)]));
    locate.value = atRest;
    const related = next.nodes.some(({ node }) => starts.has(node));
    if (!related || next.nodes.length > MOST_NODES || matchMedia('(prefers-reduced-motion: reduce)').matches)
      return;

    // A new branch sets out from between its children.
    const startOf = (node: TreeNode): Spot => {
      const known = starts.get(node);
      if (known || node.kind === 'leaf') return known ?? { x: 0, depth: 0 };
      const below = node.children.map(startOf);
      return { x: below.reduce((sum, { x }) => sum + x, 0) / below.length, depth: 0 };
    };
    const began = performance.now();
    const advance = (): void => {
      const left = (1 - Math.min(1, (performance.now() - began) / GLIDE_MS)) ** 3;
      locate.value = ({ node, x, depth }): Spot => {
        const start = startOf(node);
        return { x: x + (start.x - x) * left, depth: depth + (start.depth - depth) * left };
      };
      if (left > 0) frame = requestAnimationFrame(advance);
      else locate.value = atRest;
    };
    advance();
  });

  onScopeDispose(() => cancelAnimationFrame(frame));
  return locate;
}
