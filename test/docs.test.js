import { existsSync, readdirSync, readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { currentManual } from '../scripts/manual.js';
import { admissionFaults } from '../src/core/plan/admission.ts';
import { resource } from '../src/main/resources.ts';
import { dsmb } from './support/command.js';
import { parsed, smallPlan } from './support/plans.js';

const read = (...parts) => readFileSync(resource(...parts), 'utf8');

test("the manual's tables of keys, and the JSON Schema, are those of the definitions", () => {
  for (const [file, text] of currentManual()) expect(readFileSync(file, 'utf8'), 'npm run manual').toBe(text);
});

test('the published JSON Schema takes the examples and refuses a misspelt key', () => {
  const schema = JSON.parse(read('docs', 'plan.schema.json'));
  const fits = new Ajv({ strict: false }).compile(schema);
  for (const example of readdirSync(resource('examples'))) {
    const plan = JSON.parse(read('examples', example, 'plan.json'));
    expect([fits(plan), fits({ ...plan, tets: [] })]).toEqual([true, false]);
  }
});

test('the manual has every command, and no link to a missing file', () => {
  const commands = [
    ...dsmb('--help')
      .stdout.split('Commands:')[1]
      .matchAll(/^ {2}([a-z]+) /gm),
  ].map(([, name]) => name);
  expect(commands.filter((name) => !new RegExp(`\`${name}[ \`]`).test(read('docs', 'command.md')))).toEqual(['help']);
  const links = readdirSync(resource('docs'))
    .filter((name) => name.endsWith('.md'))
    .flatMap((name) => [...read('docs', name).matchAll(/\]\(([\w./-]+)[#)]/g)].map(([, link]) => link));
  expect(links.filter((link) => !existsSync(resource('docs', link)))).toEqual([]);
});

test('every source or test file that the manual names exists', () => {
  const files = ['src', 'test', 'bench', 'scripts', 'bin'].flatMap((folder) =>
    readdirSync(resource(folder), { recursive: true }).map((file) => `/${folder}/${file.replaceAll('\\', '/')}`),
  );
  const pages = readdirSync(resource('docs')).filter((page) => page.endsWith('.md'));
  const named = pages.flatMap((page) =>
    [...read('docs', page).matchAll(/`([\w-]+\/[\w./-]+\.[jt]s)`/g)].map(([, path]) => path),
  );
  expect(named.length).toBeGreaterThan(20);
  expect(named.filter((path) => !files.some((file) => file.endsWith(`/${path}`)))).toEqual([]);
});

test("each kind of trial's example is a sound plan", () => {
  const parts = [...read('docs', 'kinds.md').matchAll(/```json\n([^`]+)```/g)].map(([, json]) => JSON.parse(json));
  expect(parts).toHaveLength(5);
  for (const part of parts) expect(admissionFaults(parsed({ ...smallPlan({ plannedLooks: 3 }), ...part }))).toEqual([]);
});

test('every link within the manual leads to a heading, and the README lists every page', () => {
  const pages = readdirSync(resource('docs')).filter((page) => page.endsWith('.md'));
  const anchorsOf = (page) =>
    [...read('docs', page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\p{N} -]/gu, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap((page) =>
    [...read('docs', page).matchAll(/\]\(([\w-]+\.md)?#([^)]+)\)/g)]
      .filter(([, other = page, anchor]) => !anchorsOf(other).includes(anchor))
      .map(([link]) => `${page} ${link}`),
  );
  expect(broken).toEqual([]);
  expect(pages.filter((page) => !read('README.md').includes(`(docs/${page})`))).toEqual([]);
});
