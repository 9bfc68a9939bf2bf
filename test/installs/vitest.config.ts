import { defineConfig } from 'vitest/config';

// An install from git fetches and builds everything again, so the limits are wide. They guard only against hangs.
export default defineConfig({
  test: {
    include: ['test/installs/**/*.test.ts'],
    fileParallelism: false,
    testTimeout: 300_000,
    hookTimeout: 1_200_000,
  },
});
