import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import { defaultSettings, type Settings } from '../../src-shared/settings';
import { ask } from '../desktop';

export const usePreferences = defineStore('preferences', () => {
  const settings = shallowRef(defaultSettings());
  const recent = shallowRef<string[]>([]);

  async function change(fields: Partial<Settings>): Promise<void> {
    settings.value = { ...settings.value, ...fields };
    await ask('saveSettings', settings.value);
  }

  return { settings, recent, change };
});
