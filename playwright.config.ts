import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'tests/e2e',
  testMatch: '*.spec.ts',
  globalSetup: './tests/e2e/support/global-setup.ts',
  // Windows on one display would take the keyboard focus from each other.
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  // Time-outs only catch hangs: a loaded machine must not fail a test.
  timeout: 120_000,
  expect: { timeout: 20_000 },
});
