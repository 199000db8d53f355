export default {
  testDir: 'test/renderer',
  testMatch: '*.spec.js',
  timeout: 120_000,
  expect: { timeout: 20_000 },
  workers: 2,
  forbidOnly: true,
  reporter: 'list',
};
