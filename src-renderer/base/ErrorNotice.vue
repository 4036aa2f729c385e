<script setup lang="ts">
import type { ErrorInfo } from '../../src-shared/errors';
import { displayName } from '../../src-shared/format/names';
import NoticeBox from './NoticeBox.vue';

defineProps<{ error: ErrorInfo }>();
</script>

<template>
  <NoticeBox tone="danger" :title="displayName(error.message)">
    <p v-if="error.path" class="muted">{{ displayName(error.path) }}</p>
    <p v-if="error.hint">{{ displayName(error.hint) }}</p>
    <template v-if="$slots.actions" #actions><slot name="actions" /></template>
  </NoticeBox>
</template>
