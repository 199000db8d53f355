import { expect, test } from 'vitest';
import { withoutArms } from '../../../src/core/endpoints/snapshot.ts';
import { conductForReview, conductOf } from '../../../src/core/look/summaries/conduct.ts';
import { pooledSummary } from '../../../src/core/look/summaries/pooled.ts';
import { admissionFaults } from '../../../src/core/plan/admission.ts';
import { planWarnings } from '../../../src/core/plan/warnings.ts';
import { conductBlocks } from '../../../src/core/present/meeting/conduct.ts';
import { openReport } from '../../../src/core/present/report/open-report.ts';
import { ENDPOINTS, parsed, smallPlan, snapshotOf, subjectsTable } from '../../support/plans.js';
import { day } from '../../support/tables.js';

const keysOf = (problems) => problems.map(({ key }) => key);
const wide = { marker: { ...ENDPOINTS.marker, table: 'Subjects' } };
const atVisit = (visit) => ({ ...smallPlan().subjects, where: { visit: [visit] } });

test.each([
  ['an event code', { baseline: [' EVENT '] }, true],
  ['a time', { baseline: ['time'] }, true],
  ['a length of follow-up', { baseline: ['time'], endpoints: { attacks: ENDPOINTS.attacks } }, true],
  ['a value', { baseline: ['value'], endpoints: wide }, true],
  ["a later visit's value", { baseline: ['value'], endpoints: wide, subjects: atVisit(24) }, true],
  ["visit 0's value", { baseline: ['value'], endpoints: wide, subjects: atVisit(0) }, false],
  ["a namesake of another table's column", { baseline: ['value'], endpoints: ENDPOINTS }, false],
  ['the date of entry', { baseline: ['entry'], endpoints: { marker: { ...wide.marker, date: 'entry' } } }, false],
])('baseline with %s', (_, keys, refused) => {
  const plan = parsed(smallPlan(keys));
  for (const inForce of [undefined, plan])
    expect(keysOf(admissionFaults(plan, inForce))).toEqual(refused ? ['baseline'] : []);
});

test('a disposition or adverse events that count an endpoint are warned of; a shared date or a death is not', () => {
  const warned = (keys, endpoints) => keysOf(planWarnings(parsed(smallPlan(keys, endpoints))));
  const safety = { table: 'subjects', date: 'onset', term: 'term' };
  expect(warned({ disposition: { date: 'left', reason: 'event' } })).toEqual(['disposition.reason']);
  expect(warned({ disposition: { date: 'time', reason: 'why' } })).toEqual([]);
  expect(warned({ safety: { ...safety, term: 'event' } })).toEqual(['safety.table']);
  expect(warned({ safety: { ...safety, table: 'attacks' } }, ['attacks'])).toEqual(['safety.table']);
  expect(warned({ safety: { ...safety, fatal: { column: 'event', values: [1] } } })).toEqual([]);
});

test("under a stored plan, a review and the open report leave out an endpoint's column and say so", () => {
  const plan = parsed(smallPlan({ baseline: ['event', 'sex'], disposition: { date: 'left', reason: 'event' } }));
  const rows = [
    ['C', 5, 1, { sex: 'F', left: day(5) }],
    ['T', 9, 0, { sex: 'M', left: '' }],
  ];
  const snapshot = snapshotOf(plan, [subjectsTable(rows)]);
  const review = conductForReview(plan, conductOf(plan, snapshot));
  const pooled = pooledSummary(plan, withoutArms(snapshot), []);
  for (const group of [review.all, ...review.arms, pooled])
    expect(group).toMatchObject({ left: null, baseline: [{ column: 'sex' }] });
  for (const shown of [conductBlocks(plan, review), openReport(plan, { kind: 'look', number: 1 }, pooled)])
    expect(JSON.stringify(shown)).toMatch(/disposition is left out.*an endpoint reads: \\"event\\"/);
});
