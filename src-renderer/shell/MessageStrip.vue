<script setup lang="ts">
import { X } from '@lucide/vue';
import BaseButton from '../base/BaseButton.vue';
import ErrorNotice from '../base/ErrorNotice.vue';
import NoticeBox from '../base/NoticeBox.vue';
import { ask } from '../desktop';
import { useMessages } from '../stores/messages';

const messages = useMessages();
</script>

<template>
  <div v-if="messages.list.length > 0" class="strip">
    <template v-for="(message, index) in messages.list" :key="index">
      <ErrorNotice v-if="'error' in message" :error="message.error">
        <template #actions>
          <BaseButton variant="quiet" :icon="X" label="Dismiss" @click="messages.dismiss(message)" />
        </template>
      </ErrorNotice>
      <NoticeBox v-else :tone="message.tone" :title="message.title">
        {{ message.text }}
        <template #actions>
          <BaseButton v-if="message.reveal" variant="quiet" @click="ask('reveal', message.reveal)">
            Show in folder
          </BaseButton>
          <BaseButton variant="quiet" :icon="X" label="Dismiss" @click="messages.dismiss(message)" />
        </template>
      </NoticeBox>
    </template>
  </div>
</template>

<style scoped>
.strip {
  display: flex;
  flex: none;
  flex-direction: column;
  gap: var(--space-2);
  max-height: 30%;
  margin: calc(-1 * var(--space-1)) var(--space-4) var(--space-4);
  overflow-y: auto;
}
</style>
