<script setup lang="ts" generic="Row">
import { useVirtualizer } from '@tanstack/vue-virtual';
import { computed, useTemplateRef } from 'vue';

const props = defineProps<{
  label: string;
  rows: readonly Row[];
  keyOf: (row: Row) => string | number;
  /** A first guess: each row is measured once it is drawn. */
  rowHeight: number;
}>();
defineSlots<{ default: (scope: { row: Row }) => unknown }>();

const scroller = useTemplateRef('scroller');
const virtualizer = useVirtualizer(
  computed(() => {
    const { rows, keyOf, rowHeight } = props;
    return {
      count: rows.length,
      getScrollElement: (): HTMLElement | null => scroller.value,
      getItemKey: (index: number): string | number => keyOf(rows[index]),
      estimateSize: (): number => rowHeight,
      useAnimationFrameWithResizeObserver: true,
      overscan: 6,
    };
  }),
);

function measure(element: unknown): void {
  if (element instanceof HTMLElement)
    queueMicrotask(() => element.isConnected && virtualizer.value.measureElement(element));
  else virtualizer.value.measureElement(null);
}
</script>

<template>
  <div ref="scroller" class="scroller">
    <ul
      :aria-label="label"
      :style="{
        height: `${virtualizer.getTotalSize()}px`,
        paddingTop: `${virtualizer.getVirtualItems()[0]?.start ?? 0}px`,
      }"
    >
      <li
        v-for="{ index } in virtualizer.getVirtualItems()"
        :key="keyOf(rows[index])"
        :ref="measure"
        :data-index="index"
        :aria-posinset="index + 1"
        :aria-setsize="rows.length"
      >
        <slot :row="rows[index]" />
      </li>
    </ul>
  </div>
</template>

<style scoped>
.scroller {
  position: relative;
  flex: 1;
  min-height: 0;
  overflow: hidden auto;
  overflow-anchor: none;
}
</style>
