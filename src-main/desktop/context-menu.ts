import { Menu, type BrowserWindow, type MenuItemConstructorOptions as Item } from 'electron';
import type { Input } from '../../src-shared/ipc';

/** A menu would take a lone `&` as marking an access key. */
export function literalLabel(text: string): string {
  return text.replaceAll('&', '&&');
}

/** Resolves with the position of the chosen item. */
export function showMenu(window: BrowserWindow, { items, at }: Input<'showMenu'>): Promise<number | null> {
  return new Promise((resolve) => {
    const template = items.map((item, index): Item => {
      if (item === 'separator') return { type: 'separator' };
      return { label: literalLabel(item.label), enabled: item.enabled ?? true, click: () => resolve(index) };
    });
    const zoom = window.webContents.getZoomFactor();
    Menu.buildFromTemplate(template).popup({
      window,
      ...(at && { x: Math.round(at.x * zoom), y: Math.round(at.y * zoom) }),
      // A menu may close before it reports its click.
      callback: () => setTimeout(() => resolve(null), 100),
    });
  });
}

export function offerTextMenu(window: BrowserWindow): void {
  window.webContents.on('context-menu', (_event, { isEditable, selectionText, editFlags }) => {
    const copy: Item = { role: 'copy', enabled: editFlags.canCopy };
    const editing: Item[] = [
      { role: 'cut', enabled: editFlags.canCut },
      copy,
      { role: 'paste', enabled: editFlags.canPaste },
      { role: 'selectAll' },
    ];
    if (isEditable || selectionText !== '')
      Menu.buildFromTemplate(isEditable ? editing : [copy]).popup({ window });
  });
}
