// Expected counts are derived, row by row, from the definitions in docs/laboratory.md.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { dayOf } from '../../../src/core/data/dates.ts';
import { valuesOfSubject } from '../../../src/core/data/laboratory.ts';
import { withoutArms } from '../../../src/core/endpoints/snapshot.ts';
import { analyseLook } from '../../../src/core/look/analyse.ts';
import { guardedCheck } from '../../../src/core/look/check/guarded-check.ts';
import { laboratorySubjects } from '../../../src/core/look/summaries/laboratory.ts';
import { LOOK_TASKS } from '../../../src/core/look/tasks.ts';
import { laboratoryOverview, laboratorySections } from '../../../src/core/present/meeting/laboratory.ts';
import { inline } from '../../support/compute.js';
import { LABORATORY, labsTable, simulatedLabs } from '../../support/laboratory.js';
import { ENDPOINTS, parsed, smallPlan, subjectsTable } from '../../support/plans.js';
import { day, tableOf } from '../../support/tables.js';

/** Even subjects are on control. */
const people = (count = 4, rest = () => ({})) =>
  subjectsTable(Array.from({ length: count }, (_, subject) => ['CT'[subject % 2], 10, 1, rest(subject)]));

function read(rows, { keys = {}, subjects = people(), tables = [], cutoff = 400, ...occasion } = {}) {
  const plan = parsed(smallPlan({ laboratory: LABORATORY, ...keys }));
  const { check, snapshot, findings } = guardedCheck(
    { plan, look: 1, cutoff: day(cutoff), today: day(999), mustBeFinal: false, ...occasion },
    { tables: [subjects, labsTable(rows), ...tables], findings: [] },
  );
  const result = snapshot && LOOK_TASKS.review({ plan, snapshot });
  const told = check.findings.map(({ level, message }) => `${level}: ${message}`).join('\n');
  return { plan, snapshot, result, findings, told, lab: result?.laboratory };
}

/** One control subject's baseline and later values, each a number or [value, other columns]. */
const course = (test, ...values) => values.map((own, at) => [0, test, 10 * at, ...[own].flat()]);
const controlOf = ({ lab }) => lab.details[0].arms[0];
const blocksOf = ({ plan, result }) => laboratorySections(plan, result).flatMap(({ blocks }) => blocks);
const mainOf = (found) => blocksOf(found).filter(({ detail }) => !detail);

const EVENTS = tableOf('events', [], ['id', 'date', 'term']);
const SAFETY = { table: 'events', date: 'date', term: 'term' };

describe('shifts', () => {
  test.each([
    ['on a limit is within it', [40, 40, 10], {}],
    ['a hair beyond, from a conversion, is on it', [20, '40.00000000000001'], {}],
    ['both ways', [40, 41, 9], { newlyHigh: 1, newlyLow: 1 }],
    ['high already', [41, 90, 9], { newlyLow: 1 }],
    ["by its own row's limit", [20, [30, { high: 25 }]], { newlyHigh: 1 }],
    ['bounds that settle it', [20, '>1000', '< 5'], { newlyHigh: 1, newlyLow: 1 }],
    ['bounds on the limits', [20, '>40', '<10'], { newlyHigh: 1, newlyLow: 1 }],
    ['bounds that may be on the limits', [20, '>=40', '≤10'], { unjudgedHigh: 1, unjudgedLow: 1 }],
    ['a bound inside the range', [20, '<15'], { unjudgedLow: 1 }],
    ['a later limit missing', [20, [90, { high: '' }]], { unjudgedHigh: 1 }],
    ['a limit missing at baseline', [[20, { high: '' }], 90], { unjudgedHigh: 1 }],
    ['the same, and never high', [[20, { high: '' }], 30], {}],
    ['inverted limits', [20, [90, { low: 40, high: 10 }]], { unjudgedHigh: 1, unjudgedLow: 1 }],
    ['limits of 0', [20, [30, { low: 0, high: 0 }]], { unjudgedHigh: 1, unjudgedLow: 1 }],
  ])('%s', (_, values, counts) => {
    const none = { subjects: 1, newlyHigh: 0, newlyLow: 0, unjudgedHigh: 0, unjudgedLow: 0 };
    expect(controlOf(read(course('K', ...values)))).toMatchObject({ ...none, ...counts });
  });

  test('the baseline is the last value by the start, and later values count to the cut-off', () => {
    const rows = [-9, 0, 400, 401].map((when, at) => [0, 'K', when, [90, 20, 41, 1][at]]);
    expect(read([...rows, [2, 'K', 5, 90], [1, 'K', 0, 20], [1, 'K', 5, '']]).lab.tests).toEqual({
      K: { C: { subjects: 1, newlyHigh: 1, newlyLow: 0 }, T: { subjects: 0, newlyHigh: 0, newlyLow: 0 } },
    });
  });

  test('arms are as treated, from the start of exposure', () => {
    const subjects = people(4, (own) => ({ got: ['T', 'T', 'C', ''][own], from: own === 1 ? '' : day(5), to: '' }));
    const keys = { safety: { ...SAFETY, arm: 'got', exposure: { start: 'from', end: 'to' } } };
    const rows = [0, 1, 2, 3].flatMap((own) => [0, 5, 6].map((when) => [own, 'K', when, when === 5 ? 20 : 90]));
    const shifted = { subjects: 1, newlyHigh: 1, newlyLow: 0 };
    expect(read(rows, { keys, subjects, tables: [EVENTS] }).lab.tests.K).toEqual({ C: shifted, T: shifted });
  });

  test('the first page names a shift that is commoner on treatment', () => {
    const overviewOf = (isHigh) => {
      const rows = Array.from({ length: 40 }, (_, own) => [
        [own, 'K', 0, 20],
        [own, 'K', 9, isHigh(own) ? 50 : 20],
      ]);
      const { plan, result } = read(rows.flat(), {
        subjects: people(40),
        keys: { laboratory: { ...LABORATORY, liver: undefined } },
      });
      return laboratoryOverview(plan, result)[0].rows[0][1];
    };
    // R: prop.test(c(9, 2), c(20, 20), correct = FALSE) gives z = 2.479.
    expect(overviewOf((own) => own < (own % 2 ? 18 : 4))).toMatch(/Of 2 shifts, .*: K high\./);
    expect(overviewOf((own) => own < (own % 2 ? 4 : 18))).toMatch(/none is/);
  });

  test('a baseline day whose values disagree is not judged, and not in the denominator', () => {
    const found = read([[0, 'K', 0, 50], ...course('K', 30, 60), [2, 'K', 0, 20], [2, 'K', 9, 60]]);
    expect(controlOf(found)).toMatchObject({ subjects: 2, newlyHigh: 1, unjudgedHigh: 1, baseline: 30 });
    expect(mainOf(found).find(({ type }) => type === 'table').rows[0]).toEqual([
      'K',
      'Newly high',
      '1/1 (100%)',
      '–',
      '1',
    ]);
  });
});

describe('the liver', () => {
  const later = (subject, test, value, high = 40) => [subject, test, 5, value, { low: 0, high }];

  test('exactly 3 and 2 times the limit reach the lines, whatever the limit', () => {
    const limits = Array.from({ length: 600 }, (_, at) => at + 1);
    const counts = (less) => {
      const rows = limits.flatMap((hundredths, subject) => [
        later(subject, 'ALT', (3 * hundredths - less) / 100, hundredths / 100),
        later(subject, 'BILI', (2 * hundredths - less) / 100, hundredths / 100),
      ]);
      return read(rows, { subjects: people(600) }).lab.liver.C;
    };
    expect(counts(0)).toEqual({ subjects: 300, transaminase: 300, bilirubin: 300, both: 300 });
    expect(counts(1)).toEqual({ subjects: 300, transaminase: 0, bilirubin: 0, both: 0 });
  });

  test('peaks need no baseline nor one day, and what cannot be judged or paired is still shown', () => {
    const rows = [
      ...[later(0, 'ALT', '<120'), later(0, 'AST', 120), [0, 'BILI', 90, '>80']],
      ...[later(2, 'ALT', 400), [2, 'BILI', 0, 400]],
      ...[later(1, 'ALT', 400, 0), later(1, 'BILI', 10)],
      ...[later(3, 'ALT', 119.9), later(3, 'BILI', 100)],
    ];
    const found = read(rows);
    expect(found.lab.liverDetail.arms).toMatchObject([
      { subjects: 1, transaminase: 1, bilirubin: 1, both: 1, unjudged: 0, unpaired: 1, points: [[3, 2]] },
      { subjects: 2, transaminase: 0, bilirubin: 1, both: 0, unjudged: 1, unpaired: 0 },
    ]);
    expect(mainOf(found).find(({ caption }) => caption?.startsWith('Subjects who reached')).rows).toEqual([
      ['S0', 'C', 'AST', '3.0', day(5), '>2.0', day(90)],
      ['S2', 'C', 'ALT', '10.0', day(5), '–', '–'],
      ['S3', 'T', 'ALT', '2.9', day(5), '2.5', day(5)],
    ]);
    expect(laboratoryOverview(found.plan, found.result)[0].rows[0][1]).toMatch(
      /1 on C, 0 on T\. Not judged in full: 1/,
    );
  });

  test('the first page tells of a raised value whose partner was not measured', () => {
    const found = read([later(0, 'ALT', 900), later(1, 'ALT', 20), later(1, 'BILI', 20)]);
    expect(laboratoryOverview(found.plan, found.result)[0].rows[0][1]).toMatch(
      /none of 1 subject\. .*not measured: 1\./,
    );
  });

  test('the first page does not clear a liver that was not measured', () => {
    const found = read(['ALT', 'AST', 'BILI'].map((test) => [0, test, 0, 20]));
    expect(laboratoryOverview(found.plan, found.result)[0].rows[0][1]).toMatch(/nobody has a later value of both/);
  });

  test('a code that matches no row is a finding and an alert', () => {
    const found = read([later(0, 'alt', 20), later(1, 'AST', 20), later(0, 'TBIL', 200)]);
    expect(found.told).toMatch(/warning: laboratory.liver.bilirubin names "BILI".*AST, TBIL, alt/);
    expect(mainOf(found).find(({ tone }) => tone === 'alert').text).toMatch(/no value of "BILI",/);
    expect(laboratoryOverview(found.plan, found.result)[0].rows[0][1]).not.toMatch(/none of/);
  });
});

test("the mean change has Student's interval, and takes each subject once in a window", () => {
  const rows = [
    ...[0, 2, 4, 6].map((subject) => [subject, 'K', 0, 20]),
    ...[
      [0, 27, 21],
      [0, 29, 23],
      [2, 28, 25],
      [4, 30, 31],
      [0, 168, 10],
    ].map(([own, ...rest]) => [own, 'K', ...rest]),
    [6, 'K', 28, 0.4, { unit: 'µkat/L' }],
    [2, 'K', 26, '>500'],
  ];
  const found = read(rows, { subjects: people(8) });
  const { windows, withChange, subjects } = controlOf(found);
  expect([found.lab.details[0].windows, subjects, withChange]).toEqual([{ days: 28, count: 6 }, 4, 3]);
  expect(windows.map((own) => [own.subjects, own.mean])).toEqual([[3, 6], ...Array(4).fill([0, null]), [1, -10]]);
  // R: t.test(c(2, 5, 11))$conf.int
  expect(windows[0].interval).toEqual([expect.closeTo(-5.383749101, 7), expect.closeTo(17.383749101, 7)]);
});

describe('findings', () => {
  test.each([
    [[0, 'K', 5, 'HAEMOLYSED'], /warning: .*not a number \("HAEMOLYSED"\), so left out: 1 row \(K 1\)/],
    [[0, 'K', 5, '<5'], /warning: .*only as a bound.*: 1 row \(K 1\)/],
    [[0, 'K', 5, '1.2.3'], /error: "1.2.3" is not a number/],
    [[0, 'K', '', 90], /warning: .*without a date.*1 out of range\): 1 subject \(S0\)/],
    [[0, 'K', '2020-01', 20], /error: "2020-01" is a partial date/],
    [[0, 'K', 0, 21], /warning: .*on one day.*: 1 subject \(S0\)/],
    [[0, 'K', 0, 20], /information: .*counted once: 1 row/],
    [[0, 'K', 5, 20, { low: '' }], /warning: .*limit missing.*\(K 1\)/],
    [[0, 'K', 5, 20, { high: '<40' }], /warning: .*limit missing or not a number/],
    [[0, 'K', 5, 20, { low: 50 }], /warning: .*lower limit above the upper/],
    [[0, 'K', 5, 20, { low: 0, high: 0 }], /warning: .*upper limit of 0/],
    [[0, 'K', 5, 20, { unit: 'mmol/L' }], /warning: .*more than one unit.*K \("U\/L", "mmol\/L"\)/],
    [[0, 'K', 5, 200, { high: 400 }], /warning: .*units may differ.*K \(40 to 400\)/],
    [[0, 'k', 5, 20], /information: .*read as one test: "K" and "k"/],
    [[0, 'Sodum', 5, 20], /warning: .*may be one: "Sodium" and "Sodum"/],
    [[0, 'NA', 5, 20], /information: .*read as a test, not as a missing code: "NA"/],
    [[0, '', 5, 20], /warning: .*of no test/],
    [[9, 'K', 5, 20], /error: Subject "S9" is not in subjects.csv/],
  ])('%j', (row, finding) => {
    const sound = [...course('K', 20, 30), [1, 'Sodium', 0, 20]];
    expect(read(sound).told).not.toMatch(finding);
    expect(read([...sound, row]).told).toMatch(finding);
  });

  test('a partial date that could be on either side of the start', () => {
    const rows = [
      [0, 'K', '2020-01', 20],
      [1, 'K', '2020-02', 20],
    ];
    expect(read(rows, { keys: { reading: { partialDates: 'last' } } }).told).toMatch(/partly dated.*: 1 row/);
  });

  test('values lost since the last meeting; a raised liver value needs a reason', () => {
    const rows = [
      [0, 'ALT', 5, 120],
      [1, 'ALT', 5, 30],
      [2, 'K', 5, 30],
      [3, 'K', 5, 30, { low: '' }],
    ];
    const previous = read(rows, { cutoff: 100 }).snapshot;
    expect(read(rows, { previous }).told).not.toMatch(/since the last/);
    const { told } = read(
      [
        [0, 'ALT', 5, 12],
        [2, 'K', 5, 31],
        [3, 'K', 5, 30],
      ],
      { previous },
    );
    expect(told).toMatch(/change: Raised liver values .* since the last look: 1 value of 1 subject \(S0\)/);
    expect(told).toMatch(/warning: Laboratory values withdrawn .* \(S1\)/);
    expect(told).toMatch(/warning: Laboratory values or their limits changed .* \(S2\)/);
    expect(read(rows, { previous, keys: { laboratory: undefined } }).told).toMatch(/no longer reads laboratory/);
  });
});

describe('the pooled check', () => {
  const subjects = people(40, (own) => ({ got: own % 2 ? 'T' : '' }));
  const rows = Array.from({ length: 40 }, (_, own) => [own, 'K', 5, '>99', { kit: own % 2, site: own % 3 }]);

  test.each([
    ['a filter that follows the arms', { laboratory: { ...LABORATORY, where: { kit: [1] } } }],
    [
      'the same for vital signs',
      { laboratory: undefined, vitals: { ...LABORATORY, liver: undefined, where: { kit: [1] } } },
    ],
    ['one arm treated', { safety: { ...SAFETY, arm: 'got' } }],
  ])('tells nothing of the values with %s', (_, keys) => {
    const { told, findings } = read(rows, { keys, subjects, tables: [EVENTS] });
    expect(told).toMatch(/no counts or warnings for: .*(laboratory values|vital signs)/);
    expect(told).not.toMatch(/only as a bound|leaves out/);
    expect(JSON.stringify(findings)).toMatch(/only as a bound/);
  });

  test('is the same when the arms are permuted', () => {
    const keys = { laboratory: { ...LABORATORY, where: { site: [1] } } };
    const permuted = subjectsTable(Array.from({ length: 40 }, (_, own) => [own < 20 ? 'C' : 'T', 10, 1]));
    const { told } = read(rows, { keys, subjects });
    expect(told).toMatch(/only as a bound/);
    expect(read(rows, { keys, subjects: permuted }).told).toBe(told);
  });

  test.each([
    [{ kit: [1] }, undefined],
    [{ site: [1] }, 13],
  ])('and the open report count deviations only over all arms: %j', (where, count) => {
    const keys = { deviations: { table: 'labs', date: 'date', category: 'test', where } };
    const { told, snapshot } = read(rows, { keys, subjects });
    expect(/warnings for: protocol deviations/.test(told)).toBe(count === undefined);
    expect(withoutArms(snapshot).conduct.deviations?.length).toBe(count);
    expect(snapshot.conduct.deviations.length).toBeGreaterThan(0);
  });
});

test("a safety review leaves out an endpoint's test, and only a look's review task is sent the values", async () => {
  const marker = { ...ENDPOINTS.marker, table: 'labs', where: { test: ['ALT'] } };
  const rows = [0, 1].flatMap((own) =>
    ['ALT', 'K'].flatMap((code) => [0, 7].map((visit) => [own, code, visit, 20, { visit }])),
  );
  const found = read(rows, { keys: { endpoints: { marker } } });
  expect([Object.keys(found.lab.tests), found.lab.liver, found.lab.withheld]).toEqual([['K'], undefined, ['ALT']]);
  expect(mainOf(found)[0].text).toMatch(/An endpoint reads ALT.*liver plot/);
  const sent = [];
  const compute = (name, input) => (JSON.stringify(input).includes('"scales"') && sent.push(name), inline(name, input));
  const { plan, snapshot } = found;
  const look = await analyseLook({ plan, snapshot, final: true, declarations: [], earlier: [] }, compute);
  expect([Object.keys(look.laboratory.tests), sent]).toEqual([['ALT', 'K'], ['review']]);
});

const anyRows = fc.array(
  fc.tuple(
    fc.nat(3),
    fc.constantFrom('ALT', 'alt', 'BILI', 'K'),
    fc.constantFrom(-1, 0, 7, 30, ''),
    fc.constantFrom(0, 5.1, 20.3, 40, 80, 120, '<12', '>100', 'clotted', ''),
    fc.record({ high: fc.constantFrom(40, 40, 40, 25, 0, ''), unit: fc.constantFrom('U/L', 'U/L', 'u/l', 'g') }),
  ),
  { minLength: 1, maxLength: 80, size: 'max' },
);
const BOTH = { keys: { vitals: { ...LABORATORY, liver: undefined } } };

test('nothing depends on the order of rows', () => {
  const shuffled = anyRows.chain((rows) =>
    fc.tuple(fc.constant(rows), fc.shuffledSubarray(rows, { minLength: rows.length })),
  );
  fc.assert(
    fc.property(shuffled, (orders) => {
      const [one, other] = orders.map((rows) => read(rows));
      expect([other.snapshot, other.result, other.told]).toEqual([one.snapshot, one.result, one.told]);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('every count by arm leads to that many subjects of the arm', () => {
  const seen = new Set();
  fc.assert(
    fc.property(anyRows, (rows) => {
      const found = read(rows, BOTH);
      expect(JSON.parse(JSON.stringify(found.result.laboratory))).toEqual(found.result.laboratory);
      expect(JSON.stringify(blocksOf(found))).not.toMatch(/NaN|undefined|Infinity/);
      for (const block of blocksOf(found))
        block.counted?.forEach((cells, row) =>
          cells.forEach((counted, column) => {
            if (!counted) return;
            const subjects = laboratorySubjects(found.plan, found.snapshot, counted);
            expect(subjects).toHaveLength(parseInt(block.rows[row][column]));
            expect(subjects.filter((own) => own % 2 !== counted.arm)).toEqual([]);
            if (subjects.length > 0) seen.add(`${counted.names.length} ${counted.what}`);
          }),
        );
    }),
    { seed: 2, numRuns: 80 },
  );
  // Six counts of a test, and six of the liver.
  expect(seen.size).toBe(12);
});

test("a subject's values are by test and day, each with its own limits", () => {
  const { snapshot } = read([
    [1, 'K', 9, '<5', { low: '' }],
    [1, 'K', 2, 20],
    [0, 'K', 2, 30],
    [2, 'ALT', 2, 30],
  ]);
  const same = { test: 'K', label: 'K', unit: 'U/L', high: 40 };
  expect(valuesOfSubject(snapshot.laboratory, 1)).toEqual([
    { ...same, day: dayOf(day(2)), value: 20, low: 10 },
    { ...same, day: dayOf(day(9)), value: 5, low: null, bound: '<' },
  ]);
});

describe('the main report of a large trial', () => {
  const [rows, subjects] = [simulatedLabs(3000, 2), people(3000)];
  const chartsOf = (blocks) => blocks.flatMap(({ charts = [] }) => charts);

  test('is bounded, leads with the tests that differ, and leaves the rest to the appendix', () => {
    const found = read(rows, { subjects });
    const [main, { liverDetail }] = [mainOf(found), found.lab];
    const [plot, ...changes] = chartsOf(main);
    expect(main.flatMap((block) => block.rows?.length ?? [])).toEqual([10, 4, 8]);
    expect(
      changes
        .map(({ title }) => title)
        .slice(0, 2)
        .sort(),
    ).toEqual(['ALT (U/L)', 'AST (U/L)']);
    expect([changes.length, chartsOf(blocksOf(found)).length]).toEqual([4, 41]);
    expect(plot.series.flatMap(({ points }) => points).length).toBeLessThanOrEqual(1204);
    for (const { points, both } of liverDetail.arms) expect(points.some(([x, y]) => x >= 3 && y >= 2)).toBe(both > 0);
    expect(blocksOf(found).some(({ rows: own }) => own?.length === liverDetail.cases.length)).toBe(true);
  });

  test('draws the tests that the plan names', () => {
    const keys = { laboratory: { ...LABORATORY, liver: undefined, shown: ['test3', 'BILI'] } };
    const titles = chartsOf(mainOf(read(rows, { subjects, keys }))).map(({ title }) => title);
    expect(titles).toEqual(['TEST3 (U/L)', 'BILI (U/L)']);
  });
});
