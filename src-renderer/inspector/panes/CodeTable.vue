<script setup lang="ts">
import { ArrowDown, ArrowUp } from '@lucide/vue';
import { computed, nextTick, ref, shallowRef, useTemplateRef, watch } from 'vue';
import type { Code } from '../../../src-shared/inspector/code';
import { CODE_COLUMNS, sortLeaves, type CodeColumn } from '../../../src-shared/inspector/code-table';
import { usePointer } from '../pointer';
import SymbolChip from './SymbolChip.vue';

const { code } = defineProps<{ code: Code }>();

const PAGE_ROWS = 10;
/** Rows are drawn this many at a time as they are reached, or thousands of symbols would make typing lag. */
const BATCH_ROWS = 256;
/** From here, the figures are too wide for six columns in a small window. */
const LARGE_TOTAL = 100_000;

const { chosen, hovered, pointed, listeners } = usePointer();
const body = useTemplateRef('body');
const sortedBy = shallowRef(CODE_COLUMNS[1]);
const descending = ref(true);
const drawnRows = ref(BATCH_ROWS);

const rows = computed(() => sortLeaves(code.leaves, sortedBy.value, descending.value));
const chosenRow = computed(() => rows.value.findIndex((leaf) => leaf === chosen.value));
const tabStop = computed(() => (chosenRow.value < drawnRows.value ? Math.max(0, chosenRow.value) : 0));

function sortBy(column: CodeColumn): void {
  descending.value = column === sortedBy.value ? !descending.value : column.numeric;
  sortedBy.value = column;
}

function chooseRow(row: number): void {
  hovered.value = undefined;
  chosen.value = rows.value[row];
}

function move(event: KeyboardEvent): void {
  const last = rows.value.length - 1;
  const steps: Record<string, number> = {
    ArrowDown: 1,
    ArrowUp: -1,
    PageDown: PAGE_ROWS,
    PageUp: -PAGE_ROWS,
    End: last + 1,
    Home: -last,
  };
  if (event.key === 'Escape') chosen.value = undefined;
  if (!(event.key in steps)) return;
  event.preventDefault();
  chooseRow(Math.max(0, Math.min(last, chosenRow.value + steps[event.key])));
}

/** A click also focuses its row, and must be left to toggle it. */
function focused(event: FocusEvent, row: number): void {
  if (event.target instanceof Element && event.target.matches(':focus-visible')) chooseRow(row);
}

function drawMore({ target }: Event): void {
  if (target instanceof Element && target.scrollTop + 2 * target.clientHeight > target.scrollHeight)
    drawnRows.value += BATCH_ROWS;
}

watch(
  () => code,
  () => (drawnRows.value = BATCH_ROWS),
);
watch(chosen, async () => {
  drawnRows.value = Math.max(drawnRows.value, chosenRow.value + 1);
  await nextTick();
  const row = body.value?.rows[chosenRow.value];
  if (body.value?.contains(document.activeElement)) row?.focus({ preventScroll: true });
  row?.scrollIntoView({ block: 'nearest' });
});
</script>

<template>
  <div class="scroller" @scroll="drawMore">
    <table
      :class="{ large: code.total >= LARGE_TOTAL }"
      role="grid"
      aria-label="Counts and codes"
      aria-readonly="true"
      :aria-rowcount="rows.length + 1"
    >
      <thead class="small">
        <tr>
          <th
            v-for="column in CODE_COLUMNS"
            :key="column.heading"
            scope="col"
            :class="{ numeric: column.numeric }"
            :aria-sort="column === sortedBy ? (descending ? 'descending' : 'ascending') : undefined"
          >
            <button type="button" @click="sortBy(column)">
              {{ column.heading }}
              <component
                :is="descending ? ArrowDown : ArrowUp"
                v-if="column === sortedBy"
                :size="11"
                aria-hidden="true"
              />
            </button>
          </th>
        </tr>
      </thead>
      <tbody ref="body" @keydown="move">
        <tr
          v-for="(leaf, row) in rows.slice(0, drawnRows)"
          :key="leaf.id"
          v-memo="[leaf, row, leaf === pointed, leaf === chosen, row === tabStop]"
          :class="{ pointed: leaf === pointed }"
          :aria-selected="leaf === chosen"
          :tabindex="row === tabStop ? 0 : -1"
          v-on="listeners(leaf)"
          @focus="focused($event, row)"
        >
          <td><SymbolChip :leaf="leaf" /></td>
          <td
            v-for="column in CODE_COLUMNS.slice(1)"
            :key="column.heading"
            :class="column.numeric ? 'numeric' : 'mono codeword'"
          >
            {{ column.cell(leaf, code.total) }}
          </td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.scroller {
  flex: 1;
  overflow: auto;
  scroll-padding-top: 28px;
  container-type: inline-size;
}

table {
  width: 100%;
  border-spacing: 0;
  font-size: var(--text-small);
}

th,
td {
  padding: 3px clamp(3px, 1cqw, 8px);
  text-align: left;
}

tr > :first-child {
  padding-left: var(--space-3);
}

tr > :last-child {
  padding-right: var(--space-3);
}

th {
  position: sticky;
  top: 0;
  border-bottom: 1px solid var(--border);
  background: var(--surface);
  color: var(--text-muted);
  font-weight: var(--weight-medium);
}

th:hover,
th[aria-sort] {
  color: var(--text);
}

button {
  display: inline-flex;
  align-items: center;
  border-radius: var(--radius-small);
  vertical-align: top;
}

.numeric {
  text-align: right;
}

.numeric button {
  flex-direction: row-reverse;
}

.codeword {
  line-height: 1.1;
  overflow-wrap: anywhere;
}

tr > :nth-child(4) {
  padding-left: clamp(6px, 3cqw, 20px);
}

tr:focus-visible {
  outline-offset: -2px;
}

.pointed {
  background: var(--hover);
}

[aria-selected='true'] {
  background: var(--accent-soft);
}

/* The share gives way, since the line under the tree tells it too. */
@container (max-width: 400px) {
  .large tr > :nth-child(3) {
    display: none;
  }
}
</style>
