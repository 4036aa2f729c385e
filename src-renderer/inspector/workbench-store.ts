import { defineStore } from 'pinia';
import { ref } from 'vue';
import { encode } from '../../src-shared/inspector/coding';
import type { Subject } from './source/source-store';

export const PANES = [
  { value: 'codes', label: 'Codes' },
  { value: 'build', label: 'Build' },
  { value: 'encode', label: 'Encode' },
  { value: 'decode', label: 'Decode' },
] as const;

/** What the user chose and typed beside the tree, which outlasts any one code. */
export const useWorkbench = defineStore('inspector-workbench', () => {
  const pane = ref<(typeof PANES)[number]['value']>('codes');
  const message = ref('');
  const bits = ref('');
  let suggested = '';

  /** The user's own message stays while it can be encoded, to show what a change of counts does to it. */
  function suggestMessage({ code, sample }: Subject): void {
    if (message.value === suggested || encode(code, message.value).problem)
      message.value = suggested = sample;
  }

  return { pane, message, bits, suggestMessage };
});
