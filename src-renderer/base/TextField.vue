<script setup lang="ts">
import { useTemplateRef, type Component } from 'vue';

const {
  type = 'text',
  icon = undefined,
  placeholder = undefined,
} = defineProps<{
  /** The name that a screen reader gives the field. */
  label: string;
  type?: 'text' | 'search';
  icon?: Component;
  placeholder?: string;
}>();
const model = defineModel<string>({ required: true });
const input = useTemplateRef('input');

defineExpose({ focus: (): void => input.value?.focus() });
</script>

<template>
  <span class="text-field">
    <component :is="icon" v-if="icon" class="icon" :size="14" aria-hidden="true" />
    <input
      ref="input"
      v-model="model"
      class="field"
      :type="type"
      :aria-label="label"
      :placeholder="placeholder"
      spellcheck="false"
    />
  </span>
</template>

<style scoped>
.text-field {
  position: relative;
  display: inline-flex;
  align-items: center;
  min-width: 0;
}

.icon {
  position: absolute;
  left: 9px;
  color: var(--text-muted);
  pointer-events: none;
}

input {
  width: 100%;
}

.icon + input {
  padding-left: 29px;
}
</style>
