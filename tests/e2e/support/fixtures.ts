import { once } from 'node:events';
import { test as base, expect } from '@playwright/test';
import { RunningApp, type LaunchOptions } from './running-app';
import { Scratch } from '../../support/scratch';

interface Fixtures {
  /** An empty folder for the test's files. */
  scratch: Scratch;
  /** The settings folder of every app that the test launches. */
  userData: string;
  /** Starts the app, for tests that pass arguments or restart it. */
  launch: (options?: Partial<LaunchOptions>) => Promise<RunningApp>;
  /** The app, started with no arguments and no settings. */
  huf: RunningApp;
}

async function withScratch(use: (scratch: Scratch) => Promise<void>) {
  const scratch = new Scratch();
  await use(scratch);
  // Electron's helper processes outlive the main one for a moment, and may still be writing here.
  await expect(() => scratch.remove()).toPass({ timeout: 30_000 });
}

export const test = base.extend<Fixtures>({
  scratch: async ({}, use) => withScratch(use),

  userData: async ({}, use) => withScratch((scratch) => use(scratch.folder)),

  // Depends on `scratch` so that the apps end before their files go.
  launch: async ({ userData, scratch: _scratch }, use, testInfo) => {
    const launched: { running: RunningApp; child: ReturnType<RunningApp['app']['process']> }[] = [];
    await use(async (options) => {
      const running = await RunningApp.launch({ userData, ...options });
      launched.push({ running, child: running.app.process() });
      return running;
    });
    for (const { running, child } of launched) {
      if (child.exitCode !== null || child.signalCode !== null) continue;
      const exited = once(child, 'exit');
      if (testInfo.status !== testInfo.expectedStatus) {
        const path = testInfo.outputPath('failure.png');
        await running.page.screenshot({ path, timeout: 5000 }).catch(() => {});
      }
      // Quitting politely would stop to ask about work under way.
      child.kill('SIGKILL');
      await exited;
    }
    expect(launched.flatMap(({ running }) => running.pageErrors)).toEqual([]);
  },

  huf: async ({ launch }, use) => use(await launch()),

  page: async ({ huf }, use) => use(huf.page),
});

export { expect };
export { THEMES, type RunningApp } from './running-app';
export type { Scratch };
