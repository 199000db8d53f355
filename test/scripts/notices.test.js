import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { noticesOf, packagesOf } from '../../scripts/notices.js';
import { resource } from '../../src/main/resources.ts';
import { scratchFolder } from '../support/desk.js';

const { default: built } = await import(pathToFileURL(resource('dist', 'renderer', 'notices.js')).href);
const withoutLicence = (notices) => notices.filter(({ text }) => text.length < 200).flatMap(({ packages }) => packages);
const textOf = (name) => built.find(({ packages }) => packages.some((own) => own.startsWith(`${name} `)))?.text;

test('everything that is bundled or shipped has its licence', () => expect(withoutLicence(built)).toEqual([]));

test('a package without one is found', () => {
  const folder = join(scratchFolder(), 'node_modules', '@some', 'library');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{"name":"@some/library","version":"1.0.0","license":"MIT"}');
  expect(withoutLicence(noticesOf(packagesOf([join(folder, 'lib', 'index.js')])))).toEqual(['@some/library 1.0.0']);
});

// The words are from each package's own licence file.
test.each([
  ['commander', 'the command', 'TJ Holowaychuk'],
  ['@stdlib/math-base-special-erfc', 'a worker', 'Apache License'],
  ['chart.js', 'the window', 'Chart.js Contributors'],
  ['assemblyscript', 'the kernel', 'Apache License'],
  ['pako', 'a dependency of a dependency', 'Vitaly Puzrin'],
  ['@expo-google-fonts/inter', 'a font', 'SIL OPEN FONT LICENSE'],
  ['@embedpdf/fonts-hebrew', 'a font', 'SIL OPEN FONT LICENSE'],
])('%s, in %s, is there', (name, _, words) => {
  expect(textOf(name)).toContain(words);
  expect(readFileSync(resource('dist', 'NOTICES.txt'), 'utf8')).toContain(textOf(name));
});

test('what only tests the product is not', () => expect(['vitest', 'eslint'].filter(textOf)).toEqual([]));
