import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareArms } from '../../../src/core/look/tests/compare.ts';
import { sum } from '../../../src/core/numerics/arrays.ts';
import { expectNear } from '../../support/expect.js';
import { ENDPOINTS, parsed, runLooks, smallPlan, snapshotOf, subjectsTable } from '../../support/plans.js';
import { tableOf } from '../../support/tables.js';

const boundary = { alpha: 0.025, sides: 1, rule: { family: 'per-look', values: [0.025] } };
const planWith = (keys, endpoints = {}) =>
  smallPlan({
    endpoints: { death: ENDPOINTS.death, ...endpoints },
    tests: [{ id: 'test', endpoint: 'death', statistic: { kind: 'win-ratio', ...keys }, boundary }],
  });
const resultOf = async (rows, keys) => (await runLooks(planWith(keys), [subjectsTable(rows)]))[0].tests[0];

test('four pairs, by hand', async () => {
  // T(2, event) beats C(1, event) and loses to C(2, censored); T(3, censored) beats the first and ties with the second.
  // The terms are 1/2 − 1, 1/2, 1 and −1.
  const rows = [
    ['T', 2, 1],
    ['T', 3, 0],
    ['C', 1, 1],
    ['C', 2, 0],
  ];
  const result = await resultOf(rows, { margin: -0.2 });
  expect(result).toMatchObject({ subjects: 4, events: 2, wins: 2, losses: 1, ties: 1 });
  expect(result.picture).toEqual({ type: 'wins', levels: [{ endpoint: 'death', wins: 2, losses: 1 }], ties: 1 });
  expectNear([result.estimate, result.z], [Math.LN2, (Math.LN2 + 0.2) / Math.sqrt(2.5)]);
  expect(result.notes.join()).toMatch(/concerns this look's ratio/);
  expect(result.cautions.join()).toMatch(/few subjects/);
});

test('it equals the definition taken pair by pair, whatever is better and whoever lacks a row', () => {
  const exit = fc.record({ time: fc.nat(5), event: fc.nat(1) });
  const subject = fc.record({ death: exit, cure: fc.option(exit), score: fc.option(fc.integer({ min: -2, max: 2 })) });
  const arm = fc.array(subject, { minLength: 20, maxLength: 70, size: 'max' });
  const outlasts = (a, b) => Number(b.event === 1 && (a.time > b.time || (a.time === b.time && a.event === 0)));
  const later = (a, b) => (a && b ? outlasts(a, b) - outlasts(b, a) : 0);
  const sign = fc.constantFrom(1, -1);
  const property = fc.property(arm, arm, fc.tuple(sign, sign, sign), fc.nat(2), (treated, control, signs, more) => {
    const timeBetter = (own) => (own > 0 ? 'later' : 'sooner');
    const endpoints = {
      death: { ...ENDPOINTS.death, better: timeBetter(signs[0]) },
      score: { kind: 'outcome', table: 'scores', value: 'score', window: 0, better: signs[1] > 0 ? 'higher' : 'lower' },
      cure: { ...ENDPOINTS.death, table: 'cures', better: timeBetter(signs[2]) },
    };
    const all = [...treated, ...control];
    const rowsOf = (name, cells) => all.flatMap((own, i) => (own[name] === null ? [] : { id: `S${i}`, ...cells(own) }));
    const plan = parsed(planWith({ then: ['score', 'cure'].slice(0, more) }, endpoints));
    const snapshot = snapshotOf(plan, [
      subjectsTable(all.map(({ death }, i) => [i < treated.length ? 'T' : 'C', death.time, death.event])),
      tableOf(
        'scores',
        rowsOf('score', ({ score }) => ({ score })),
      ),
      tableOf(
        'cures',
        rowsOf('cure', ({ cure }) => cure),
      ),
    ]);
    const verdict = (a, b) =>
      signs[0] * later(a.death, b.death) ||
      (more > 0) * signs[1] * (a.score === null || b.score === null ? 0 : Math.sign(a.score - b.score)) ||
      (more > 1) * signs[2] * later(a.cure, b.cure);
    const pairs = [
      ...treated.map((a) => control.map((b) => verdict(a, b))),
      ...control.map((b) => treated.map((a) => verdict(a, b))),
    ];
    const count = (verdicts, wanted) => verdicts.filter((own) => own === wanted).length;
    const each = pairs.slice(0, treated.length).flat();
    const [wins, losses, ties] = [1, -1, 0].map((wanted) => count(each, wanted));
    fc.pre(wins > 0 && losses > 0);
    const terms = pairs.map((own) => count(own, 1) / wins - count(own, -1) / losses);
    const found = compareArms(plan, plan.tests[0], snapshot);
    expect(found).toMatchObject({ subjects: all.length, reported: { wins, losses, ties } });
    expectNear(
      all.map((_, i) => found.influence.get(`S${i}`)),
      terms,
    );
    expectNear(found.z, Math.log(wins / losses) / Math.sqrt(sum(terms.map((term) => term ** 2))));
  });
  fc.assert(property, { numRuns: 25 });
});

test.each([
  [[0, 0, 0, 0], /No pair has been decided/],
  [[0, 0, 1, 1], /won every pair/],
])('events %j give a reason', async (events, reason) => {
  const result = await resultOf(events.map((event, i) => ['TTCC'[i], 5, event]));
  expect(result).toMatchObject({ z: null, estimate: null, losses: 0 });
  expect(result.notes.join()).toMatch(reason);
});

test.each([
  [['constructor'], /then\[0\]: names no endpoint/],
  [['death'], /then\[0\]: is the test's own endpoint/],
  [['again', 'again'], /then: uses "again" twice/],
  [['again', 'marker'], /then\[1\]: needs a time-to-event or outcome endpoint/],
])('the plan refuses to go on to %j', (then, message) => {
  expect(() => parsed(planWith({ then }, { again: ENDPOINTS.death, marker: ENDPOINTS.marker }))).toThrow(message);
});
