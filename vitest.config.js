export default {
  test: {
    include: ['test/**/*.test.js'],
    setupFiles: ['test/support/setup.js'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // No test file changes a module's state, and loading the statistics once saves most of the run.
    isolate: false,
  },
};
