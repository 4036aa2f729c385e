<script setup lang="ts" generic="Value extends string">
import { useId, type Component } from 'vue';

defineProps<{ label: string; options: readonly { value: Value; label: string; icon?: Component }[] }>();
const model = defineModel<Value>({ required: true });
const name = useId();
</script>

<template>
  <div class="segments" role="radiogroup" :aria-label="label">
    <label v-for="option in options" :key="option.value" :class="{ chosen: option.value === model }">
      <input v-model="model" type="radio" :name="name" :value="option.value" />
      <component :is="option.icon" v-if="option.icon" :size="14" aria-hidden="true" />
      {{ option.label }}
    </label>
  </div>
</template>

<style scoped>
.segments {
  display: inline-flex;
  flex: none;
  height: var(--control-height);
  padding: 2px;
  border-radius: var(--radius);
  background: var(--sunken);
}

label {
  position: relative;
  display: flex;
  flex: auto;
  align-items: center;
  justify-content: center;
  gap: 6px;
  padding: 0 10px;
  border-radius: calc(var(--radius) - 2px);
  color: var(--text-muted);
  font-weight: var(--weight-medium);
  white-space: nowrap;
}

label:hover,
.chosen {
  color: var(--text);
}

.chosen {
  background: var(--raised);
  box-shadow: var(--shadow-small);
}

input {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  margin: 0;
  border-radius: inherit;
  appearance: none;
}

@media (forced-colors: active) {
  .chosen {
    border: 1px solid;
  }
}
</style>
