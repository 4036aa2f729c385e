import { buildParts } from '../../../scripts/build/parts';
import { ensureDisplay } from '../../../scripts/electron/display';
import { findRuntime } from '../../../scripts/electron/runtime';

export default async function globalSetup() {
  await buildParts();
  process.env.HUF_TEST_ELECTRON = findRuntime().executable;
  return ensureDisplay();
}
