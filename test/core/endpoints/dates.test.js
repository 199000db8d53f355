// Times from dates, and outcomes. Each expected value follows from the rows that its test writes.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { guardedCheck } from '../../../src/core/look/check/guarded-check.ts';
import { describeEndpoints } from '../../../src/core/look/summaries/endpoints.ts';
import { withheldBy } from '../../../src/core/plan/outcome-columns.ts';
import { planWarnings } from '../../../src/core/plan/warnings.ts';
import { changesSince } from '../../../src/core/transfer/changes.ts';
import { cutData } from '../../../src/core/transfer/cut.ts';
import { derivedTable } from '../../../src/core/transfer/derived.ts';
import { expectNear } from '../../support/expect.js';
import { ENDPOINTS, parsed, runLooks, smallPlan, snapshotOf } from '../../support/plans.js';
import { day, tableOf } from '../../support/tables.js';

const dated = (value) => (typeof value === 'number' ? day(value) : (value ?? ''));
const subjects = (...rows) =>
  tableOf(
    'subjects',
    rows.map(({ entry = 0, seen = 500, died, start, ...rest }, i) => ({
      id: `S${i}`,
      arm: 'CT'[i % 2],
      cause: '',
      value: '',
      ...rest,
      entry: day(entry),
      seen: dated(seen),
      died: dated(died),
      start: dated(start),
    })),
  );
const events = (...rows) =>
  tableOf(
    'events',
    rows.map(([i, when, type = 'Stroke']) => ({ id: `S${i}`, type, when: dated(when) })),
    ['id', 'type', 'when'],
  );
const planOf = (endpoint, keys) => parsed(smallPlan({ endpoints: { e: endpoint }, ...keys }));
const cut = (endpoint, ...tables) => {
  const { snapshot, findings } = cutData(planOf(endpoint), tables, day(100));
  const told = (wanted) =>
    findings
      .filter(({ level }) => level === wanted)
      .map(({ message }) => message)
      .join('\n');
  return { data: snapshot?.endpoints.e, warnings: told('warning'), errors: told('error') };
};

const MACE = {
  kind: 'time-to-event',
  better: 'later',
  lastContact: 'seen',
  first: [
    { label: 'Heart death', table: 'subjects', date: 'died', where: { cause: ['CV'] } },
    { label: 'Stroke', table: 'events', date: 'when', where: { type: ['Stroke'] } },
  ],
  competing: [{ label: 'Other death', table: 'subjects', date: 'died', where: { cause: ['Other'] } }],
};

describe('a composite', () => {
  test.each([
    ['no event', {}, [], [100, null]],
    ['lost', { seen: 40 }, [], [40, null]],
    [
      'the earlier of two',
      { died: 60, cause: 'CV' },
      [
        [0, 70],
        [0, 30],
      ],
      [30, 1],
    ],
    ['two on one day', { died: 30, cause: 'CV' }, [[0, 30]], [30, 0]],
    ['an event on the day of a competing one', { died: 30, cause: 'Other' }, [[0, 30]], [30, 1]],
    ['a competing event', { died: 20, cause: 'Other' }, [], [20, 2]],
    ['an event on the day of the cut-off', {}, [[0, 100]], [100, 1]],
    ['an event after the cut-off', { seen: 90 }, [[0, 101]], [90, null]],
    ['an event after the last contact', { seen: 10, died: 50, cause: 'CV' }, [], [50, 0], /after the last contact/],
    ['an event with no date', {}, [[0, '']], [100, null], /"Stroke" has no date.*S0/],
    [
      'a death whose cause is pending',
      { seen: 50, died: 50, cause: 'Pending' },
      [],
      [50, null],
      /"died" is kept by no filter.*S0/,
    ],
  ])('with %s', (_, subject, rows, [time, component], warning = /(?:)/) => {
    const { data, warnings } = cut(MACE, subjects(subject, {}), events(...rows));
    expect([data.time[0], data.component[0], data.event[0], data.competing[0]]).toEqual([
      time,
      component,
      component === 0 || component === 1,
      component === 2,
    ]);
    expect(warnings).toMatch(warning);
  });

  test.each([
    [{ entry: 10 }, [[0, 5]], /before the subject's entry.*endpoints.e.first\[1\].where/],
    [{ entry: 10, seen: 5 }, [], /last contact is before/],
    [{ seen: '' }, [], /missing/],
  ])('refuses %j with the events %j', (subject, rows, error) =>
    expect(cut(MACE, subjects(subject), events(...rows)).errors).toMatch(error),
  );

  test('a later transfer, cut back, is the transfer of that day', () => {
    const person = fc.record({
      entry: fc.nat(60),
      lives: fc.nat(120),
      cause: fc.constantFrom('CV', 'Other', ''),
      strokes: fc.array(fc.nat(120), { maxLength: 2 }),
    });
    const asOf = (people, today) => [
      subjects(
        ...people.map(({ entry, lives, cause }) => ({
          entry,
          seen: Math.min(today, entry + lives),
          ...(cause && entry + lives <= today && { cause, died: entry + lives }),
        })),
      ),
      events(
        ...people.flatMap(({ entry, lives, strokes }, i) =>
          strokes.filter((own) => own <= lives && entry + own <= today).map((own) => [i, entry + own]),
        ),
      ),
    ];
    const plan = planOf(MACE);
    fc.assert(
      fc.property(fc.array(person, { minLength: 1 }), fc.integer({ min: 60, max: 150 }), (people, today) => {
        expect(snapshotOf(plan, asOf(people, 999), day(today))).toEqual(
          snapshotOf(plan, asOf(people, today), day(today)),
        );
      }),
    );
  });

  const plan = planOf(MACE, { baseline: ['cause'] });
  const tables = [
    subjects({ died: 60, cause: 'CV' }, { died: 20, cause: 'Other' }, {}),
    events([2, 5, 'Angina'], [0, 30]),
  ];

  test('is counted by component, and its causes are not described by arm in a review', () => {
    const [{ tallies }] = describeEndpoints({ plan, snapshot: snapshotOf(plan, tables) });
    expect(Object.fromEntries(tallies.map(({ label, subjects }) => [label, subjects]))).toMatchObject({
      'First event: Heart death': [0, 0],
      'First event: Stroke': [1, 0],
      'Competing event first: Other death': [0, 1],
      'At any time: Heart death': [1, 0],
    });
    expect(withheldBy(plan).baseline).toEqual(['cause']);
  });

  test('a death that vanishes behind a stroke, or as a competing event, needs a reason', () => {
    const [before, after] = [tables, [subjects({}, {}, {}), tables[1]]].map((own) =>
      snapshotOf(planOf(MACE), own, day(100)),
    );
    expect(
      changesSince(planOf(MACE), before, after)
        .filter(({ level }) => level === 'change')
        .map(({ message }) => message),
    ).toEqual([
      expect.stringMatching(/"Heart death" withdrawn.*S0/),
      expect.stringMatching(/"Other death" withdrawn.*S1/),
    ]);
  });

  test('its derived data name the row of each event', () => {
    const traces = {};
    const { snapshot } = cutData(planOf(MACE), tables, day(100), [], traces);
    expect(derivedTable(planOf(MACE), snapshot, traces)).toEqual({
      columns: [
        'id',
        'arm',
        'entry',
        ...['time in days', 'event', 'competing event', 'component', 'source'].map((name) => `e: ${name}`),
      ],
      rows: [
        ['S0', 'C', day(0), 30, 1, 0, 'Stroke', 'events.csv, row 3'],
        ['S1', 'T', day(0), 20, 0, 1, 'Other death', 'subjects.csv, row 3'],
        ['S2', 'C', day(0), 100, 0, 0, '', null],
      ],
    });
  });
});

test('a time with its own origin is cut from it, and waits for it', async () => {
  const endpoint = {
    ...ENDPOINTS.death,
    origin: 'start',
    entryDay: 1,
    event: { column: 'event', values: [1], competing: [2] },
  };
  const table = subjects(
    { start: 50, time: 51, event: 1 },
    { start: 50, time: 52, event: 1 },
    { start: 101, time: 5, event: 1 },
    { start: 0, time: 9, event: 2 },
  );
  expect(cut(endpoint, table).data).toMatchObject({
    subject: [0, 1, 3],
    time: [51, 51, 9],
    event: [true, false, false],
    competing: [false, false, true],
  });
  const tests = [
    {
      id: 't',
      endpoint: 'e',
      statistic: { kind: 'rank' },
      boundary: { alpha: 0.05, sides: 2, rule: { family: 'haybittle-peto' } },
    },
  ];
  const [result] = await runLooks(smallPlan({ endpoints: { e: endpoint }, tests }), [table], [day(100)]);
  expect(result.tests[0].leftOut).toMatchObject([{ cause: 'not-started', subjects: 1 }]);
  expect(cut(endpoint, subjects({ time: 5, event: 1 })).errors).toMatch(/origin is missing/);
});

test('recurrent events by date run to the last contact, or to a later event', () => {
  const endpoint = { kind: 'recurrent', table: 'events', date: 'when', lastContact: 'seen', better: 'lower' };
  const { data, warnings } = cut(
    endpoint,
    subjects({ entry: 10 }, { seen: 30 }, { seen: 30 }),
    events([0, 15], [0, 101], [1, 45], [2, '']),
  );
  expect(data).toMatchObject({ followUp: [90, 45, 30], subject: [0, 1], time: [5, 45] });
  expect(warnings).toMatch(/no date.*S2[^]*after the last contact.*S1/);
});

test('a visit without a date is made at its planned time, and a label that is not mapped names its key', () => {
  const endpoint = { kind: 'repeated', table: 'visits', visit: 'visit', value: 'y', unit: 'weeks', better: 'lower' };
  const visits = (visit) =>
    tableOf(
      'visits',
      [0, 1].map((i) => ({ id: `S${i}`, visit, y: 7 })),
    );
  expect(cut(endpoint, subjects({ entry: 16 }, { entry: 17 }), visits(12)).data.subject).toEqual([0]);
  expect(cut(endpoint, subjects({}, {}), visits('Week 12')).errors).toContain('tables.visits.recode.visit');
});

describe('an outcome', () => {
  const DEAD = {
    kind: 'outcome',
    table: 'subjects',
    value: 'value',
    levels: ['No', 'Yes'],
    window: 90,
    better: 'lower',
  };
  const table = subjects({ value: 'yes' }, { entry: 10, value: 'No' }, { entry: 11, value: 'Yes' }, {});
  const boundary = { alpha: 0.05, sides: 2, rule: { family: 'per-look', values: [0.05] } };
  const testing = (statistic) => ({ tests: [{ id: 't', endpoint: 'e', statistic, boundary }] });

  test.each([
    [{}, [1, 0], ['observed', 'observed', 'not due', 'missing']],
    [{ entryDay: 1 }, [1, 0, 1], ['observed', 'observed', 'observed', 'missing']],
    [{ missingAs: 'Yes' }, [1, 0, 1], ['observed', 'observed', 'not due', 'imputed']],
  ])('with %j counts once its window has passed, even if known sooner', (keys, value, status) =>
    expect(cut({ ...DEAD, ...keys }, table).data).toMatchObject({ value, status }),
  );

  test('by date, counts from that day', () => {
    const measured = { ...DEAD, levels: undefined, window: undefined, date: 'died' };
    expect(
      cut(measured, subjects({ died: 100, value: 2.5 }, { died: 101, value: 3 }, {}, { died: 5 })).data,
    ).toMatchObject({ value: [2.5], status: ['observed', 'not due', 'not due', 'missing'] });
    expect(cut(measured, subjects({ value: 3 })).errors).toMatch(/missing/);
  });

  test('a code outside its levels is an error, even before it is due', () =>
    expect(cut(DEAD, subjects({ entry: 99, value: 'Unknown' })).errors).toContain('endpoints.e.levels'));

  test.each([
    [{ date: 'died' }, {}, /exactly one of "window" and "date"/],
    [{ missingAs: 'Dead' }, {}, /missingAs/],
    [{}, testing({ kind: 'means', visit: 1 }), /visit/],
    [{ levels: [1, 2, 3] }, testing({ kind: 'proportions' }), /more than two levels/],
    [
      {},
      {
        bands: [
          { id: 'b', endpoint: 'e', ...boundary, sides: undefined, domains: [{ at: [0] }], replicates: 1000, seed: 1 },
        ],
      },
      /no curve/,
    ],
  ])('the plan refuses %j with %j', (keys, rest, why) => expect(() => planOf({ ...DEAD, ...keys }, rest)).toThrow(why));

  test("proportions give R's prop.test(c(5, 12), c(20, 20), correct = FALSE): X-squared 5.012788", async () => {
    const rows = Array.from({ length: 40 }, (_, i) => ({ value: i >> 1 < (i % 2 ? 5 : 12) ? 'Yes' : 'No' }));
    const [result] = await runLooks(smallPlan({ endpoints: { e: DEAD }, ...testing({ kind: 'proportions' }) }), [
      subjects(...rows),
    ]);
    expectNear(result.tests[0].z, Math.sqrt(5.012788), 1e-6);
    expect(result.endpoints[0].tallies[1]).toEqual({ label: 'Yes', subjects: [12, 5] });
  });

  test.each([
    ['Yes', 'No', 'change'],
    ['Yes', '', 'change'],
    ['No', 'Yes', 'warning'],
    ['', 'Yes', undefined],
  ])('%j that becomes %j is a %s', (was, is, level) => {
    const [before, after] = [was, is].map((value) => snapshotOf(planOf(DEAD), [subjects({ value })]));
    expect(changesSince(planOf(DEAD), before, after).at(0)?.level).toBe(level);
  });
});

describe('nothing is dropped, moved or shown by arm in silence', () => {
  const forty = (own) => subjects(...Array.from({ length: 40 }, (_, i) => own(i)));
  const DEAD = {
    kind: 'outcome',
    table: 'subjects',
    value: 'value',
    levels: ['No', 'Yes'],
    window: 9,
    missingAs: 'No',
    better: 'lower',
  };

  test.each([
    ['an origin that only one arm has', { ...MACE, origin: 'start' }, (i) => (i % 2 ? { start: 1 } : {}), false],
    ['outcomes of one arm, the other imputed', DEAD, (i) => ({ value: i % 2 ? (i < 9 ? 'Yes' : 'No') : '' }), false],
    // To withhold these would tell that every event is in one arm.
    ['events alone, all in one arm', DEAD, (i) => ({ value: i % 2 && i < 9 ? 'Yes' : '' }), true],
  ])('the check, given %s', (_, endpoint, own, shown) => {
    const { check } = guardedCheck(
      { plan: planOf(endpoint), look: 1, cutoff: day(100), today: day(100) },
      { tables: [forty(own), events([1, 5])], findings: [] },
    );
    expect([check.endpoints.length, check.codes.length]).toEqual(shown ? [1, 1] : [0, 0]);
  });

  test('an event of no type, or of a longer name, is a warning, and another kind is not', () =>
    expect(
      cut(MACE, subjects({}), events([0, 5, ''], [0, 6, 'Ischaemic stroke'], [0, 7, 'Angina'])).warnings,
    ).toContain('"type" is empty (1 row), "Ischaemic stroke" (1 row).'));

  test('a death of a subject with no origin is a warning', () =>
    expect(cut({ ...MACE, origin: 'start' }, subjects({ died: 5, cause: 'CV' }), events()).warnings).toMatch(
      /"Heart death" is not counted, for want of an origin.*S0/,
    ));

  test.each([
    [{ died: 90 }, /competing event moved/],
    [{ start: 3, died: 32 }, /origin changed/],
  ])('a competing death that becomes %j needs a reason', (change, what) => {
    const plan = planOf({ ...MACE, origin: 'start' });
    const [before, after] = [{}, change].map((own) =>
      snapshotOf(plan, [subjects({ start: 1, died: 30, cause: 'Other', ...own }), events()]),
    );
    expect(changesSince(plan, before, after)).toMatchObject([
      { level: 'change', message: expect.stringMatching(what) },
    ]);
  });

  test.each([
    ['days', 1],
    ['weeks', 0],
  ])('"Week 12" as 12 %s gives %i warnings', (unit, count) => {
    const plan = planOf(
      { ...ENDPOINTS.marker, unit },
      { tables: { markers: { recode: { visit: { 'Week 12': 12 } } } } },
    );
    expect(planWarnings(plan)).toHaveLength(count);
  });
});
