import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  define: { MEMLINT_DIST: JSON.stringify(fileURLToPath(new URL('dist', import.meta.url))) },
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/build.ts',
    setupFiles: 'test/support/setup.ts',
    testTimeout: 120_000,
    expect: { requireAssertions: true },
    isolate: false,
    maxWorkers: '100%',
  },
});
