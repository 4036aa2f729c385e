import { EventEmitter } from 'node:events';
import { app } from 'electron';
import type { SettingsFile } from './settings-file';

const MOST_RECENT = 10;

/** The archives last opened, newest first. */
export class RecentArchives extends EventEmitter<{ change: [] }> {
  constructor(private readonly stored: SettingsFile) {
    super();
  }

  get paths(): string[] {
    return this.stored.values.recent;
  }

  add(path: string): void {
    app.addRecentDocument(path);
    this.replace([path, ...this.without(path)].slice(0, MOST_RECENT));
  }

  remove(path: string): void {
    this.replace(this.without(path));
  }

  clear(): void {
    app.clearRecentDocuments();
    this.replace([]);
  }

  private without(path: string): string[] {
    return this.paths.filter((other) => other !== path);
  }

  private replace(recent: string[]): void {
    this.stored.update({ recent });
    this.emit('change');
  }
}
