<script setup lang="ts">
import type { Leaf } from '../../../src-shared/inspector/code';
import { symbolColours } from '../symbol-colours';

defineProps<{ leaf: Leaf }>();
</script>

<template>
  <bdi class="chip mono small truncate" :style="symbolColours(leaf)" :title="leaf.name">{{ leaf.label }}</bdi>
</template>

<style scoped>
.chip {
  display: inline-block;
  flex: none;
  min-width: 22px;
  max-width: 96px;
  padding: 0 4px;
  border: 1px solid var(--line);
  border-radius: var(--radius-small);
  background: var(--fill);
  color: var(--text);
  line-height: 18px;
  text-align: center;
  vertical-align: middle;
}
</style>
