<script setup lang="ts">
import { Download, Maximize, ZoomIn, ZoomOut } from '@lucide/vue';
import { computed, shallowRef, useTemplateRef, watch } from 'vue';
import { errorInfo, type ErrorInfo } from '../../../src-shared/errors';
import { displayName } from '../../../src-shared/format/names';
import type { Branch, TreeNode } from '../../../src-shared/inspector/code';
import { describeNode } from '../../../src-shared/inspector/costs';
import { layOut, type PlacedNode } from '../../../src-shared/inspector/tree-layout';
import { tightWidthOf } from '../../../src-shared/inspector/tree-squeeze';
import { treeSvg } from '../../../src-shared/inspector/tree-svg';
import BaseButton from '../../base/BaseButton.vue';
import ErrorNotice from '../../base/ErrorNotice.vue';
import { saveSvg } from '../../desktop';
import { useElementSize } from '../../element-size';
import { gesturesFor, ZOOM_STEP } from './gestures';
import TreeDrawing from './TreeDrawing.vue';
import { useViewport } from './viewport';

const { root, trees, path, marked, summary } = defineProps<{
  root: Branch;
  /** The finished tree, or the queue on the way to it. */
  trees: TreeNode[];
  /** From the root to the node that is pointed at. */
  path: TreeNode[];
  /** The trees that merge next. */
  marked: TreeNode[];
  summary: string;
}>();

const stage = useTemplateRef('stage');
const size = useElementSize(stage);
const saved = shallowRef<string | null>();
const failure = shallowRef<ErrorInfo>();

const finished = computed(() => layOut([root]));
// The queue gets the finished tree's height, so that levels stay put as it grows.
const layout = computed(() =>
  trees[0] === root ? finished.value : { ...layOut(trees), height: finished.value.height },
);
const viewport = useViewport(size, layout);
const { camera, squeezed, canZoomIn, canZoomOut } = viewport;
const gestures = gesturesFor(viewport);

const sight = computed(() => {
  const { origin, magnify } = camera.value;
  return { left: -origin.x / magnify, right: (size.value.width - origin.x) / magnify };
});
const focus = computed(() => path.at(-1) ?? marked.at(0));
const caption = computed((): string => {
  if (saved.value) return `Saved as ${displayName(saved.value)}`;
  const node = path.at(-1);
  if (node?.parent && trees[0] === root) return describeNode(node, root.weight);
  if (squeezed.value.width < tightWidthOf(layout.value))
    return 'Scroll to zoom in for more labels. Drag to move.';
  return trees.length > 1
    ? 'The two lightest trees merge next.'
    : 'Point at a symbol to light its path. Scroll to zoom.';
});

function placeOf(node: TreeNode | undefined): PlacedNode {
  const { nodes } = squeezed.value;
  return nodes.find((placed) => placed.node === node) ?? nodes[0];
}

function zoom(factor: number): void {
  // The middle of a wide tree is often empty, so zooming heads for what is lit, or for the root.
  const heads = focus.value !== undefined || !canZoomOut.value;
  viewport.zoomBy(factor, heads ? viewport.toStage(placeOf(focus.value)) : undefined);
  if (heads) viewport.reveal(placeOf(focus.value));
}

async function exportSvg(): Promise<void> {
  failure.value = undefined;
  try {
    saved.value = await saveSvg('huffman-tree.svg', treeSvg(root));
  } catch (error) {
    failure.value = errorInfo(error);
  }
}

watch(() => root, viewport.fit);
watch([layout, focus], () => (saved.value = failure.value = undefined));
// What is pointed at in the tree itself must not slide away from under the mouse.
watch(focus, (node) => node && !stage.value?.matches(':hover') && viewport.reveal(placeOf(node)));
</script>

<template>
  <section class="tree card" aria-label="Tree">
    <div class="bar">
      <h2>Tree</h2>
      <p class="muted small truncate" :title="summary">{{ summary }}</p>
      <BaseButton
        variant="quiet"
        :icon="ZoomOut"
        label="Zoom out"
        :disabled="!canZoomOut"
        @click="zoom(1 / ZOOM_STEP)"
      />
      <BaseButton
        variant="quiet"
        :icon="ZoomIn"
        label="Zoom in"
        :disabled="!canZoomIn"
        @click="zoom(ZOOM_STEP)"
      />
      <BaseButton variant="quiet" :icon="Maximize" label="Fit the whole tree" @click="viewport.fit" />
      <BaseButton variant="quiet" :icon="Download" label="Export as SVG" @click="exportSvg" />
    </div>
    <ErrorNotice v-if="failure" class="failure" :error="failure" />
    <div
      ref="stage"
      class="stage"
      role="application"
      tabindex="0"
      aria-label="Huffman tree. Arrow keys move it, plus and minus zoom, and 0 fits it."
      v-on="gestures"
    >
      <svg v-if="size.width > 0" aria-hidden="true">
        <TreeDrawing
          :transform="`translate(${camera.origin.x} ${camera.origin.y}) scale(${camera.magnify})`"
          :layout="squeezed"
          :sight="sight"
          :path="path"
          :marked="marked"
        />
      </svg>
    </div>
    <p class="caption muted small truncate" role="status" :title="caption">{{ caption }}</p>
  </section>
</template>

<style scoped>
.tree {
  display: flex;
  flex-direction: column;
  overflow: hidden;
}

.bar {
  display: flex;
  align-items: center;
  padding: var(--space-1) var(--space-2) var(--space-1) var(--space-4);
  border-bottom: 1px solid var(--border);
}

.bar p {
  flex: 1;
  margin: 2px var(--space-2) 0;
}

.failure {
  margin: var(--space-2) var(--space-3);
}

.stage {
  position: relative;
  flex: 1;
  outline-offset: -2px;
  cursor: grab;
  touch-action: none;
}

.stage:active {
  cursor: grabbing;
}

.stage svg {
  position: absolute;
  width: 100%;
  height: 100%;
}

.caption {
  flex: none;
  padding: 6px var(--space-4);
  border-top: 1px solid var(--border);
}
</style>
