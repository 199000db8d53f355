import js from '@eslint/js';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Imports point inward: hosts -> trial -> store, import, compute, report -> core. */
const forbid = (files, ...groups) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns: groups.map(([regex, message]) => ({ regex, message })) }] },
});

const NETWORK = [
  '^(node:)?(https?|http2|net|tls|dgram|dns)$',
  'The product opens no port and makes no network request.',
];
const SQL = ['^better-sqlite3$', 'SQL belongs in store/.'];
const HOST_LIBRARIES = ['^(electron|playwright-core|vue)$', 'Only a host or the window may use this.'];
const layers = (...names) => [`(^|/)(${names.join('|')})/`, 'Imports point inward.'];

export default ts.config(
  { ignores: ['dist', 'release', 'demo-output', 'test-results'] },
  js.configs.recommended,
  ts.configs.recommended,
  vue.configs['flat/recommended'],
  vue.configs['no-layout-rules'],
  { rules: { eqeqeq: 'error', 'vue/no-v-html': 'error', 'vue/require-default-prop': 'off' } },
  { files: ['**/*.js', 'test/**', 'bench/**'], languageOptions: { globals: globals.node } },
  {
    files: ['test/renderer/**', 'scripts/screenshots.js', 'src/renderer/**'],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ['src/{core,main,renderer}/**/*.ts'],
    extends: [ts.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  // Only the type checker can see inside a .vue file.
  { files: ['src/renderer/main.ts'], rules: { '@typescript-eslint/no-unsafe-argument': 'off' } },
  { files: ['**/*.vue'], languageOptions: { parserOptions: { parser: ts.parser } } },
  // AssemblyScript has true 64-bit integers.
  { files: ['src/kernel/**'], rules: { 'no-loss-of-precision': 'off' } },
  { files: ['src/**'], rules: { 'no-restricted-globals': ['error', 'fetch', 'WebSocket', 'XMLHttpRequest'] } },
  forbid(['src/core/**'], ['^node:', 'The core is pure.'], SQL, HOST_LIBRARIES, layers('main', 'renderer')),
  {
    files: ['src/core/**'],
    rules: {
      'no-restricted-globals': [
        'error',
        'fetch',
        'window',
        'document',
        'process',
        'Buffer',
        'crypto',
        'performance',
        'setTimeout',
      ],
      'no-restricted-properties': [
        'error',
        { object: 'Math', property: 'random' },
        { object: 'Date', property: 'now' },
      ],
      'no-restricted-syntax': ['error', 'NewExpression[callee.name="Date"][arguments.length=0]'],
    },
  },
  forbid(
    ['src/main/*.ts', 'src/main/{import,compute,report}/**'],
    NETWORK,
    SQL,
    HOST_LIBRARIES,
    layers('trial', 'hosts', 'renderer'),
  ),
  forbid(['src/main/store/**'], NETWORK, HOST_LIBRARIES, layers('trial', 'hosts', 'renderer')),
  forbid(['src/main/trial/**'], NETWORK, SQL, HOST_LIBRARIES, layers('hosts', 'renderer')),
  forbid(['src/main/hosts/**'], NETWORK, SQL, layers('store', 'import', 'compute', 'report', 'renderer')),
  forbid(['src/renderer/**'], ['^(node:|electron$)', 'The window reaches the system through api.ts.'], layers('main'), [
    'core/(bands|boundaries|statistics|look|numerics|inference|simulation|tasks)',
    'The window computes nothing.',
  ]),
);
