import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { runtimeProblem } from '../../../src/main/runtime-needs.ts';
import { COMMAND } from '../../support/command.js';

test('this runtime has what is needed', () => expect(runtimeProblem()).toBeUndefined());

// process.versions of the real 22.12.0, on which SQLite's binary crashes.
test('Node 22.12 is refused for its Node-API', () =>
  expect(runtimeProblem({ versions: { node: '22.12.0', napi: '9', icu: '76.1' }, WebAssembly })).toBe(
    'DSMB Desk cannot run on this Node (22.12.0), which lacks Node-API 10, for SQLite.',
  ));

test('the command says what is lacking before it does anything', () => {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--jitless', COMMAND, '--version'], {
    encoding: 'utf8',
  });
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/lacks WebAssembly[^]*Install Node 24/);
});
