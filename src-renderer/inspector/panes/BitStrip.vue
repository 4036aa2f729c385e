<script setup lang="ts">
import { computed, useTemplateRef, watch } from 'vue';
import type { Leaf } from '../../../src-shared/inspector/code';
import { countOf } from '../../../src-shared/quantities';
import { usePointer } from '../pointer';
import { symbolColours } from '../symbol-colours';

const {
  leaves,
  pending = '',
  unread = '',
  follow = false,
} = defineProps<{
  label: string;
  leaves: Leaf[];
  /** The bits of a codeword that is not finished. */
  pending?: string;
  unread?: string;
  /** Keep the end in sight, rather than the start. */
  follow?: boolean;
}>();

const MOST_CODEWORDS = 500;
const MOST_UNREAD = 200;

const { pointed, listeners } = usePointer();
const strip = useTemplateRef('strip');
const cursor = useTemplateRef('cursor');
const shown = computed(() => (follow ? leaves.slice(-MOST_CODEWORDS) : leaves.slice(0, MOST_CODEWORDS)));
const hidden = computed(() => leaves.length - shown.value.length);

watch(
  () => [leaves, pending, cursor.value],
  () => {
    if (strip.value && cursor.value)
      strip.value.scrollTop = cursor.value.offsetTop - strip.value.clientHeight / 3;
  },
  { flush: 'post' },
);
</script>

<template>
  <div ref="strip" class="strip mono" role="group" tabindex="0" :aria-label="label">
    <span v-if="hidden > 0 && follow" class="muted small">{{ countOf(hidden, 'earlier symbol') }}…</span>
    <span
      v-for="(leaf, index) in shown"
      :key="index"
      class="word"
      :class="{ pointed: leaf === pointed }"
      :style="symbolColours(leaf)"
      v-on="listeners(leaf)"
    >
      <span class="bits">{{ leaf.code }}</span>
      <bdi class="small truncate">{{ leaf.label }}</bdi>
    </span>
    <span v-if="hidden > 0 && !follow" class="muted small">…and {{ countOf(hidden, 'more symbol') }}</span>
    <span v-if="pending" class="word pending">
      <span class="bits">{{ pending }}</span>
      <span class="small muted">?</span>
    </span>
    <span v-if="follow" ref="cursor" class="unread muted"
      >{{ unread.slice(0, MOST_UNREAD) }}{{ unread.length > MOST_UNREAD ? '…' : '' }}</span
    >
  </div>
</template>

<style scoped>
.strip {
  position: relative;
  display: flex;
  flex: 1;
  flex-wrap: wrap;
  align-content: start;
  gap: var(--space-1) 2px;
  min-height: 44px;
  font-size: var(--text-heading);
  overflow-y: auto;
  overflow-wrap: anywhere;
}

.word {
  display: flex;
  flex-direction: column;
  max-width: 100%;
  text-align: center;
}

.bits {
  padding: 1px 4px 0;
  border-bottom: 2px solid var(--line);
  border-radius: var(--radius-small) var(--radius-small) 0 0;
  background: var(--fill);
}

.pointed .bits {
  box-shadow: inset 0 0 0 1px var(--line);
}

.pointed bdi {
  font-weight: var(--weight-strong);
}

.pending .bits {
  border-bottom: 2px dashed var(--accent);
  background: var(--hover);
}

.unread {
  padding: 1px 2px;
}
</style>
