import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sizeTest } from '../../../src/core/plan/sizing.ts';
import { previewPlan } from '../../../src/core/present/plan/preview.ts';

const OBF = { family: 'obrien-fleming' };
const [TWO_SIDED, ONE_SIDED] = [
  { alpha: 0.05, sides: 2, rule: OBF },
  { alpha: 0.025, sides: 1, rule: OBF },
];
const draftOf = (statistic, boundary, effect, power = 0.9, endpoint = { kind: 'time-to-event', better: 'later' }) => ({
  endpoints: { primary: endpoint },
  tests: [{ id: 'primary', endpoint: 'primary', statistic, boundary, design: { effect, power } }],
});
const sized = (draft, answers) => sizeTest(draft, 0, { looksIn: 'percent', looks: [50, 75], ...answers });

const { log } = Math;
const superiority = draftOf({ kind: 'rank' }, TWO_SIDED, log(0.7));
const againstMargin = (ratio) => draftOf({ kind: 'cox-score', margin: log(1.3) }, ONE_SIDED, log(ratio));
const means = draftOf({ kind: 'means', margin: -1 }, { ...ONE_SIDED, rule: { family: 'pocock' } }, 3, 0.8, {
  kind: 'outcome',
  better: 'higher',
});
const futile = draftOf({ kind: 'rank' }, { ...ONE_SIDED, futility: { beta: 0.1, rule: OBF } }, log(0.7));
const vaccine = draftOf({ kind: 'case-split', margin: log(0.7) }, ONE_SIDED, log(0.4));

// rpact's getSampleSizeSurvival and getSampleSizeMeans (normalApproximation), on getDesignGroupSequential's asOF or asP.
test.each([
  ['a hazard ratio of 0.7', superiority, {}, 336.41582],
  ['that at 2 to 1', superiority, { allocation: 2 }, 378.4678],
  ['a margin of 1.3', againstMargin(1), {}, 621.74494],
  ['that at 2 to 1 and 0.95', againstMargin(0.95), { allocation: 2 }, 489.39849],
  ['means with a margin, at 2 to 1', means, { allocation: 2, deviation: 10, looks: [40] }, 245.43232],
  ['beta spending', futile, {}, 357.74073],
])("gives rpact's size, rounded up, for %s", (_, draft, answers, expected) => {
  expect(sized(draft, answers).size.needed).toBe(Math.ceil(expected));
});

test("gives Schoenfeld's events for one look, at any ratio, margin and allocation", () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(between(0.4, 0.9), between(1, 1.5), between(0.3, 4), (ratio, margin, allocation) => {
      const draft = draftOf({ kind: 'cox-score', margin: log(margin) }, ONE_SIDED, log(ratio));
      // R: qnorm(0.975) + qnorm(0.9).
      const events = ((3.24151555008465 / log(ratio / margin)) ** 2 * (1 + allocation) ** 2) / allocation;
      expect(sized(draft, { allocation, looks: [] }).size.counts).toEqual([Math.ceil(events)]);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test("keeps a charter's own numbers, and says what power they give", () => {
  const { size } = sized(superiority, { total: 300, looksIn: 'count', looks: [] });
  // R: pnorm(-log(0.7) * sqrt(75) - qnorm(0.975)).
  expect(size).toMatchObject({ counts: [300], information: [75], needed: 331, power: expect.closeTo(0.870536664, 6) });
  expect(sized(superiority, { looksIn: 'count', looks: [169, 253] }).size.counts).toEqual([169, 253, 337]);
});

test("gives a case split's exact power", () => {
  // R: b = qbinom(0.025, 150, 0.7 / 1.7) - 1; pbinom(b, 150, 0.4 / 1.4).
  expect(sized(vaccine, { total: 150, looks: [] }).size.power).toBeCloseTo(0.884092508, 6);
  // R: the first n at which pbinom(qbinom(0.025, n, 0.7 / 1.7) - 1, n, 0.4 / 1.4) reaches 0.9.
  expect(sized(vaccine, { looks: [] }).size.needed).toBe(154);
  const { needed, power } = sized(vaccine).size;
  expect(power).toBeGreaterThanOrEqual(0.9);
  expect(sized(vaccine, { total: needed - 1 }).size.power).toBeLessThan(0.9);
});

test.each([
  [superiority, { looks: [75, 50] }, 'sizing.looks', /increase/],
  [superiority, { looks: [50, 100] }, 'sizing.looks', /final analysis/],
  [superiority, { looks: [0.5, 0.75] }, 'sizing.looks', /percentages/],
  [superiority, { looksIn: 'count', looks: [400], total: 300 }, 'sizing.looks', /final analysis/],
  [superiority, { allocation: '2:1' }, 'sizing.allocation', /number/],
  [means, {}, 'sizing.deviation', /required/],
  [draftOf({ kind: 'rank' }, TWO_SIDED, log(1.2)), {}, 'tests[0].design.effect', /favour/],
  [draftOf({ kind: 'rank' }, TWO_SIDED, -1e-5), {}, 'sizing.total', /over/],
  [draftOf({ kind: 'rank', gamma: 1 }, TWO_SIDED, -1), {}, 'sizing.total', /by hand/],
])('names what it cannot size from (%#)', (draft, answers, key, message) => {
  expect(sized(draft, answers)).toEqual({ problems: [{ key, message: expect.stringMatching(message) }] });
});

function tablesOf(draft, planned, information) {
  const [own] = draft.tests;
  const boundary = { ...own.boundary, spendingTime: { scale: 'events', planned } };
  const tests = [{ ...own, boundary, design: { ...own.design, information } }];
  return previewPlan({ ...draft, plannedLooks: 3, tests }).charts[0].filter(({ type }) => type === 'table');
}

test("prints a protocol's table as rpact does", () => {
  const at = (draft, events) => tablesOf(draft, events, [events / 8, (3 * events) / 16, events / 4]);
  // criticalValues, twice stageLevels, and criticalValuesEffectScale, at rpact's own number of events.
  expect(at(superiority, 336.41582)[0].rows).toEqual([
    ['1', '168 (50%)', '2.963', '0.00305', '0.633'],
    ['2', '252 (75%)', '2.359', '0.0183', '0.743'],
    ['3', '336 (100%)', '2.014', '0.044', '0.803'],
  ]);
  expect(at(againstMargin(1), 621.74494)[0].rows.map((row) => row[4])).toEqual(['0.929', '1.045', '1.106']);
  // futilityBounds.
  expect(at(futile, 357.74073)[1].rows.map((row) => row[2])).toEqual(['0.332', '1.292', '–']);
});

test('prints no effect where the information is in fractions', () => {
  expect(tablesOf(superiority, 337, [0.5, 0.75, 1])[0].columns.map(({ title }) => title)).not.toContain('Hazard ratio');
});

test('prints no z for a boundary that is stated as an estimate, until the information is known', () => {
  const futility = { rule: { family: 'typed', scale: 'effect', values: [log(1.1), null, null] } };
  const draft = draftOf({ kind: 'rank' }, { ...ONE_SIDED, futility }, log(0.7));
  expect(tablesOf(draft, 400, [0.25, 0.5, 1])).toHaveLength(1);
  // z = −log(1.1) × √25.
  expect(tablesOf(draft, 400, [25, 50, 100])[1].rows[0].slice(2)).toEqual(['−0.477', '0.683', '1.100']);
});

function shownFor(statistic, boundary, design) {
  const draft = draftOf(statistic, { ...ONE_SIDED, spendingTime: { scale: 'subjects', planned: 900 }, ...boundary });
  const blocks = previewPlan({ ...draft, plannedLooks: 2, tests: [{ ...draft.tests[0], design }] }).charts[0];
  const series = blocks.find(({ charts }) => charts).charts[0].series;
  const lines = Object.fromEntries(series.map(({ label, points }) => [label, points.map(({ y }) => y)]));
  return { lines, tables: blocks.filter(({ type }) => type === 'table') };
}

test('shows harm against control, whatever the margin', () => {
  const statistic = { kind: 'cox-score', margin: log(1.3) };
  const harm = { alpha: 0.025, rule: { family: 'typed', scale: 'effect', values: [log(1.4), log(1.2)] } };
  const { tables, lines } = shownFor(statistic, { harm }, { effect: 0, power: 0.9, information: [81, 155] });
  // The ratios that were typed; and on the chart z = log(1.3 / ratio) × √information.
  expect(tables[1].rows.map((row) => row[4])).toEqual(['1.400', '1.200']);
  expect(lines.Harm[0]).toBeCloseTo(9 * log(1.3 / 1.4), 9);
  expect(shownFor(statistic, { harm: { alpha: 0.025, rule: OBF } }).lines).not.toHaveProperty('Harm');
});

test('draws no z for a boundary that is stated as an estimate, until the information is known', () => {
  const futility = { rule: { family: 'typed', scale: 'effect', values: [log(1.1), null] } };
  const drawn = (information) =>
    shownFor({ kind: 'rank' }, { futility }, information && { effect: log(0.7), power: 0.9, information }).lines
      .Futility;
  expect([drawn(), drawn([0.5, 1])]).toEqual([undefined, undefined]);
  expect(drawn([49, 85])[0]).toBeCloseTo(-7 * log(1.1), 9);
});
