import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { EVENT_NAMES, REQUEST_NAMES } from '../../src-shared/ipc';
import type { Bridge, RequestFunctions, Subscriptions } from '../../src-shared/ipc';
import { droppedPath } from './dropped-path';

// Each function is tied to its own channel, and no listener sees Electron's event object.
const request = Object.fromEntries(
  REQUEST_NAMES.map((name) => [name, (input: unknown): Promise<unknown> => ipcRenderer.invoke(name, input)]),
) as RequestFunctions;

const on = Object.fromEntries(
  EVENT_NAMES.map((name) => [
    name,
    (listener: (payload: never) => void): void => {
      ipcRenderer.on(name, (_event, payload: unknown) => listener(payload as never));
    },
  ]),
) as unknown as Subscriptions;

const bridge: Bridge<File> = { request, on, pathOf: (file) => droppedPath(file, webUtils) };

contextBridge.exposeInMainWorld('huf', bridge);
