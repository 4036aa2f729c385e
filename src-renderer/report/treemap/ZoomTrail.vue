<script setup lang="ts">
import { ChevronRight } from '@lucide/vue';
import { computed } from 'vue';
import { displayName } from '../../../src-shared/format/names';
import { trailTo, type TreeNode } from '../../../src-shared/report/tree';

/** A longer trail keeps its start and its last folders. */
const MOST_CRUMBS = 4;

const { top, folder } = defineProps<{ top: TreeNode; folder: TreeNode }>();
defineEmits<{ zoom: [folder: TreeNode] }>();

const crumbs = computed(() => {
  const trail = trailTo(folder)
    .slice(top.depth + 1)
    .map((node) => ({ node, name: displayName(node.name) || 'All files', elided: false }));
  if (trail.length <= MOST_CRUMBS) return trail;
  const [gap, ...last] = trail.slice(1 - MOST_CRUMBS);
  return [trail[0], { ...gap, elided: true }, ...last];
});
</script>

<template>
  <ol class="trail small" aria-label="Treemap folder">
    <li v-for="({ node, name, elided }, index) in crumbs" :key="node.id" :class="{ elided }">
      <ChevronRight v-if="index > 0" :size="12" aria-hidden="true" />
      <button
        class="truncate"
        type="button"
        :title="name"
        :aria-label="elided ? name : undefined"
        :aria-current="node === folder ? 'location' : undefined"
        @click="$emit('zoom', node)"
      >
        {{ elided ? '…' : name }}
      </button>
    </li>
  </ol>
</template>

<style scoped>
.trail {
  display: flex;
  flex: none;
  padding: 0 var(--space-1) 3px;
  color: var(--text-muted);
}

li {
  display: flex;
  flex: 1 1 0;
  align-items: center;
  min-width: 0;
  max-width: max-content;
}

.elided {
  flex: none;
}

button {
  min-width: 24px;
  height: 24px;
  padding: 0 6px;
  border-radius: var(--radius-small);
  outline-offset: -2px;
}

button:hover {
  background: var(--hover);
}

[aria-current] {
  color: var(--text);
  font-weight: var(--weight-strong);
}
</style>
