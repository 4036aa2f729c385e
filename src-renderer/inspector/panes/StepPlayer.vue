<script setup lang="ts">
import { ChevronLeft, ChevronRight, Pause, Play } from '@lucide/vue';
import { onDeactivated, ref, watch } from 'vue';
import { formatCount } from '../../../src-shared/quantities';
import BaseButton from '../../base/BaseButton.vue';

const { steps, unit } = defineProps<{
  steps: number;
  /** What one step is, in lower case. */ unit: string;
}>();
const step = defineModel<number>({ required: true });

/** A few steps play slowly enough to read about; many are hurried, to end in about `WHOLE_PLAY_MS`. */
const SLOWEST_MS = 1400;
const FASTEST_MS = 120;
const WHOLE_PLAY_MS = 25_000;

const playing = ref(false);

function goTo(target: number): void {
  playing.value = false;
  step.value = Math.max(0, Math.min(steps, target));
}

function toggle(): void {
  if (!playing.value && step.value === steps) step.value = 0;
  playing.value = !playing.value && steps > 0;
}

watch([playing, step], (_now, _before, onCleanup) => {
  if (step.value >= steps) playing.value = false;
  if (!playing.value) return;
  const timer = setTimeout(
    () => step.value++,
    Math.max(FASTEST_MS, Math.min(SLOWEST_MS, WHOLE_PLAY_MS / steps)),
  );
  onCleanup(() => clearTimeout(timer));
});
watch(
  () => steps,
  () => (playing.value = false),
);
onDeactivated(() => (playing.value = false));
</script>

<template>
  <div class="player">
    <BaseButton
      variant="primary"
      :icon="playing ? Pause : Play"
      :label="playing ? 'Pause' : 'Play'"
      :disabled="steps === 0"
      @click="toggle"
    />
    <BaseButton
      :icon="ChevronLeft"
      :label="`Previous ${unit}`"
      :disabled="steps === 0"
      @click="goTo(step - 1)"
    />
    <BaseButton
      :icon="ChevronRight"
      :label="`Next ${unit}`"
      :disabled="steps === 0"
      @click="goTo(step + 1)"
    />
    <input
      type="range"
      min="0"
      :max="steps"
      :value="step"
      :disabled="steps === 0"
      :aria-label="`Scrub through the ${unit}s`"
      :aria-valuetext="`${unit} ${step} of ${steps}`"
      @input="goTo(($event.target as HTMLInputElement).valueAsNumber)"
    />
    <span class="muted small numeric" :style="{ minWidth: `${2 * formatCount(steps).length + 2}ch` }">
      {{ formatCount(step) }} / {{ formatCount(steps) }}
    </span>
  </div>
</template>

<style scoped>
.player {
  display: flex;
  align-items: center;
  gap: var(--space-1);
  text-align: right;
}

input {
  flex: 1;
  min-width: 0;
  margin: 0 var(--space-1);
}
</style>
