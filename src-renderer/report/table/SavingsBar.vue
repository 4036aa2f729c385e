<script setup lang="ts">
import { formatSavings } from '../../../src-shared/report/savings';
import { GROWTH_COLOUR, isNotableGrowth } from '../../../src-shared/report/savings-scale';

const { savings = undefined } = defineProps<{ savings?: number }>();
</script>

<template>
  <span class="savings numeric" :class="{ grew: isNotableGrowth(savings) }">
    <span v-if="savings !== undefined && (savings >= 0 || isNotableGrowth(savings))" class="track">
      <span
        class="fill"
        :style="{
          width: `${Math.min(1, Math.abs(savings)) * 100}%`,
          background: savings < 0 ? GROWTH_COLOUR : undefined,
        }"
      />
    </span>
    <span class="figure" :class="{ muted: savings === undefined }">{{ formatSavings(savings) }}</span>
  </span>
</template>

<style scoped>
.savings {
  display: flex;
  align-items: center;
  justify-content: flex-end;
  gap: 6px;
}

.track {
  display: flex;
  flex: 1;
  height: 6px;
  overflow: hidden;
  border-radius: 3px;
  background: var(--border);
}

.fill {
  border-radius: inherit;
  background: var(--accent);
  forced-color-adjust: none;
}

.figure {
  min-width: 42px;
  text-align: right;
}

.grew {
  color: var(--warning);
}

.grew .fill {
  min-width: 3px;
}

.grew .track {
  justify-content: flex-end;
  background: none;
}
</style>
