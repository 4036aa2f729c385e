import { buildParts } from './build/parts';
import { APP_ARGUMENTS } from './electron/runtime';
import { runtimeForWindow } from './electron/window';
import { run, runScript } from './script';

runScript(async () => {
  const { executable } = await runtimeForWindow();
  await buildParts();
  // npm moves to the project's root, but paths are meant from where the command was typed.
  await run(executable, [...APP_ARGUMENTS, ...process.argv.slice(2)], { cwd: process.env.INIT_CWD });
});
