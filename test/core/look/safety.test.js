import { expect, test } from 'vitest';
import { conductOf } from '../../../src/core/look/summaries/conduct.ts';
import { riskDifference, summariseSafety } from '../../../src/core/look/summaries/safety.ts';
import { tableCsv } from '../../../src/core/present/common/csv.ts';
import { readTables } from '../../../src/main/import/tables.ts';
import { expectNear } from '../../support/expect.js';
import { cgdPlan, cgdTables, parsed, runLooks, smallPlan, snapshotOf, subjectsTable } from '../../support/plans.js';
import { hasPilot, pilotFiles, pilotJson } from '../../support/shared.js';
import { day, tableOf } from '../../support/tables.js';

test('risk differences have the intervals of Newcombe (1998), table II, method 10', () => {
  const limits = ([a, m, b, n]) => Object.values(riskDifference([a, m], [b, n])).slice(1);
  expectNear(
    [
      [56, 70, 48, 80],
      [9, 10, 3, 10],
      [0, 10, 0, 20],
    ].map(limits),
    [
      [0.0524, 0.3339],
      [0.1705, 0.809],
      [-0.1611, 0.2775],
    ],
    5e-5,
  );
});

test('safety counts subjects, by treatment received and worst severity, up to the cut-off', () => {
  const safety = {
    table: 'events',
    arm: 'given',
    date: 'onset',
    term: 'term',
    severity: 'severity',
    serious: { column: 'serious', values: ['Y'] },
  };
  const plan = parsed(smallPlan({ safety }));
  // S1 was randomised to T and given C; S3 was never treated.
  const subjects = subjectsTable(['C', 'C', 'T', ''].map((given, index) => [index ? 'T' : 'C', 9, 0, { given }]));
  const rows = [
    ['S1', 1, 'Rash', 'Severe', 'Y'],
    ['S1', 2, 'rash', 'Mild'],
    ['S2', 3, 'Rash', 'Mild'],
    ['S2', 99, 'Fever', 'Mild'],
    ['S3', 1, 'Fever', 'Mild'],
  ];
  const events = tableOf(
    'events',
    rows.map(([id, onset, term, severity, serious]) => ({ id, onset: day(onset), term, severity, serious })),
  );
  const result = summariseSafety(plan, snapshotOf(plan, [subjects, events], day(10)));
  expect(result.arms).toMatchObject([
    { arm: 'C', subjects: 2, withEvent: 1, withSerious: 1 },
    { arm: 'T', subjects: 1, withEvent: 1, withSerious: 0 },
  ]);
  expect(result.terms).toMatchObject([
    { term: 'Rash', subjects: { C: 1, T: 1 }, bySeverity: { C: [0, 1], T: [1, 0] } },
  ]);
  expect(result.listing).toMatchObject([{ id: 'S1', arm: 'C', date: day(1) }]);
});

test.skipIf(!hasPilot)("CDISC's pilot study has the counts of its own report", () => {
  const safety = {
    table: 'adae',
    where: { TRTEMFL: ['Y'] },
    arm: 'TRT01A',
    date: 'ASTDT',
    term: 'AEDECOD',
    system: 'AEBODSYS',
    severity: 'AESEV',
  };
  const plan = parsed({ ...pilotJson('plan.json'), safety });
  const { arms, terms } = summariseSafety(plan, snapshotOf(plan, readTables(plan, pilotFiles()).tables, '2015-03-31'));
  expect(arms.map(({ withEvent, subjects }) => [withEvent, subjects])).toEqual([
    [65, 86],
    [77, 84],
    [76, 84],
  ]);
  expect(Object.values(terms.find(({ term }) => term === 'APPLICATION SITE PRURITUS').subjects)).toEqual([6, 22, 22]);
});

test("baseline and subgroups agree with R's mean, sd, table and coxph on the CGD data", async () => {
  const plan = { ...cgdPlan(), bands: [], tests: [{ ...cgdPlan().tests[0], subgroups: ['sex'] }] };
  const [age, sex] = conductOf(parsed(plan), snapshotOf(parsed(plan), cgdTables(), '1990-01-31')).arms[0].baseline;
  expectNear([age.quantity.mean, age.quantity.deviation, age.quantity.median], [14.984615, 9.6363445, 14], 1e-6);
  expect(sex.levels).toEqual([
    { level: 'female', subjects: 12 },
    { level: 'male', subjects: 53 },
  ]);
  const [{ tests }] = await runLooks(plan, cgdTables(), ['1990-01-31']);
  expectNear(
    tests[0].subgroups.map(({ estimate }) => estimate),
    [-1.1674478, -1.0569514],
    1e-6,
  );
});

test('exported CSV keeps formulas inert and numbers numeric', () => {
  const csv = tableCsv({
    columns: [{ title: 'Term' }, { title: 'z', numeric: true }],
    rows: [
      ['=1+1', '−2.5'],
      ['@cmd', '-3'],
      ['-2+3', 'a,"b"'],
    ],
  });
  expect(csv).toBe(`\uFEFFTerm,z\r\n"'=1+1",-2.5\r\n"'@cmd",-3\r\n"'-2+3","a,""b"""\r\n`);
});
