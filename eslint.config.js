import { dirname, relative, resolve, sep } from 'node:path';
import js from '@eslint/js';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Imports point inward: hosts -> trial -> store, import, compute, report -> core. */
const forbid = (files, ...groups) => ({
  files,
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: groups.map(([regex, message, rest]) => ({ regex, message, ...rest })) },
    ],
  },
});

const NETWORK = [
  '^(node:)?(https?|http2|net|tls|dgram|dns)$',
  'The product opens no port and makes no network request.',
];
const SQL = ['^better-sqlite3$', 'SQL belongs in store/.'];
const HOST_LIBRARIES = ['^(electron|playwright-core|vue)$', 'Only a host or the window may use this.'];
const layers = (...names) => [`(^|/)(${names.join('|')})/`, 'Imports point inward.'];

/** The folders of src/core, top floor first. None imports from above it, not even a type. */
export const FLOORS = [
  'service',
  'present',
  'simulation',
  'rules',
  'look',
  'transfer',
  'plan',
  'statistics',
  'endpoints',
  'inference',
  'bands',
  'boundaries',
  'models',
  'data',
  'keys',
  'numerics',
  'base',
];

const floors = {
  create: (context) => ({
    'ImportDeclaration, ExportNamedDeclaration[source], ExportAllDeclaration, ImportExpression, TSImportType'(node) {
      const path = node.source.value;
      if (typeof path !== 'string' || !path.startsWith('.')) return;
      const floorOf = (file) => relative(resolve(import.meta.dirname, 'src/core'), file).split(sep)[0];
      const [own, other] = [context.filename, resolve(dirname(context.filename), path)].map(floorOf);
      const unlisted = [own, other].find((name) => !FLOORS.includes(name));
      if (unlisted) context.report({ node, message: `${unlisted} is not a floor of the core.` });
      else if (FLOORS.indexOf(other) < FLOORS.indexOf(own))
        context.report({ node, message: `${other} lies above ${own}.` });
    },
  }),
};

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
    plugins: { core: { rules: { floors } } },
    rules: {
      'core/floors': 'error',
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
    'core/(simulation|look|transfer|plan|statistics|endpoints|inference|bands|boundaries|models|numerics|service/(tasks|reference))',
    'The window computes nothing.',
    { allowTypeImports: true },
  ]),
);
