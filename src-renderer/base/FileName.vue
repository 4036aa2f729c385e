<script setup lang="ts">
import { computed } from 'vue';
import { splitName } from '../shortened-names';

const { text } = defineProps<{ text: string }>();
const parts = computed(() => splitName(text));
</script>

<template>
  <span class="file-name" :title="text">
    <span class="truncate">{{ parts.start }}</span>
    <span>{{ parts.end }}</span>
  </span>
</template>

<style scoped>
.file-name {
  display: flex;
  min-width: 0;
  font-weight: var(--weight-medium);
}

.file-name > span {
  white-space: pre;
}
</style>
