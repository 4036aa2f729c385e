import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import { errorInfo, hasCode, type ErrorInfo } from '../../src-shared/errors';

export interface Note {
  tone: 'info' | 'success' | 'warning' | 'danger';
  title: string;
  text?: string;
  /** A file to offer "Show in folder" for. */
  reveal?: string;
}

export type Message = Note | { error: ErrorInfo };

/** What the last action has to say. It stays until it is dismissed, or the next action has its say. */
export const useMessages = defineStore('messages', () => {
  const list = shallowRef<Message[]>([]);

  function show(...messages: Message[]): void {
    list.value = messages;
  }

  function fail(error: unknown): void {
    if (!hasCode(error, 'cancelled')) show({ error: errorInfo(error) });
  }

  function dismiss(message: Message): void {
    list.value = list.value.filter((other) => other !== message);
  }

  /** A note is about the view that it was made in, but an error must not slip away unread. */
  function dismissNotes(): void {
    list.value = list.value.filter((message) => 'error' in message);
  }

  return { list, show, fail, dismiss, dismissNotes };
});
