// The expected keys and words follow from the rules in docs/plan.md.
import { expect, test } from 'vitest';
import { admissionFaults } from '../../../src/core/plan/admission.ts';
import { planWarnings } from '../../../src/core/plan/warnings.ts';
import { planSections } from '../../../src/core/present/plan/plan.ts';
import { cgdPlan, ENDPOINTS, parsed, smallPlan } from '../../support/plans.js';

const safety = { table: 'adverse', date: 'onset', term: 'term', arm: 'received' };
const laboratory = { table: 'labs', test: 'test', value: 'value', date: 'date', high: 'upper' };
const deviations = { table: 'deviations', date: 'date', category: 'kind' };
const liver = { alt: 'ALT', bilirubin: 'BILI' };
const keysOf = (problems) => problems.map(({ key }) => key);

test.each([
  ['sites: must not be a column of arms', { sites: 'ARM' }],
  ['safety.deaths.cause: must not be', { safety: { ...safety, deaths: { date: 'died', cause: 'received' } } }],
  ['deviations.category: must not be', { deviations: { ...deviations, category: 'arm' } }],
  ['screening.reason: must not be', { screening: { reason: 'arm' } }],
  ['vitals.label: must not be', { vitals: { ...laboratory, label: 'arm' } }],
  [
    'deviations.where: must keep every arm, and leaves out "C"',
    { deviations: { ...deviations, where: { arm: ['T'] } } },
  ],
  ['laboratory.liver: needs a transaminase', { laboratory: { ...laboratory, liver: { bilirubin: 'BILI' } } }],
  ['laboratory.liver: uses "alt" twice', { laboratory: { ...laboratory, liver: { ...liver, ast: 'alt' } } }],
  ['laboratory.high: is needed', { laboratory: { ...laboratory, liver, high: undefined } }],
  ['laboratory: uses "upper" twice', { laboratory: { ...laboratory, low: 'upper' } }],
  ['vitals.shown: uses "HR" twice', { vitals: { ...laboratory, shown: ['HR', 'HR'] } }],
  ['safety.groups: uses "skin" twice', { safety: { ...safety, groups: { Skin: ['Rash'], skin: ['Itch'] } } }],
  ['safety.groups.Skin: uses "RASH" twice', { safety: { ...safety, groups: { Skin: ['Rash', 'RASH'] } } }],
  ['safety.exposure: uses "dosed" twice', { safety: { ...safety, exposure: { start: 'dosed', end: 'dosed' } } }],
  ['safety.related: uses "1" twice', { safety: { ...safety, related: { column: 'why', values: [1], no: ['1'] } } }],
  ['landmarks: must list times', { endpoints: { death: { ...ENDPOINTS.death, landmarks: [365, 180] } } }],
])('refuses: %s', (message, keys) => {
  expect(() => parsed(smallPlan(keys))).toThrow(message);
});

test('a filter may leave out those in no arm, and sites may not be an outcome', () => {
  expect(admissionFaults(parsed(smallPlan({ deviations: { ...deviations, where: { arm: ['c', 'T'] } } })))).toEqual([]);
  expect(keysOf(admissionFaults(parsed(smallPlan({ sites: 'event' }))))).toEqual(['sites']);
});

const markers = { ...laboratory, table: 'Markers' };
const sugar = { marker: { ...ENDPOINTS.marker, where: { test: ['HBA1C'] } } };
const dated = (date) => ({
  first: { kind: 'time-to-event', better: 'later', first: [{ label: 'Event', table: 'subjects', date }] },
});

test.each([
  [['laboratory'], { laboratory: markers, endpoints: sugar }],
  [['vitals'], { vitals: { ...markers, where: { test: ['hba1c', 'HR'] } }, endpoints: sugar }],
  [[], { laboratory: { ...markers, where: { TEST: ['ALT'] } }, endpoints: sugar }],
  [[], { laboratory: { ...markers, value: 'alt' }, endpoints: sugar }],
  [[], { laboratory, endpoints: sugar }],
  [['deviations'], { deviations: { ...deviations, table: 'attacks' }, endpoints: { attacks: ENDPOINTS.attacks } }],
  [['safety.deaths'], { safety: { ...safety, deaths: { date: 'died' } }, endpoints: dated('died') }],
  [[], { safety: { ...safety, deaths: { date: 'died' } }, endpoints: dated('stroke') }],
  [['safety.exposure'], { safety: { ...safety, exposure: { start: 'entry', end: 'off' } }, endpoints: dated('off') }],
  [['laboratory.where'], { laboratory: { ...laboratory, liver, where: { test: ['ALT'] } } }],
])('warns of %j, case %#', (keys, plan) => {
  expect(keysOf(planWarnings(parsed(smallPlan(plan))))).toEqual(keys);
});

test('warns of a label that two tests share', () => {
  const [first] = cgdPlan().tests;
  const tests = ['Infection', undefined, undefined, 'infection'].map((label, at) => ({
    ...first,
    id: `t${at}`,
    label,
  }));
  expect(keysOf(planWarnings(parsed({ ...cgdPlan(), tests })))).toEqual(['tests[3].label']);
});

test('the plan in words has every key for safety and conduct, and heads its parts with labels', () => {
  const base = cgdPlan();
  const plan = parsed({
    ...base,
    tests: [{ ...base.tests[0], label: 'Time to infection' }],
    safety: {
      ...safety,
      related: { column: 'why', values: ['Likely'] },
      discontinued: { column: 'action', values: ['Stopped'] },
      exposure: { start: 'first', end: 'last' },
      groups: { Skin: ['Rash', 'Itch'] },
      deaths: { date: 'died', cause: 'cause' },
    },
    laboratory: { ...laboratory, liver, shown: ['ALT'] },
    vitals: { ...laboratory, table: 'signs' },
    sites: 'centre',
    screening: {},
    deviations: { ...deviations, important: { column: 'grade', values: ['Major'] } },
  });
  const blocks = planSections(plan).flatMap((section) => section.blocks);
  expect(Object.fromEntries(blocks.flatMap(({ rows = [] }) => rows))).toMatchObject({
    'Adverse events': expect.stringContaining('where why is "Likely"; ended treatment where action is "Stopped"'),
    Exposure: expect.stringContaining('first to last'),
    Deaths: 'The subjects table: date in died; cause in cause',
    'Laboratory values': expect.stringContaining('upper limit in upper; the main report draws ALT'),
    'Liver tests': 'ALT is the test "ALT" and bilirubin is the test "BILI"',
    'Vital signs': expect.stringContaining('Table signs'),
    Sites: "In the subjects' centre",
    Screening: 'The subjects table',
    'Protocol deviations': expect.stringContaining('important where grade is "Major"'),
    Skin: 'Rash; Itch',
  });
  const headings = blocks.filter(({ type }) => type === 'heading').map(({ text }) => text);
  expect(headings).toContain('Test: Time to infection');
  expect(headings.join()).not.toMatch(/logrank|first-infection|infection-free/);
});
