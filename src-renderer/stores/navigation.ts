import { defineStore } from 'pinia';
import { ref, shallowRef } from 'vue';
import type { CountRequest } from '../../src-shared/jobs';

export type ViewName = 'compress' | 'queue' | 'archive' | 'inspector';

export const useNavigation = defineStore('navigation', () => {
  const view = ref<ViewName>('compress');
  const inspected = shallowRef<CountRequest>();

  function show(name: ViewName): void {
    view.value = name;
  }

  function inspect(request: CountRequest): void {
    inspected.value = request;
    show('inspector');
  }

  return { view, inspected, show, inspect };
});
