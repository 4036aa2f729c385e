import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    globalSetup: 'tests/support/build-first.ts',
    // Time-outs only catch hangs: a loaded machine must not fail a test.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
