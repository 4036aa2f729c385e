<script setup lang="ts">
import type { Component } from 'vue';

const { heading = 'h2' } = defineProps<{
  icon: Component;
  title: string;
  /** `h1` where this is all that the view shows. */
  heading?: 'h1' | 'h2';
  danger?: boolean;
}>();
</script>

<template>
  <div class="empty-state">
    <span class="badge" :class="{ danger }"><component :is="icon" :size="26" aria-hidden="true" /></span>
    <component :is="heading" class="heading">{{ title }}</component>
    <div class="words muted"><slot /></div>
    <div v-if="$slots.actions" class="actions"><slot name="actions" /></div>
  </div>
</template>

<style scoped>
.empty-state {
  display: flex;
  flex: 1;
  flex-direction: column;
  align-items: center;
  justify-content: center;
  padding: var(--space-5);
  text-align: center;
  overflow-wrap: anywhere;
}

.badge {
  display: grid;
  flex: none;
  place-items: center;
  width: 56px;
  height: 56px;
  margin-bottom: var(--space-4);
  border-radius: 16px;
  background: var(--accent-soft);
  color: var(--accent);
}

.danger {
  background: var(--danger-soft);
  color: var(--danger);
}

.heading {
  max-width: 560px;
}

.words {
  width: min(100%, 420px);
  margin-top: var(--space-1);
}

.actions {
  display: flex;
  flex-wrap: wrap;
  justify-content: center;
  gap: var(--space-2);
  margin-top: var(--space-5);
}
</style>
