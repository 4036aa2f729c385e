import type { ElectronApplication } from '@playwright/test';

type Kind = 'showOpenDialog' | 'showSaveDialog' | 'showMessageBox';

export interface ShownDialog {
  kind: Kind;
  options: Record<string, unknown>;
}

interface DialogState {
  answers: Record<Kind, unknown[]>;
  shown: ShownDialog[];
}

declare global {
  var stubbedDialogs: DialogState;
}

/**
 * Playwright cannot reach native dialogs, so the main process gets stand-ins that give queued answers.
 * A dialog with no answer waiting is cancelled.
 */
export class Dialogs {
  private constructor(private readonly app: ElectronApplication) {}

  static async install(app: ElectronApplication) {
    // In scripts run by tsx, a named function calls this helper, also once it has been sent to the app.
    await app.evaluate('globalThis.__name ??= (named) => named; 0');
    await app.evaluate(({ dialog }) => {
      const state: DialogState = {
        answers: { showOpenDialog: [], showSaveDialog: [], showMessageBox: [] },
        shown: [],
      };
      globalThis.stubbedDialogs = state;
      const show = (kind: Kind, args: unknown[]) => {
        const options = args.at(-1) as Record<string, unknown>;
        state.shown.push({ kind, options });
        return { options, answer: state.answers[kind].shift() };
      };
      Object.assign(dialog, {
        showOpenDialog: async (...args: unknown[]) => {
          const { answer } = show('showOpenDialog', args);
          return { canceled: !answer, filePaths: answer ?? [] };
        },
        showSaveDialog: async (...args: unknown[]) => {
          const { answer } = show('showSaveDialog', args);
          return { canceled: !answer, filePath: answer ?? '' };
        },
        showMessageBox: async (...args: unknown[]) => {
          const { options, answer } = show('showMessageBox', args);
          const buttons = (options.buttons ?? []) as string[];
          const response = answer ? buttons.indexOf(answer as string) : (options.cancelId ?? 0);
          if (response === -1) throw new Error(`No button "${answer}" among ${buttons.join(', ')}`);
          return { response, checkboxChecked: false };
        },
      });
    });
    return new Dialogs(app);
  }

  /** The next open dialog picks these paths. */
  willOpen(...paths: string[]) {
    return this.queue('showOpenDialog', paths);
  }

  /** The next save dialog picks this path. */
  willSave(path: string) {
    return this.queue('showSaveDialog', path);
  }

  /** The next message box is closed by the button with this label. */
  willPress(button: string) {
    return this.queue('showMessageBox', button);
  }

  /** Every dialog that the app has shown so far. */
  shown() {
    return this.app.evaluate(() => globalThis.stubbedDialogs.shown);
  }

  private async queue(kind: Kind, answer: unknown) {
    await this.app.evaluate((_, next) => globalThis.stubbedDialogs.answers[next.kind].push(next.answer), {
      kind,
      answer,
    });
  }
}
