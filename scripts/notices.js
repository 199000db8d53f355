// The licences of everything that the build really bundles or ships.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { ROOT } from './ready.js';

const read = (path) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n').trim();
const manifestOf = (folder) => JSON.parse(read(join(folder, 'package.json')));

/** Some packages export no path to their own files, so their folders are looked for as Node would. */
export const findPackage = (name, from) =>
  createRequire(resolve(from, 'package.json'))
    .resolve.paths('any-package')
    .map((own) => join(own, name))
    .find(existsSync);

/** The packages that these bundled files came from. */
export const packagesOf = (files) =>
  files.flatMap(
    (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file.replace('\0', '').replaceAll('\\', '/'))?.[0] ?? [],
  );

/** What is installed beside the bundles: the dependencies of the package in `root`, and theirs. */
export function shippedPackages(root) {
  const found = new Set([root]);
  for (const folder of found) {
    const { dependencies, optionalDependencies } = manifestOf(folder);
    // The project's own optional dependency is Node, whose licence the installer puts beside it.
    for (const name of Object.keys({ ...dependencies, ...(folder !== root && optionalDependencies) })) {
      const own = findPackage(name, folder);
      if (own) found.add(own);
    }
  }
  return [...found].slice(1);
}

const LICENCE_FILE = /(^|[-_.]|ThirdParty)(licen[cs]es?|copying|notices?)([-_.]|$)/i;
/** Chromium's notices, in HTML, are shipped as a file of their own. */
const NOT_TEXT = /\.([cm]?[jt]s|json|map|html)$/;

/** At any depth, since a package may have bundled others. */
function licenceFiles(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return entry.name === 'node_modules' ? [] : licenceFiles(path);
    return LICENCE_FILE.test(entry.name) && !NOT_TEXT.test(entry.name) ? [path] : [];
  });
}

/** For the few packages that name their licence and do not include it. Its standard terms are read from one that does. */
function suppliedText(folder, { name, license, author }) {
  const textOf = (other, file) => read(join(findPackage(other, ROOT), file));
  if (name.startsWith('@napi-rs/nice-')) return [textOf('@napi-rs/nice', 'LICENSE')];
  if (!['brotli', 'dfa'].includes(name) || license !== 'MIT') return [];
  const terms = textOf('vue', 'LICENSE').replace(/^[^]*?(?=Permission is hereby granted)/, '');
  const own = `By ${author}. The package names the MIT licence and holds no copy. Its terms are:\n\n${terms}`;
  // Its decoder is Google's, under a licence that only the source files name.
  const heading = name === 'brotli' && /^\/\*([^]*?)\*\//.exec(read(join(folder, 'dec', 'decode.js')))[1].trim();
  return heading ? [own, heading, textOf('typescript', 'LICENSE.txt')] : [own];
}

/** Packages with the same texts share a notice. One whose licence cannot be found has none. */
export function noticesOf(folders) {
  const notices = new Map();
  for (const folder of new Set(folders.map((own) => resolve(own)))) {
    const manifest = manifestOf(folder);
    const found = licenceFiles(folder).sort().map(read);
    const text = [...new Set(found.length > 0 ? found : suppliedText(folder, manifest))].join('\n\n* * *\n\n');
    const { packages = [], licence = manifest.license } = notices.get(text) ?? {};
    const title = `${manifest.name} ${manifest.version}`;
    notices.set(text, { packages: [...new Set([...packages, title])].sort(), licence, text });
  }
  return [...notices.values()].sort((one, other) => (one.packages[0] < other.packages[0] ? -1 : 1));
}

export const noticesText = (notices) =>
  [
    'The libraries and fonts in DSMB Desk, and their licences.',
    ...notices.map(({ packages, text }) => `${'='.repeat(80)}\n${packages.join('\n')}\n\n${text}`),
  ].join('\n\n') + '\n';
