<script setup lang="ts">
import { computed } from 'vue';
import { displayName } from '../../../src-shared/format/names';
import type { Code } from '../../../src-shared/inspector/code';
import { describeBit, spell, type Decoding } from '../../../src-shared/inspector/coding';
import NoticeBox from '../../base/NoticeBox.vue';
import BitStrip from './BitStrip.vue';
import StepPlayer from './StepPlayer.vue';

const { code, decoding } = defineProps<{ code: Code; decoding: Decoding }>();
const bits = defineModel<string>('bits', { required: true });
const read = defineModel<number>('read', { required: true });

const walked = computed(() => decoding.walk.slice(0, read.value));
const leaves = computed(() => walked.value.filter((node) => node.kind === 'leaf'));
const here = computed(() => walked.value.at(-1));
const problem = computed(() => (read.value >= decoding.walk.length ? decoding.problem : undefined));
</script>

<template>
  <div class="decode">
    <textarea
      v-model="bits"
      class="field mono"
      rows="2"
      aria-label="Bits to decode"
      placeholder="Type 0s and 1s to walk the tree"
      spellcheck="false"
    />
    <StepPlayer v-model="read" :steps="decoding.walk.length" unit="bit" />
    <div class="story">
      <NoticeBox v-if="problem" tone="warning">{{ problem }}</NoticeBox>
      <p v-else role="status">{{ describeBit(here) }}</p>
    </div>
    <BitStrip
      label="Bits read"
      :leaves="leaves"
      :pending="here?.kind === 'branch' ? here.code : ''"
      :unread="decoding.bits.slice(read)"
      follow
    />
    <p class="result">
      <span class="muted small">Decoded</span>
      <output class="mono selectable" aria-label="Decoded text" tabindex="0">{{
        displayName(spell(code, leaves))
      }}</output>
    </p>
  </div>
</template>

<style scoped>
.decode {
  display: flex;
  flex: 1;
  flex-direction: column;
  gap: var(--space-2);
  min-height: 0;
  padding: 0 var(--space-3) var(--space-3);
}

textarea {
  flex: none;
  resize: none;
}

/* As tall as the notice, which comes and goes with nearly every bit typed. */
.story {
  display: grid;
  flex: none;
  align-items: center;
  min-height: 56px;
  overflow-wrap: anywhere;
}

.result {
  display: flex;
  align-items: baseline;
  gap: var(--space-2);
  padding-top: var(--space-2);
  border-top: 1px solid var(--border);
}

output {
  flex: 1;
  max-height: 2lh;
  overflow-y: auto;
  overflow-wrap: anywhere;
  white-space: pre-wrap;
}
</style>
