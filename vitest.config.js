/** These replace the pool of workers, which must not reach other files. */
const MOCKING = 'test/main/trial/{any-order,dropping,overrun}.test.js';

const project = (test) => ({ extends: true, test });

export default {
  test: {
    setupFiles: ['test/support/setup.js'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    projects: [
      // No other test file changes a module's state, and loading the statistics once saves most of the run.
      project({ name: 'shared', include: ['test/**/*.test.js'], exclude: [MOCKING], isolate: false }),
      project({ name: 'isolated', include: [MOCKING] }),
    ],
  },
};
