import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { IS_ROOT, ROOT } from '../project';
import { ScriptError } from '../script';
import { FALLBACK_VERSION, fallbackFolder } from './fallback';

export interface Runtime {
  source: 'override' | 'official' | 'fallback';
  version: string;
  folder: string;
  executable: string;
}

const EXECUTABLES: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'Electron.app/Contents/MacOS/Electron',
  win32: 'electron.exe',
};
const EXECUTABLE: string = EXECUTABLES[process.platform] ?? 'electron';

/** Chromium refuses to start its operating-system sandbox as root. Everyone else keeps it. */
export const SANDBOX_ARGUMENTS: string[] = IS_ROOT ? ['--no-sandbox'] : [];

/** The arguments that make a runtime start this checkout's build. */
export const APP_ARGUMENTS: string[] = [ROOT, ...SANDBOX_ARGUMENTS];

function runtimeIn(folder: string, source: Runtime['source']): Runtime {
  const executable = join(folder, EXECUTABLE);
  const versionFile = join(folder, 'version');
  if (!existsSync(executable) || !existsSync(versionFile)) {
    throw new ScriptError(
      `${folder} is not an Electron distribution: it needs "${EXECUTABLE}" and "version". ` +
        'Correct or unset ELECTRON_OVERRIDE_DIST_PATH.',
    );
  }
  return { source, version: readFileSync(versionFile, 'utf8').trim().replace(/^v/, ''), folder, executable };
}

/** The `electron` package's installer returns at once when it has already downloaded the binary. */
function officialRuntime(): Runtime | undefined {
  const installer = require.resolve('electron/install.js');
  const { status } = spawnSync(process.execPath, [installer], { stdio: 'ignore' });
  return status === 0 ? runtimeIn(join(dirname(installer), 'dist'), 'official') : undefined;
}

/** The override or else the official download; never the fallback. */
export function findReleaseRuntime(): Runtime | undefined {
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  return override ? runtimeIn(resolve(override), 'override') : officialRuntime();
}

export const DOWNLOAD_ADVICE =
  'Run "npx install-electron" to see why, or set ELECTRON_OVERRIDE_DIST_PATH to an unpacked Electron.';

export function findRuntime(): Runtime {
  const runtime = findReleaseRuntime();
  if (runtime) return runtime;
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new ScriptError(`Electron could not be downloaded. ${DOWNLOAD_ADVICE}`);
  }
  const folder = fallbackFolder();
  console.error(
    `Using the fallback Electron ${FALLBACK_VERSION}, since the official one could not be downloaded.`,
  );
  return { source: 'fallback', version: FALLBACK_VERSION, folder, executable: join(folder, EXECUTABLE) };
}
