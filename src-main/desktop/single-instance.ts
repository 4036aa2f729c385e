import { app } from 'electron';
import * as v from 'valibot';
import { pathSchema } from '../../src-shared/settings';
import { pathsAmong } from './launch-arguments';

/** macOS and Windows hand over a selection one path at a time. Paths this close together are one. */
const GATHER_MS = 150;

const handoverSchema = v.object({ paths: v.array(pathSchema) });

/** Paths from the system, held until the window listens. */
export class OpenedPaths {
  private deliver?: (paths: string[]) => void;
  private timer?: NodeJS.Timeout;

  constructor(private readonly held: string[]) {}

  add(paths: string[]): void {
    for (const path of paths) this.held.push(path);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.flush(), GATHER_MS);
  }

  deliverTo(deliver: (paths: string[]) => void): void {
    this.deliver = deliver;
    this.flush();
  }

  private flush(): void {
    if (this.held.length > 0) this.deliver?.(this.held.splice(0));
  }
}

/** Must be called before the app is ready. Undefined if a running instance has taken this launch's paths. */
export function claimSingleInstance(): OpenedPaths | undefined {
  const paths = pathsAmong(process.argv.slice(1), process.cwd(), process.defaultApp === true);
  // The `argv` of a `second-instance` event may be reordered, so the paths travel beside it.
  if (!app.requestSingleInstanceLock({ paths })) return undefined;

  const opened = new OpenedPaths(paths);
  app.on('second-instance', (_event, _argv, _folder, handover) => {
    if (v.is(handoverSchema, handover)) opened.add(handover.paths);
  });
  app.on('open-file', (event, path) => {
    event.preventDefault();
    opened.add([path]);
  });
  return opened;
}
