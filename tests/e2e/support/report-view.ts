import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect } from '@playwright/test';
import { HUF } from '../../support/command';
import { button, confirmExtraction, title } from './flows';
import type { RunningApp } from './running-app';

export function runCommand(...args: string[]) {
  return execFileSync(HUF[0], [...HUF.slice(1), ...args], { encoding: 'utf8' });
}

export function filesUnder(folder: string) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => !entry.isDirectory())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)))
    .sort();
}

/** The parts of the report, as a person finds them. */
export class ReportView {
  constructor(private readonly huf: RunningApp) {}

  static async open(huf: RunningApp, archive: string) {
    await expect(title(huf.page)).toBeVisible();
    await huf.drop(archive);
    const view = new ReportView(huf);
    await expect(view.summary).toBeVisible();
    return view;
  }

  get page() {
    return this.huf.page;
  }

  get summary() {
    return this.page.getByRole('region', { name: 'Summary' });
  }

  get table() {
    return this.page.getByLabel('Files', { exact: true });
  }

  get names() {
    return this.table.locator('.name');
  }

  get selectedNames() {
    return this.table.locator('[aria-selected=true] .name');
  }

  get search() {
    return this.page.getByRole('searchbox', { name: 'Search files' });
  }

  get totals() {
    return this.page.getByRole('status', { name: 'Totals' });
  }

  get map() {
    return this.page.getByRole('application', { name: 'Treemap' });
  }

  get crumbs() {
    return this.page.getByRole('list', { name: 'Treemap folder' }).getByRole('button');
  }

  row(name: string) {
    return this.table.getByRole('row').filter({ has: this.page.getByText(name, { exact: true }) });
  }

  button(name: string) {
    return button(this.page, name);
  }

  choose(name: string | RegExp) {
    return this.page.getByRole('radio', { name, exact: true }).click();
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Accepts the destination that the dialog offers, and waits for the job to end. */
  async confirmExtraction() {
    await confirmExtraction(this.huf);
    await expect(this.page.getByRole('region', { name: 'Extraction' }).getByLabel('Dismiss')).toBeVisible();
  }
}
