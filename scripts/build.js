// Builds dist/. What package.json lists under "dependencies" stays outside; every other library is bundled.
import { copyFileSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import vue from '@vitejs/plugin-vue';
import asc from 'assemblyscript/asc';
import { build as bundle } from 'esbuild';
import { build as buildPage } from 'vite';
import { findPackage, noticesOf, noticesText, packagesOf, shippedPackages } from './notices.js';
import { markBuilt, markInstalled, ROOT } from './ready.js';

process.chdir(ROOT);
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

/** The fonts of other scripts go in the window's folder, and the PDF reads them there, so that they ship once. */
const FONTS = {
  '@expo-google-fonts/inter': {
    '400Regular/Inter_400Regular.ttf': 'fonts/regular.ttf',
    '600SemiBold/Inter_600SemiBold.ttf': 'fonts/bold.ttf',
  },
  '@expo-google-fonts/noto-sans-sc': {
    '400Regular/NotoSansSC_400Regular.ttf': 'renderer/fonts/han.ttf',
  },
  '@embedpdf/fonts-kr': {
    'fonts/NotoSansKR-Regular.otf': 'renderer/fonts/korean.otf',
  },
  '@embedpdf/fonts-arabic': {
    'fonts/NotoNaskhArabic-Regular.ttf': 'renderer/fonts/arabic.ttf',
    'fonts/NotoNaskhArabic-Bold.ttf': 'renderer/fonts/arabic-bold.ttf',
  },
  '@embedpdf/fonts-hebrew': {
    'fonts/NotoSansHebrew-Regular.ttf': 'renderer/fonts/hebrew.ttf',
    'fonts/NotoSansHebrew-Bold.ttf': 'renderer/fonts/hebrew-bold.ttf',
  },
};

function copyFonts() {
  for (const folder of ['dist/fonts', 'dist/renderer/fonts']) mkdirSync(folder, { recursive: true });
  for (const [name, files] of Object.entries(FONTS)) {
    const folder = findPackage(name, ROOT);
    if (!folder) throw new Error(`${name} is not installed. Run "npm install".`);
    for (const [from, to] of Object.entries(files)) copyFileSync(join(folder, from), join('dist', to));
  }
}

const forNode = {
  bundle: true,
  platform: 'node',
  target: 'node22',
  mainFields: ['module', 'main'],
  external: [...Object.keys(dependencies), 'electron'],
  legalComments: 'linked',
  metafile: true,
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
copyFonts();
cpSync('docs/images', 'dist/renderer/images', { recursive: true });

const [hosts, workers, page] = await Promise.all([
  bundle({
    ...forNode,
    entryPoints: {
      cli: 'src/main/hosts/cli/start.ts',
      electron: 'src/main/hosts/electron/main.ts',
      'desk-worker': 'src/main/hosts/desk-worker.ts',
    },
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
    },
  }),
  buildKernel(),
]);

const bundled = [
  ...[hosts, workers]
    .flatMap(({ metafile }) => Object.values(metafile.outputs))
    .flatMap(({ inputs }) => Object.keys(inputs).filter((file) => inputs[file].bytesInOutput > 0)),
  ...page.output.flatMap((own) => own.moduleIds ?? own.originalFileNames.map((file) => join('src/renderer', file))),
];
// The kernel holds AssemblyScript's standard library, and the bundlers add a few lines of their own.
const others = [...Object.keys(FONTS), 'assemblyscript', 'esbuild', 'vite', '@vitejs/plugin-vue', 'electron'];
const notices = noticesOf([
  ...packagesOf(bundled),
  ...shippedPackages(ROOT),
  ...others.map((name) => findPackage(name, ROOT)),
]);
writeFileSync('dist/NOTICES.txt', noticesText(notices));
// The window's own libraries are known only once it is built, so it loads this when asked.
writeFileSync('dist/renderer/notices.js', `export default ${JSON.stringify(notices)};`);
markInstalled();
markBuilt();
