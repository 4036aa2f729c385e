<script setup lang="ts" generic="Value extends string">
import { useId } from 'vue';

defineProps<{ label: string; options: readonly { value: Value; label: string; detail: string }[] }>();
const model = defineModel<Value>({ required: true });
const name = useId();
</script>

<template>
  <div class="radio-list" role="radiogroup" :aria-label="label">
    <label v-for="option in options" :key="option.value" :class="{ chosen: option.value === model }">
      <input v-model="model" type="radio" :name="name" :value="option.value" />
      <span class="name">{{ option.label }}</span>
      <span class="muted small">{{ option.detail }}</span>
    </label>
  </div>
</template>

<style scoped>
.radio-list {
  overflow: hidden;
  border: 1px solid var(--border);
  border-radius: var(--radius);
}

label {
  display: flex;
  align-items: center;
  gap: var(--space-2);
  min-height: 34px;
  padding: 0 10px;
}

label + label {
  border-top: 1px solid var(--border);
}

label:hover {
  background: var(--hover);
}

label.chosen {
  background: var(--accent-soft);
}

input {
  margin: 0;
}

.name {
  flex: 1;
  font-weight: var(--weight-medium);
}
</style>
