<script setup lang="ts">
import { computed } from 'vue';
import type { Code } from '../../../src-shared/inspector/code';
import { encode } from '../../../src-shared/inspector/coding';
import { countOf } from '../../../src-shared/quantities';
import BaseButton from '../../base/BaseButton.vue';
import NoticeBox from '../../base/NoticeBox.vue';
import { ask } from '../../desktop';
import BitStrip from './BitStrip.vue';
import { Copy } from '@lucide/vue';

const { code } = defineProps<{ code: Code }>();
const text = defineModel<string>({ required: true });
defineEmits<{ decode: [bits: string] }>();

const encoding = computed(() => encode(code, text.value));
</script>

<template>
  <div class="encode">
    <textarea
      v-model="text"
      class="field mono"
      rows="2"
      aria-label="Text to encode"
      placeholder="Type text to turn into bits"
      spellcheck="false"
    />
    <NoticeBox v-if="encoding.problem" tone="warning">{{ encoding.problem }}</NoticeBox>
    <BitStrip label="Encoded bits" :leaves="encoding.leaves" />
    <div class="foot">
      <p class="muted small">
        {{ countOf(encoding.leaves.length, 'symbol') }} in {{ countOf(encoding.bits.length, 'bit') }}
      </p>
      <BaseButton
        :icon="Copy"
        label="Copy the bits"
        :disabled="!encoding.bits"
        @click="ask('copyText', encoding.bits)"
      />
      <BaseButton :disabled="!encoding.bits" @click="$emit('decode', encoding.bits)">Decode these</BaseButton>
    </div>
  </div>
</template>

<style scoped>
.encode {
  display: flex;
  flex: 1;
  flex-direction: column;
  gap: var(--space-3);
  min-height: 0;
  padding: 0 var(--space-3) var(--space-3);
}

textarea {
  flex: none;
  resize: none;
}

.foot {
  display: flex;
  align-items: center;
  gap: var(--space-1);
}

.foot p {
  flex: 1;
}
</style>
