<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import { displayName } from '../../src-shared/format/names';
import { countOf, formatCount } from '../../src-shared/quantities';
import type { Warning } from '../../src-shared/report/report';
import BaseButton from '../base/BaseButton.vue';
import ModalDialog from '../base/ModalDialog.vue';
import NoticeBox from '../base/NoticeBox.vue';
import { useBrowser } from './report-browser';

const LISTED_WARNINGS = 500;
const SHOWN_CAUSES = 3;

const { warnings, damage } = defineProps<{ warnings: Warning[]; damage: string }>();
defineEmits<{ extract: [] }>();

const browser = useBrowser();
const root = computed(() => browser.tree.value.root);
const isListing = shallowRef(false);
const title = computed(() => (damage ? 'This archive is damaged' : countOf(warnings.length, 'warning')));
const summary = computed(() => {
  if (damage) return damage;
  const { path, message } = warnings[0];
  return displayName(path === undefined ? message : `${path}: ${message}`);
});
/** Only this tells of files that are so wholly lost that the table cannot list them. */
const cause = computed(() =>
  warnings
    .filter(({ code }) => code === 'damaged')
    .slice(0, SHOWN_CAUSES)
    .map(({ message }) => message)
    .join(' '),
);

function showDamaged(): void {
  browser.clearFilter();
  browser.narrow({ damagedOnly: true });
}
</script>

<template>
  <NoticeBox :tone="damage ? 'danger' : 'warning'">
    <p :class="{ truncate: !damage }">
      <strong>{{ title }}.</strong> {{ summary }}
    </p>
    <p v-if="cause" class="small">{{ cause }}</p>
    <template #actions>
      <BaseButton v-if="warnings.length > 0" variant="quiet" @click="isListing = true">Details</BaseButton>
      <BaseButton v-if="root.damagedFiles > 0" @click="showDamaged">Show damaged</BaseButton>
      <BaseButton v-if="damage && root.files > root.damagedFiles" variant="primary" @click="$emit('extract')">
        Extract what is intact
      </BaseButton>
    </template>
  </NoticeBox>
  <ModalDialog
    v-if="isListing"
    :title="title"
    :description="damage || 'The archive is sound, but these were not packed exactly as they were given.'"
    @dismiss="isListing = false"
  >
    <ul class="warnings selectable" tabindex="0" aria-label="Warnings">
      <li v-for="({ path, message }, index) in warnings.slice(0, LISTED_WARNINGS)" :key="index">
        <bdi v-if="path !== undefined" class="path">{{ displayName(path) }}</bdi>
        <p :class="{ muted: path !== undefined }">{{ displayName(message) }}</p>
      </li>
      <li v-if="warnings.length > LISTED_WARNINGS" class="muted">
        And {{ formatCount(warnings.length - LISTED_WARNINGS) }} more. The JSON and HTML exports list them
        all.
      </li>
    </ul>
    <template #actions><BaseButton @click="isListing = false">Close</BaseButton></template>
  </ModalDialog>
</template>

<style scoped>
.warnings {
  max-height: min(340px, 45vh);
  overflow-y: auto;
  border: 1px solid var(--border);
  border-radius: var(--radius);
}

li {
  padding: var(--space-2) var(--space-3);
}

li + li {
  border-top: 1px solid var(--border);
}

.path {
  font-weight: var(--weight-medium);
}
</style>
