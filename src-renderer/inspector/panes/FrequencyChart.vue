<script setup lang="ts">
import { computed } from 'vue';
import { byFrequency, type Code, type Leaf } from '../../../src-shared/inspector/code';
import { formatShare } from '../../../src-shared/inspector/costs';
import { labelWidth } from '../../../src-shared/inspector/symbols';
import { usePointer } from '../pointer';
import { symbolColours } from '../symbol-colours';

const { code } = defineProps<{ code: Code }>();

/** Every byte gets a bar; beyond that, a bar would be thinner than a pixel. */
const MOST_BARS = 256;
/** With more, the rare symbols of a real file would not show beside the frequent on a linear scale. */
const MOST_LINEAR_BARS = 48;
/** The logarithmic scale starts this many times below the rarest count, so that its bar shows. */
const LOG_FLOOR = 2;
/** The characters of labels that fit across the narrowest chart. */
const LABEL_ROOM = 36;
/** A long label still says something when cut to this many. */
const SHORTENED_LABEL = 5;

const { pointed, listeners } = usePointer();
const bars = computed(() => byFrequency(code.leaves).slice(0, MOST_BARS));
const dense = computed(() => bars.value.length > MOST_LINEAR_BARS);
const labelled = computed(() =>
  bars.value.every(
    ({ label }) => Math.min(SHORTENED_LABEL, labelWidth(label)) * bars.value.length <= LABEL_ROOM,
  ),
);
const range = computed(() =>
  [bars.value[0], bars.value[bars.value.length - 1]].map(
    ({ name, weight }) => `${name}, ${formatShare(weight, code.total)}`,
  ),
);

function heightOf({ weight }: Leaf): number {
  return dense.value ? Math.log((LOG_FLOOR * weight) / bars.value[bars.value.length - 1].weight) : weight;
}
</script>

<template>
  <div class="chart" role="img" :aria-label="`Frequency chart, from ${range[0]}, down to ${range[1]}`">
    <div class="bars" :class="{ dense }">
      <div
        v-for="leaf in bars"
        :key="leaf.id"
        v-memo="[leaf, leaf === pointed]"
        class="column"
        :class="{ pointed: leaf === pointed }"
        :style="dense ? undefined : symbolColours(leaf)"
        v-on="listeners(leaf)"
      >
        <div class="bar" :style="{ height: `${(100 * heightOf(leaf)) / heightOf(bars[0])}%` }" />
      </div>
    </div>
    <div v-if="labelled" class="labels mono small muted">
      <bdi v-for="leaf in bars" :key="leaf.id" class="truncate">{{ leaf.label }}</bdi>
    </div>
    <div v-else class="ends small muted">
      <bdi class="truncate">{{ range[0] }}</bdi>
      <span v-if="dense" class="numeric">log scale</span>
      <bdi class="truncate">{{ range[1] }}</bdi>
    </div>
  </div>
</template>

<style scoped>
.chart {
  padding: 0 var(--space-3) var(--space-1);
}

.bars,
.labels {
  display: flex;
  justify-content: center;
}

.bars {
  height: clamp(44px, 8vh, 110px);
  border-bottom: 1px solid var(--border-strong);
}

.column,
.labels > * {
  flex: 1;
  min-width: 0;
  max-width: 64px;
  text-align: center;
}

.column {
  display: flex;
  align-items: end;
  justify-content: center;
}

.bar {
  width: 72%;
  min-height: 1px;
  border-radius: 3px 3px 0 0;
  background: var(--line);
}

.bars:not(.dense):has(.pointed) > :not(.pointed) {
  opacity: 0.35;
}

/* Hundreds of hues side by side would be noise. */
.dense .bar {
  width: 100%;
  border-radius: 0;
  background: oklch(var(--symbol-line) 185);
}

.dense .pointed {
  background: var(--border-strong);
}

.dense .pointed .bar {
  background: var(--text);
}

.ends {
  display: flex;
  justify-content: space-between;
  gap: var(--space-3);
}
</style>
