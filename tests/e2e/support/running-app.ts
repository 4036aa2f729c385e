import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { _electron, expect, type ElectronApplication, type Page } from '@playwright/test';
import axe from 'axe-core';
import { APP_ARGUMENTS } from '../../../scripts/electron/runtime';
import { IS_ROOT } from '../../../scripts/project';
import { Dialogs } from './dialogs';

export const THEMES = ['light', 'dark'] as const;

export interface LaunchOptions {
  /** Holds the settings, and scopes the single-instance lock. */
  userData: string;
  /** Arguments for the app, such as paths to open. */
  args?: string[];
  env?: Record<string, string>;
}

function commandLine({ userData, args = [] }: LaunchOptions) {
  const executable = process.env.HUF_TEST_ELECTRON;
  if (!executable) throw new Error('HUF_TEST_ELECTRON is unset: global-setup.ts has not run.');
  return { executable, args: [...APP_ARGUMENTS, `--user-data-dir=${userData}`, ...args] };
}

/** What a person does to the window, whichever way the app was started. */
export async function dragOver(page: Page, paths: string[]) {
  const session = await page.context().newCDPSession(page);
  const centre = await page.evaluate(() => ({ x: innerWidth / 2, y: innerHeight / 2 }));
  // Only the browser can make files with real paths, so the drag goes through its input pipeline.
  const data = { items: [], files: paths, dragOperationsMask: 1 };
  const send = async (type: 'dragEnter' | 'dragOver' | 'drop' | 'dragCancel') => {
    await session.send('Input.dispatchDragEvent', { type, data, ...centre });
  };
  await send('dragEnter');
  await send('dragOver');
  return { drop: () => send('drop'), cancel: () => send('dragCancel') };
}

/** The real app, in the real Electron. */
export class RunningApp {
  /** Uncaught errors in the page, and breaches of its content security policy. */
  readonly pageErrors: string[] = [];

  private constructor(
    readonly app: ElectronApplication,
    readonly page: Page,
    readonly dialogs: Dialogs,
    readonly options: LaunchOptions,
  ) {
    page.on('pageerror', (error) => this.pageErrors.push(error.stack ?? error.message));
    page.on('console', (message) => {
      if (message.type() === 'error' && message.text().includes('Content Security Policy')) {
        this.pageErrors.push(message.text());
      }
    });
  }

  static async launch(options: LaunchOptions) {
    const { executable, args } = commandLine(options);
    const app = await _electron.launch({
      executablePath: executable,
      args,
      env: { ...(process.env as Record<string, string>), ...options.env },
      chromiumSandbox: !IS_ROOT,
      // Playwright would otherwise force the light scheme on the page, whatever the system's theme.
      colorScheme: null,
      timeout: 90_000,
    });
    try {
      const page = await app.firstWindow({ timeout: 90_000 });
      const running = new RunningApp(app, page, await Dialogs.install(app), options);
      await page.waitForLoadState();
      return running;
    } catch (error) {
      app.process().kill('SIGKILL');
      throw error;
    }
  }

  /** Holds files and folders over the window, to be dropped or taken away again. */
  dragOver(...paths: string[]) {
    return dragOver(this.page, paths);
  }

  async drop(...paths: string[]) {
    await (await this.dragOver(...paths)).drop();
  }

  /** Changes the theme as the system would. */
  async setTheme(theme: (typeof THEMES)[number]) {
    await this.app.evaluate(({ nativeTheme }, source) => void (nativeTheme.themeSource = source), theme);
    await expect
      .poll(() => this.page.evaluate((name) => matchMedia(`(prefers-color-scheme: ${name})`).matches, theme))
      .toBe(true);
    await this.settle();
  }

  /** Resizes the window. One that would be below its minimum gets the minimum. */
  async setSize(width: number, height: number) {
    const window = await this.app.browserWindow(this.page);
    const outerWidth = await window.evaluate(
      (target, size) => {
        const [minimumWidth, minimumHeight] = target.getMinimumSize();
        target.setSize(Math.max(size.width, minimumWidth), Math.max(size.height, minimumHeight));
        return Math.max(size.width, minimumWidth);
      },
      { width, height },
    );
    await expect.poll(() => window.evaluate((target) => target.getSize()[0])).toBe(outerWidth);
    await expect
      .poll(async () => {
        const content = await window.evaluate((target) => target.getContentSize()[0]);
        return content === (await this.page.evaluate(() => innerWidth));
      })
      .toBe(true);
    await this.settle();
  }

  /** Waits for the page to be drawn and its transitions to end, since colours in between mislead axe. */
  async settle() {
    await this.page.evaluate(async () => {
      await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
      const finite = document
        .getAnimations()
        .filter((animation) => animation.effect?.getComputedTiming().endTime !== Infinity);
      await Promise.allSettled(finite.map((animation) => animation.finished));
    });
  }

  /** Fails on any violation that axe finds in the present view, in either theme. Leaves the light theme on. */
  async expectAccessible() {
    // Evaluating through the debugger is outside the content security policy; a script tag is not.
    if (await this.page.evaluate(() => !('axe' in window))) await this.page.evaluate(`${axe.source};0`);
    for (const theme of ['dark', 'light'] as const) {
      await this.setTheme(theme);
      const { violations } = await this.page.evaluate(() =>
        // Preloading would fetch the style sheets, which the policy forbids.
        (window as unknown as { axe: typeof axe }).axe.run({ preload: false }),
      );
      const found = violations.flatMap(({ id, nodes }) =>
        nodes.map((node) => `${id} at ${node.target.join(' ')}: ${node.failureSummary}`),
      );
      expect(found, `accessibility violations in the ${theme} theme`).toEqual([]);
    }
  }

  /** Starts the app again while this one runs, as "Open with" does. Returns that process's exit status. */
  async startSecondInstance(args: string[], cwd?: string) {
    const command = commandLine({ ...this.options, args });
    const [status] = await once(spawn(command.executable, command.args, { cwd, stdio: 'ignore' }), 'exit');
    return status as number | null;
  }

  /** Quits as a user would, so that settings are saved. */
  async quit() {
    await this.app.close();
  }
}
