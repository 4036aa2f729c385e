import { dialog, type BrowserWindow, type OpenDialogOptions } from 'electron';
import type { Input } from '../../src-shared/ipc';

/** Files and folders have a dialog each, because only macOS can pick both in one. */
const PICKERS: Readonly<Record<Input<'pick'>, OpenDialogOptions>> = {
  files: { title: 'Add files', buttonLabel: 'Add', properties: ['openFile', 'multiSelections'] },
  folders: { title: 'Add folder', buttonLabel: 'Add', properties: ['openDirectory', 'multiSelections'] },
  archives: {
    title: 'Open archive',
    properties: ['openFile', 'multiSelections'],
    filters: [
      { name: 'Huf archives', extensions: ['huf', 'HUF'] },
      { name: 'All files', extensions: ['*'] },
    ],
  },
  destination: {
    title: 'Choose a folder',
    buttonLabel: 'Choose',
    properties: ['openDirectory', 'createDirectory'],
  },
  file: { title: 'Choose a file', buttonLabel: 'Choose', properties: ['openFile'] },
};

export async function pick(window: BrowserWindow, what: Input<'pick'>): Promise<string[]> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, PICKERS[what]);
  return canceled ? [] : filePaths;
}

/** Gives the path that the user chose, or `null`. */
export async function askWhereToSave(
  window: BrowserWindow,
  stem: string,
  extension: string,
): Promise<string | null> {
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    defaultPath: `${stem}.${extension}`,
    filters: [{ name: extension.toUpperCase(), extensions: [extension] }],
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  return canceled || !filePath ? null : filePath;
}
