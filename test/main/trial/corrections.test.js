// test/editions/ holds simulated trials that the first edition of the methods stored. They are never made again.
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CORRECTED } from '../../../src/core/data/corrected-readings.ts';
import { CORRECTIONS, METHODS } from '../../../src/core/look/editions/corrections.ts';
import { changesByCorrection } from '../../../src/core/look/editions/recomputed.ts';
import { resource } from '../../../src/main/resources.ts';
import { lookNumber, passphrase, scratchFolder, signedIn } from '../../support/desk.js';
import { parsed, runLooks } from '../../support/plans.js';
import { afterWave, bySubjects, meansOf, wavesPlan, wavesTable, withZ } from '../../support/waves.js';

async function recomputed(name) {
  const file = join(scratchFolder(), name);
  copyFileSync(resource('test', 'editions', name), file);
  const { call } = await signedIn(file, 'statistician', { now: () => new Date('2100-01-01') });
  return { call, ...(await call('verify', { recompute: true })) };
}

test('old trials verify, name each correction with its figures, and keep their stored results', async () => {
  const [{ call, corrections, checks }, codes] = [await recomputed('methods-1.dsmb'), await recomputed('codes-1.dsmb')];
  const named = [...corrections, ...codes.corrections].map(({ correction }) => correction);
  const second = CORRECTIONS.filter(({ edition }) => edition === 2).map(({ name }) => name);
  expect(new Set(named)).toEqual(new Set([...second, CORRECTED.unlistedYes]));
  expect(codes.checks.at(-1)).toMatch(/stored "accepted", recomputed "ae.csv, row 4.*Yes/);
  expect(corrections.flatMap(({ figures }) => figures)).toContainEqual({
    key: 'tests[0].harmCrossed',
    before: false,
    after: true,
  });
  expect(checks.at(-1)).toMatch(
    /^Look 3 recomputes.*The stored result stands[^]*"Every boundary is kept" would change/,
  );
  expect((await call('audit', { action: 'results-viewed' })).entries).toHaveLength(3);
  expect((await call('show', { meeting: lookNumber(3) })).result.tests[0]).toMatchObject({
    harmBoundary: null,
    harmCrossed: false,
  });
  await call('report', { meeting: lookNumber(3), passphrase });
});

test('a changed figure is not taken for a correction', async () => {
  const design = { effect: 0.3, power: 0.9, information: [60, 120] };
  const plan = wavesPlan(2, [
    meansOf('y', bySubjects(400, { harm: { alpha: 0.05, rule: { family: 'pocock' } } }), { design }),
  ]);
  const [fresh] = await runLooks(plan, [wavesTable({ y: [withZ(2)] })], [afterWave(1)]);
  const causes = (change, edition) => {
    const stored = structuredClone(fresh);
    Object.assign(stored.tests[0], change);
    return [...changesByCorrection({ plan: parsed(plan), earlier: [], stored, fresh }, edition).keys()];
  };
  const forgeries = [
    { z: 3 },
    { boundary: 1.96 },
    { crossed: true },
    { harmCrossed: true },
    { counts: false },
    { repeatedInterval: [0.1, 0.5] },
    { repeatedPValue: 0.01 },
    { conditionalPower: { ...fresh.tests[0].conditionalPower, design: 0.1 } },
    { inference: { ...fresh.tests[0].inference, pValue: 0.001 } },
  ];
  for (const forgery of forgeries) expect([forgery, causes(forgery, 1)]).toEqual([forgery, [undefined]]);
  // What the first edition may explain, the present one may not.
  const moved = { projected: [{ ...fresh.tests[0].projected[0], information: 120 }] };
  expect([causes(moved, 1), causes(moved, METHODS)]).toEqual([['The horizon is the planned end'], [undefined]]);
});

test('a futility boundary may have been corrected only after one that met the efficacy boundary', () => {
  const look = (boundary, futilityBoundary) => ({ tests: [{ boundary, futilityBoundary }] });
  const causes = (first, fresh) => [
    ...changesByCorrection({ plan: { tests: [{}] }, earlier: [first], stored: look(2, 2), fresh }, 2).keys(),
  ];
  expect(causes(look(2.5, 2.5), look(2, 1.5))).toEqual(['Futility parts again from efficacy']);
  expect(causes(look(2.5, 1), look(2, 1.5))).toEqual([undefined]);
  expect(causes(look(2.5, 2.5), look(1.9, 2))).toEqual([undefined]);
});

test('the manual lists every correction', () => {
  const page = readFileSync(resource('docs', 'corrections.md'), 'utf8');
  const names = [...CORRECTIONS.map(({ name }) => name), ...Object.values(CORRECTED)];
  expect(names.filter((name) => !page.includes(`| ${name} |`))).toEqual([]);
});
