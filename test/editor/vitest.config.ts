import { defineConfig } from 'vitest/config';

// These tests run the .vsix that `npm run package` has made. Their limits guard against hangs on a loaded machine.
export default defineConfig({
  test: {
    include: ['test/editor/**/*.test.ts'],
    globalSetup: 'test/editor/support/set-up.ts',
    fileParallelism: false,
    testTimeout: 300_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 90_000, interval: 200 } },
  },
});
