<script setup lang="ts">
import { computed } from 'vue';
import { leavesOf, type Code, type TreeNode } from '../../../src-shared/inspector/code';
import { describeStep } from '../../../src-shared/inspector/construction';
import { countOf, formatCount } from '../../../src-shared/quantities';
import { usePointer } from '../pointer';
import StepPlayer from './StepPlayer.vue';
import SymbolChip from './SymbolChip.vue';

const { code, queue } = defineProps<{ code: Code; queue: TreeNode[] }>();
const step = defineModel<number>({ required: true });

const MOST_ROWS = 256;
const MOST_CHIPS = 6;
const SIDES = ['left, 0', 'right, 1'];

const { pointed, listeners } = usePointer();
const rows = computed(() =>
  queue.slice(0, MOST_ROWS).map((node, place) => ({
    node,
    leaves: leavesOf(node),
    side: queue.length > 1 ? SIDES.at(place) : undefined,
    isNew: node === code.merges[step.value - 1],
  })),
);
const weightWidth = computed(() => `${formatCount(code.total).length}ch`);
</script>

<template>
  <div class="build">
    <StepPlayer v-model="step" :steps="code.merges.length" unit="merge" />
    <p class="story selectable" role="status">{{ describeStep(code, step) }}</p>
    <h2 class="small muted">Priority queue: {{ countOf(queue.length, 'tree') }}, lightest first</h2>
  </div>
  <ol class="queue" tabindex="0" aria-label="Priority queue">
    <li
      v-for="{ node, leaves, side, isNew } in rows"
      :key="node.id"
      :class="{ next: side, pointed: node === pointed }"
      v-on="listeners(node)"
    >
      <strong class="numeric" :style="{ minWidth: weightWidth }">{{ formatCount(node.weight) }}</strong>
      <span class="leaves">
        <SymbolChip v-for="leaf in leaves.slice(0, MOST_CHIPS)" :key="leaf.id" :leaf="leaf" />
        <span v-if="leaves.length > MOST_CHIPS" class="muted small"
          >+{{ leaves.length - MOST_CHIPS }}</span
        ></span
      >
      <span class="tags small">
        <span v-if="isNew" class="muted">new</span>
        <span v-if="side" class="goes">{{ side }}</span>
      </span>
    </li>
    <li v-if="queue.length > MOST_ROWS" class="muted">
      and {{ countOf(queue.length - MOST_ROWS, 'heavier tree') }}
    </li>
  </ol>
</template>

<style scoped>
.build {
  display: grid;
  gap: var(--space-2);
  padding: 0 var(--space-3) var(--space-1);
  border-bottom: 1px solid var(--border);
}

/* Room for the longest sentence, so that the queue stays put from step to step. */
.story {
  min-height: 4lh;
  overflow-wrap: anywhere;
}

h2 {
  font-weight: var(--weight-medium);
}

.queue {
  flex: 1;
  overflow-y: auto;
  outline-offset: -2px;
}

li {
  display: flex;
  align-items: center;
  gap: var(--space-2);
  padding: 3px var(--space-3);
}

strong {
  text-align: right;
}

.pointed {
  background: var(--hover);
}

.next {
  background: var(--accent-soft);
}

.leaves {
  display: flex;
  flex-wrap: wrap;
  gap: 3px;
  min-width: 0;
}

.tags {
  display: flex;
  gap: var(--space-2);
  margin-left: auto;
  white-space: nowrap;
}

.goes {
  color: var(--accent);
  font-weight: var(--weight-strong);
}
</style>
