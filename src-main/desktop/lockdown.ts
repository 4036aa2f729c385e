import { app, session } from 'electron';
import { DEV_SERVER, PAGE_URL } from './page';

/** Must be called before the app is ready. */
export function prepareLockdown(): void {
  // Chromium would otherwise look for a proxy, and resolve names, on its own account.
  app.commandLine.appendSwitch('no-proxy-server');
  if (!DEV_SERVER) app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND');

  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.on('will-navigate', (event) => {
      const isLiveReload = DEV_SERVER !== undefined && event.url === PAGE_URL;
      if (!isLiveReload) event.preventDefault();
    });
  });
}

export function lockDownSession(): void {
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  defaultSession.setPermissionCheckHandler(() => false);
  // The spelling checker downloads a dictionary for each of its languages.
  defaultSession.setSpellCheckerLanguages([]);
  defaultSession.setSpellCheckerEnabled(false);

  const allowed = DEV_SERVER ? [PAGE_URL, PAGE_URL.replace(/^http/, 'ws'), 'devtools://'] : [PAGE_URL];
  defaultSession.webRequest.onBeforeRequest(({ url }, answer) => {
    answer({ cancel: !allowed.some((prefix) => url.startsWith(prefix)) });
  });
}
