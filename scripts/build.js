// Builds dist/. What package.json lists under "dependencies" stays outside; every other library is bundled.
import { copyFileSync, cpSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import vue from '@vitejs/plugin-vue';
import asc from 'assemblyscript/asc';
import { build as bundle } from 'esbuild';
import { build as buildPage } from 'vite';
import { markBuilt, markInstalled, ROOT } from './ready.js';

process.chdir(ROOT);
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const FONTS = 'node_modules/@expo-google-fonts/inter';

const forNode = {
  bundle: true,
  platform: 'node',
  target: 'node22',
  mainFields: ['module', 'main'],
  external: [...Object.keys(dependencies), 'electron'],
  legalComments: 'linked',
  logLevel: 'warning',
  outdir: 'dist',
};

/** These do nothing on being loaded, though they do not say so; a bundle that never calls them can leave them out. */
const dropIfUnused = {
  name: 'drop-if-unused',
  setup(build) {
    build.onResolve({ filter: /^(@stdlib\/|ml-matrix$)/ }, async ({ path, importer, kind, resolveDir }) => {
      if (kind !== 'import-statement' || !importer) return undefined;
      return { ...(await build.resolve(path, { kind, resolveDir })), sideEffects: false };
    });
  },
};

/** One binary holds the bands' multipliers and the simulated trials. */
async function buildKernel() {
  const options = '--outFile dist/multipliers.wasm -O3 --enable simd --runtime stub --noAssert --use abort=';
  const { error, stderr } = await asc.main(['src/kernel/index.ts', ...options.split(' ')]);
  if (error) throw new Error(stderr.toString());
}

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist/fonts', { recursive: true });
copyFileSync(`${FONTS}/400Regular/Inter_400Regular.ttf`, 'dist/fonts/regular.ttf');
copyFileSync(`${FONTS}/600SemiBold/Inter_600SemiBold.ttf`, 'dist/fonts/bold.ttf');
copyFileSync(`${FONTS}/LICENSE_FONT`, 'dist/fonts/LICENSE');

cpSync('docs/images', 'dist/renderer/images', { recursive: true });

await Promise.all([
  buildKernel(),
  bundle({
    ...forNode,
    entryPoints: { cli: 'src/main/hosts/cli/main.ts', electron: 'src/main/hosts/electron/main.ts' },
    format: 'esm',
    splitting: true,
    minifyWhitespace: true,
    chunkNames: 'chunks/[name]-[hash]',
    // Bundled CommonJS libraries still call require for Node's own modules.
    banner: {
      js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
    },
  }),
  bundle({
    ...forNode,
    entryPoints: {
      worker: 'src/main/compute/worker.ts',
      'plain-worker': 'src/main/compute/plain-worker.ts',
      'import-worker': 'src/main/import/worker.ts',
      preload: 'src/main/hosts/electron/preload.ts',
    },
    format: 'cjs',
    plugins: [dropIfUnused],
    // Every thread parses its bundle anew.
    minifyWhitespace: true,
    outExtension: { '.js': '.cjs' },
  }),
  buildPage({
    configFile: false,
    root: 'src/renderer',
    base: './',
    logLevel: 'warn',
    plugins: [vue()],
    build: {
      outDir: '../../dist/renderer',
      emptyOutDir: false,
      assetsInlineLimit: 0,
      modulePreload: false,
      chunkSizeWarningLimit: 2000,
      rolldownOptions: { checks: { bundlerTimings: false } },
      license: { fileName: 'LICENSES.md' },
    },
  }),
]);
markInstalled();
markBuilt();
