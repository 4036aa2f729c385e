<script setup lang="ts">
const { value = undefined } = defineProps<{
  label: string;
  /** From 0 to 1. Without it, the bar only shows that work goes on. */
  value?: number;
}>();
</script>

<template>
  <div
    class="track"
    role="progressbar"
    :aria-label="label"
    :aria-valuenow="value === undefined ? undefined : Math.floor(value * 100)"
  >
    <div v-if="value === undefined" class="fill roaming" />
    <div v-else class="fill" :style="{ transform: `translateX(${(value - 1) * 100}%)` }" />
  </div>
</template>

<style scoped>
.track {
  height: 6px;
  overflow: hidden;
  border-radius: 3px;
  background: var(--border);
}

.fill {
  height: 100%;
  border-radius: inherit;
  background: var(--accent);
  forced-color-adjust: none;
}

.roaming {
  width: 30%;
  animation: roam 1.4s ease-in-out infinite;
}

@keyframes roam {
  from {
    transform: translateX(-100%);
  }

  to {
    transform: translateX(340%);
  }
}

@media (prefers-reduced-motion: reduce) {
  .roaming {
    width: 100%;
    opacity: 0.4;
    animation: none;
  }
}
</style>
