import { readdirSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { ESLint } from 'eslint';
import ts from 'typescript-eslint';
import { expect, test } from 'vitest';
import { FLOORS } from '../eslint.config.js';
import { resource } from '../src/main/resources.ts';

test('the linter refuses an import that points up, even of a type', async () => {
  const linter = new ESLint({
    overrideConfig: ts.configs.disableTypeChecked,
    ruleFilter: ({ ruleId }) => ruleId === 'core/floors',
  });
  const faultsOf = async (text, file = 'bands/limits.ts') =>
    (await linter.lintText(text, { filePath: resource('src', 'core', file) }))[0].messages.map(
      ({ message }) => message,
    );
  for (const text of [
    "import type { Plan } from '../plan/schema.ts';",
    "export type { Plan } from '../plan/schema.ts';",
    "export type Plan = import('../plan/schema.ts').Plan;",
  ])
    expect(await faultsOf(text)).toEqual(['plan lies above bands.']);
  expect(await faultsOf("import { sum } from '../numerics/arrays.ts';")).toEqual([]);
  expect(await faultsOf("import { x } from '../bands/prepare.ts';", 'look/tests/rules.ts')).toEqual([]);
  expect(await faultsOf("import { sum } from './numerics/arrays.ts';", 'loose.ts')).toEqual([
    'loose.ts is not a floor of the core.',
  ]);
});

test('the architecture page lists every folder of the core, in the order of its floors', () => {
  const [, listing] = /^src\/core\/.*\n((?: {2}.*\n)+)/m.exec(
    readFileSync(resource('docs', 'architecture.md'), 'utf8'),
  );
  expect([...listing.matchAll(/^ {2}(\w+)\//gm)].map(([, name]) => name)).toEqual(FLOORS);
  expect(readdirSync(resource('src', 'core'))).toEqual(FLOORS.toSorted());
});

test('the window loads no statistical method, even by way of another module', () => {
  const reached = new Set([resource('src', 'renderer', 'main.ts')]);
  for (const file of reached) {
    const imports = readFileSync(file, 'utf8').matchAll(/^(?:import|export) (?!type )[^;]*?from '(\.[^']+)';/gm);
    for (const [, path] of imports) reached.add(resolve(dirname(file), path));
  }
  const floors = new Set([...reached].map((file) => relative(resource('src', 'core'), file).split(sep)[0]));
  expect(floors).toContain('present');
  expect(FLOORS.slice(FLOORS.indexOf('look'), FLOORS.indexOf('data')).filter((name) => floors.has(name))).toEqual([]);
});
