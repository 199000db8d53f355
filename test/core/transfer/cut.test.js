// Expected values follow from the conventions in docs/methods.md, worked in the comments.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findingText } from '../../../src/core/data/findings.ts';
import { changesSince } from '../../../src/core/transfer/changes.ts';
import { cutData } from '../../../src/core/transfer/cut.ts';
import {
  CGD_CUTOFFS,
  cgdPlan,
  cgdTables,
  ENDPOINTS,
  parsed,
  smallPlan,
  snapshotOf,
  subjectsTable,
} from '../../support/plans.js';
import { day, tableOf } from '../../support/tables.js';

const deathPlan = (keys) => parsed(smallPlan({ endpoints: { death: { ...ENDPOINTS.death, ...keys } } }));
const errorsOf = (plan, tables) =>
  cutData(plan, tables, day(100))
    .findings.filter(({ level }) => level === 'error')
    .map(findingText);

test('follow-up ends at the cut-off, an event on that day counts, and later entrants are left out', () => {
  const table = subjectsTable([
    ['C', 10, 1],
    ['T', 11, 1],
    ['C', 5, 1, { entry: day(10) }],
    ['T', 0, 1, { entry: day(11) }],
  ]);
  const { ids, endpoints } = snapshotOf(deathPlan(), [table], day(10));
  expect(ids).toEqual(['S0', 'S1', 'S2']);
  expect(endpoints.death).toMatchObject({ time: [10, 10, 0], event: [true, false, false] });
});

test('entryDay and unit move the end of follow-up', () => {
  // (13 − 0 + 1) / 7 = 2 weeks.
  const { endpoints } = snapshotOf(
    deathPlan({ unit: 'weeks', entryDay: 1 }),
    [
      subjectsTable([
        ['C', 2, 1],
        ['T', 2.1, 1],
      ]),
    ],
    day(13),
  );
  expect(endpoints.death).toMatchObject({ time: [2, 2], event: [true, false] });
});

test('a date serves in place of a time', () => {
  const { endpoints } = snapshotOf(deathPlan({ time: undefined, date: 'time' }), [
    subjectsTable([
      ['C', day(7), 1],
      ['T', day(9), 0],
    ]),
  ]);
  expect(endpoints.death.time).toEqual([7, 9]);
});

test('times within 1e-8 of each other are tied, and no others', () => {
  const { time } = snapshotOf(deathPlan(), [
    subjectsTable([
      ['C', 0.1 + 0.2, 1],
      ['T', 0.3, 1],
      ['T', 0.3000001, 1],
    ]),
  ]).endpoints.death;
  expect(time).toEqual([0.3, 0.3, 0.3000001]);
});

test('every error is listed at once, with its file, row and column', () => {
  const table = subjectsTable([
    ['X', 1, 1],
    ['T', -1, 1],
    ['C', 'ten', 1],
    ['C', 1, ''],
    ['T', 1, 1, { id: 'S1' }],
    ['C', 1, 1, { entry: '2020-02-30' }],
  ]);
  expect(errorsOf(deathPlan(), [table])).toEqual(
    expect.arrayContaining(
      [
        'row 2, column "arm": "X" is not an arm',
        'row 3, column "time": The time -1 is negative',
        'row 4, column "time": "ten" is not a number',
        'row 5, column "event": The event code is missing',
        'row 6, column "id": Duplicate id: subject "S1" is also in row 3',
        'row 7, column "entry": "2020-02-30" is not a',
      ].map((start) => expect.stringContaining(`subjects.csv, ${start}`)),
    ),
  );
});

test('rows of other tables must belong to a subject, lie within follow-up, and not repeat a visit', () => {
  const marker = { id: 'S0', visit: 4, value: 1, date: day(4) };
  const tables = [
    subjectsTable([['C', 10, 0]]),
    tableOf('attacks', [
      { id: 'S9', time: 1 },
      { id: 'S0', time: 11 },
    ]),
    tableOf('markers', [marker, marker]),
  ];
  expect(errorsOf(parsed(smallPlan({}, ['attacks', 'marker'])), tables)).toEqual([
    'attacks.csv, row 2, column "id": Subject "S9" is not in subjects.csv.',
    `attacks.csv, row 3, column "time": The event at 11 is after the subject's follow-up ended at 10.`,
    'markers.csv, row 3, column "visit": Duplicate visit: subject "S0" has visit 4 in row 2 too.',
  ]);
});

test('the order of rows changes nothing', () => {
  const [plan, tables] = [parsed(cgdPlan()), cgdTables()];
  const shuffled = tables.map((table) =>
    fc.shuffledSubarray(table.rows, { minLength: table.rows.length }).map((rows) => ({ ...table, rows })),
  );
  const expected = snapshotOf(plan, tables, CGD_CUTOFFS[1]);
  fc.assert(fc.property(...shuffled, (...own) => void expect(snapshotOf(plan, own, CGD_CUTOFFS[1])).toEqual(expected)));
});

test('later data that only add to earlier data are no change; contradictions are, and name no arm', () => {
  const [first, second] = CGD_CUTOFFS.map((cutoff) => snapshotOf(parsed(cgdPlan()), cgdTables(), cutoff));
  expect(changesSince(parsed(cgdPlan()), first, second)).toEqual([]);
  const before = snapshotOf(deathPlan(), [
    subjectsTable([
      ['C', 1, 1],
      ['C', 2, 1],
      ['T', 3, 0],
      ['T', 4, 0],
    ]),
  ]);
  const after = snapshotOf(deathPlan(), [
    subjectsTable([
      ['T', 1, 1],
      ['C', 2, 0],
      ['T', 3, 0, { entry: day(1) }],
    ]),
  ]);
  expect(changesSince(deathPlan(), before, after).map(({ message }) => message)).toEqual([
    'Gone since the last look: 1 subject (S3).',
    'Arm changed since the last look: 1 subject (S0).',
    'Entry date changed since the last look: 1 subject (S2).',
    'death: event withdrawn or moved since the last look: 1 subject (S1).',
  ]);
});
