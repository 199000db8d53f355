import { fileURLToPath } from 'node:url';

/** These hold many meetings, and start no threads for them. The other files and the window's tests use real ones. */
const INLINE =
  'test/main/trial/{access,any-order,charter,codes,documents,dropping,keys,level,life,minutes,overrun,people,report,signing,subjects}.test.js';

const inlinePool = {
  find: /^.*\/compute\/pool\.ts$/,
  replacement: fileURLToPath(new URL('test/support/inline-pool.js', import.meta.url)),
};

export default {
  test: {
    setupFiles: ['test/support/setup.js'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // No test file changes a module's state, and loading the statistics once saves most of the run.
    isolate: false,
    projects: [
      { extends: true, test: { name: 'threads', include: ['test/**/*.test.js'], exclude: [INLINE] } },
      { extends: true, test: { name: 'inline', include: [INLINE], alias: [inlinePool] } },
    ],
  },
};
