<script setup lang="ts">
import { computed } from 'vue';
import type { TreeNode } from '../../../src-shared/inspector/code';
import { chooseLabels } from '../../../src-shared/inspector/tree-labels';
import {
  BIT_RADIUS,
  bitCentre,
  edgePath,
  NODE_HEIGHT,
  WEIGHT_DROP,
  type Layout,
  type PlacedNode,
  type Point,
} from '../../../src-shared/inspector/tree-layout';
import { formatCount } from '../../../src-shared/quantities';
import { usePointer } from '../pointer';
import { symbolColours } from '../symbol-colours';
import { useGlide } from './glide';

const { layout, sight, path, marked } = defineProps<{
  layout: Layout;
  /** The stretch that is on the stage. Labels outside it are left out. */
  sight: { left: number; right: number };
  path: TreeNode[];
  marked: TreeNode[];
}>();

const { listeners } = usePointer();
const locate = useGlide(() => layout);

function centreOf(placed: PlacedNode): Point {
  return locate.value(placed);
}

function edgesOf(nodes: PlacedNode[]): string {
  return nodes
    .map((placed) => (placed.parent ? edgePath(centreOf(placed.parent), centreOf(placed)) : ''))
    .join('');
}

const lit = computed(() => layout.nodes.filter(({ node }) => path.includes(node)));
const edges = computed(() => edgesOf(layout.nodes));
const labels = computed(() => chooseLabels(layout, path, marked));

/** The leaves that have no room for a label, as round line ends. */
const dots = computed(() =>
  layout.nodes
    .filter((placed) => (placed.node.kind === 'leaf' || !placed.parent) && !labels.value.shapes.has(placed))
    .map(centreOf)
    .map(({ x, y }) => `M${x} ${y}h0`)
    .join(''),
);

/** In the layout's order, so that no element moves in the document while the mouse is over it. */
function inSight(nodes: Set<PlacedNode>): PlacedNode[] {
  return layout.nodes.filter((placed) => {
    const { x, shapeWidth } = placed;
    return nodes.has(placed) && x + shapeWidth > sight.left && x - shapeWidth < sight.right;
  });
}

const shapes = computed(() =>
  inSight(labels.value.shapes).map((placed) => ({
    ...placed,
    ...centreOf(placed),
    hasWeight: labels.value.weights.has(placed),
  })),
);
const bits = computed(() =>
  inSight(labels.value.bits).map((placed) => ({
    node: placed.node,
    ...bitCentre(centreOf(placed.parent ?? placed), centreOf(placed)),
  })),
);
</script>

<template>
  <g class="drawing mono">
    <path class="edges" :d="edges" />
    <path class="dots" :d="dots" />
    <path class="edges lit" :d="edgesOf(lit)" />
    <g
      v-for="{ node, x, y, text, shapeWidth, hasWeight } in shapes"
      :key="node.id"
      :class="[node.kind, { lit: path.includes(node) || marked.includes(node) }]"
      :transform="`translate(${x} ${y})`"
      :style="node.kind === 'leaf' ? symbolColours(node) : undefined"
      v-on="listeners(node)"
    >
      <rect
        :x="-shapeWidth / 2"
        :y="-NODE_HEIGHT / 2"
        :width="shapeWidth"
        :height="NODE_HEIGHT"
        :rx="node.kind === 'leaf' ? 4 : NODE_HEIGHT / 2"
      />
      <text>{{ text }}</text>
      <text v-if="hasWeight" class="weight" :y="WEIGHT_DROP">{{ formatCount(node.weight) }}</text>
    </g>
    <g
      v-for="{ node, x, y } in bits"
      :key="node.id"
      class="bit"
      :class="{ lit: path.includes(node) }"
      :transform="`translate(${x} ${y})`"
    >
      <circle :r="BIT_RADIUS" />
      <text>{{ node.code.slice(-1) }}</text>
    </g>
  </g>
</template>

<style scoped>
.drawing {
  fill: var(--text);
  font-size: var(--text-small);
  text-anchor: middle;
}

text {
  dominant-baseline: central;
}

.edges {
  fill: none;
  stroke: var(--border-field);
  stroke-opacity: 0.6;
}

.dots {
  stroke: var(--border-field);
  stroke-linecap: round;
  stroke-width: 3;
}

.edges.lit {
  stroke: var(--accent);
  stroke-opacity: 1;
  stroke-width: 2.5;
}

.branch rect {
  fill: var(--surface);
  stroke: var(--border-field);
}

.leaf rect {
  fill: var(--fill);
  stroke: var(--line);
}

.branch.lit rect {
  fill: var(--accent-soft);
}

.lit rect {
  stroke: var(--accent);
  stroke-width: 2;
}

.weight {
  fill: var(--text-muted);
  paint-order: stroke;
  stroke: var(--surface);
  stroke-linejoin: round;
  stroke-width: 4;
}

.bit {
  fill: var(--text-muted);
  font-size: 11px;
  pointer-events: none;
}

.bit circle {
  fill: var(--surface);
}

.bit.lit {
  fill: var(--on-accent);
  font-weight: var(--weight-strong);
}

.bit.lit circle {
  fill: var(--accent);
}
</style>
