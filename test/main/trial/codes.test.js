// No code is misread in silence, and what a meeting saw must still be there.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CORRECTED } from '../../../src/core/data/corrected-readings.ts';
import { inOrderOfSeverity } from '../../../src/core/data/severity.ts';
import { lookAlike } from '../../../src/core/data/spellings.ts';
import { checkTransfer } from '../../../src/core/look/check/check.ts';
import { planWarnings } from '../../../src/core/plan/warnings.ts';
import { blindFindings } from '../../../src/core/present/meeting/findings.ts';
import { testSentence } from '../../../src/core/present/meeting/test-sentences.ts';
import { cutData } from '../../../src/core/transfer/cut.ts';
import { failsAs, newTrial, passphrase } from '../../support/desk.js';
import { LABORATORY, labsTable } from '../../support/laboratory.js';
import { ENDPOINTS, parsed, runLooks, smallPlan, snapshotOf, subjectsTable } from '../../support/plans.js';
import { day, tableOf } from '../../support/tables.js';
import { csvOf, measured } from '../../support/waves.js';

const BOUNDARY = { alpha: 0.05, sides: 2, rule: { family: 'pocock' }, spendingTime: { scale: 'events', planned: 99 } };
const rank = (strata = []) => ({
  id: 'os',
  endpoint: 'death',
  statistic: { kind: 'rank', strata },
  boundary: BOUNDARY,
});
const SAFETY = {
  table: 'ae',
  date: 'onset',
  term: 'term',
  severity: 'grade',
  serious: { column: 'serious', values: ['Y'] },
  fatal: { column: 'fatal', values: ['Y'] },
};

const forty = (columns = () => ({})) =>
  subjectsTable(
    Array.from({ length: 40 }, (_, index) => [index % 2 ? 'T' : 'C', 1 + index, index % 3 ? 1 : 0, columns(index)]),
  );
const adverse = (...events) =>
  tableOf(
    'ae',
    events.map((own, index) => ({
      id: `S${2 * index + 1}`,
      onset: day(5),
      term: 'Fever',
      grade: 'Mild',
      serious: 'N',
      fatal: 'N',
      ...own,
    })),
  );
const cut = (keys, ...tables) => cutData(parsed(smallPlan(keys)), tables, day(100));
const told = ({ findings }, wanted) => findings.filter(({ level }) => level === wanted).map(({ message }) => message);
const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

describe('a serious or fatal flag', () => {
  const withFlag = (flag, ...cells) =>
    cut(
      { safety: { ...SAFETY, fatal: { column: 'fatal', ...flag } } },
      forty(),
      adverse(...cells.map((fatal) => ({ fatal }))),
    );

  test.each(['Yes', 'TRUE', '1', '1 - Yes', 'X', 'Checked', 'Oui', 'FATAL', 'Died', 'Yes (cardiac)'])(
    '%s blocks the look where the plan lists Y',
    (cell) => {
      expect(withFlag({ values: ['Y'] }, 'N', cell, cell).findings).toContainEqual(
        expect.objectContaining({
          level: 'error',
          file: 'ae.csv',
          row: 3,
          column: 'fatal',
          message: expect.stringContaining('2 rows'),
        }),
      );
    },
  );

  test.each([
    [['Y'], ['Y', 'N', 'No'], []],
    [['Y'], ['Y', ''], []],
    [['Y'], ['N', '', 'U'], [/empty \(1 row\), "U" \(1 row\)/]],
    [['Y'], ['', ''], [/empty \(2 rows\)/]],
    [['FATAL'], ['FATAL', 'RECOVERED/RESOLVED', 'NOT RECOVERED/NOT RESOLVED', 'UNKNOWN'], [/where it is "UNKNOWN"/]],
    [[5], [1, 3, 5], []],
    [[2], [1, 2], [/where it is "1"/]],
    [['N'], ['N', 'Y'], []],
  ])('with the codes %j, the cells %j are warned of as %s', (values, cells, warnings) => {
    const found = withFlag({ values }, ...cells);
    expect([told(found, 'error'), told(found, 'warning')]).toEqual([[], matching(...warnings)]);
  });

  test('with its codes for no, takes those and no others', () => {
    expect(told(withFlag({ values: [2], no: [1] }, 1, 2), 'warning')).toEqual([]);
    expect(told(withFlag({ values: [2], no: [1] }, 1, 9), 'error')).toEqual(matching(/"9".*neither/));
  });

  test('is never a silent no, whatever the cell holds', () => {
    const property = fc.property(fc.stringMatching(/^[A-Za-z0-9][A-Za-z0-9 /?-]{0,8}[A-Za-z0-9?]$/), (cell) => {
      // Those with a word for no in them, in any of the languages, are left to the cases above.
      fc.pre(!/(^|[^a-z])(no|non|nee|nej|nao|nein)([^a-z]|$)/i.test(cell));
      const found = withFlag({ values: ['Y'] }, 'N', cell);
      expect([...told(found, 'error'), ...told(found, 'warning')]).not.toEqual([]);
    });
    fc.assert(property, { numRuns: 200 });
  });

  test('is shown with its counts and readings', () => {
    expect(
      withFlag({ values: ['Y'] }, 'N', 'Y', 'N', 'U').vocabularies.find(({ key }) => key === 'safety.fatal').values,
    ).toEqual([
      { value: 'N', rows: 2, reading: 'not fatal' },
      { value: 'U', rows: 1, reading: 'not understood; counted as not fatal' },
      { value: 'Y', rows: 1, reading: 'fatal' },
    ]);
  });
});

test('an event code or a filter in another spelling blocks the look, and a third code is warned of', () => {
  const withCodes = (values, cells) => {
    const endpoints = { death: { ...ENDPOINTS.death, event: { column: 'status', values } } };
    return cut(
      { endpoints },
      forty((index) => ({ status: cells[index % cells.length] })),
    );
  };
  expect(told(withCodes(['Y'], ['Y', 'N', 'Yes']), 'error')).toEqual(matching(/"Yes".*means an event/));
  expect(told(withCodes(['Death'], ['Death', 'Alive', 'Died']), 'warning')).toEqual(matching(/"Alive".*"Died"/));
  expect(told(withCodes(['Death'], ['Death', 'Alive']), 'warning')).toEqual([]);
  const filtered = cut(
    { safety: { ...SAFETY, where: { emergent: ['Y'] } } },
    forty(),
    adverse({ emergent: 'Y' }, { emergent: 'Yes' }),
  );
  expect(told(filtered, 'error')).toEqual(matching(/safety.where would leave out "Yes"/));
});

// Each expected count is that of the rows that the test writes.
describe('what would otherwise be a silent no', () => {
  const fatalBy = (values) => ({ safety: { ...SAFETY, fatal: { column: 'fatal', values } } });
  const outcomes = (...cells) => [forty(), adverse(...cells.map((fatal) => ({ fatal })))];
  const emergent = { safety: { ...SAFETY, where: { te: ['Y'] } } };
  const flagged = (...cells) => [forty(), adverse(...cells.map((te) => ({ te })))];
  const leaving = (why) => forty((index) => ({ why: index < 3 ? why : '', when: index < 3 ? day(3) : '' }));

  test.each([
    [
      'an empty outcome',
      fatalBy(['FATAL']),
      outcomes('FATAL', 'RECOVERED', ''),
      /"fatal" does not say.*empty \(1 row\)/,
    ],
    [
      'a death in other words',
      fatalBy(['FATAL']),
      outcomes('FATAL', 'Resolved by death'),
      /does not say.*Resolved by death/,
    ],
    ['F for fatal', fatalBy(['F']), outcomes('F', 'N', 'R'), /does not say.*"N" \(1 row\), "R"/],
    ['D for died', fatalBy(['D']), outcomes('D', 'O'), /does not say.*"O"/],
    [
      'an outcome that the flag denies',
      { safety: SAFETY },
      [forty(), adverse({ AEOUT: 'FATAL' })],
      /AEOUT calls fatal.*1 \(S1\)/,
    ],
    ['a letter in a filter', emergent, flagged('Y', 'X', 'N'), /leaves out "X" \(1 row\)/],
    ['a blank in a filter that says no elsewhere', emergent, flagged('Y', '', 'N'), /leaves out empty \(1 row\)/],
    [
      'a filtered death',
      emergent,
      [forty(), adverse({ te: 'Y' }, { te: '', fatal: 'Y' })],
      /fatal adverse events of 1 subject\./,
    ],
    [
      'a filtered subject',
      { subjects: { ...smallPlan().subjects, where: { itt: ['Y'] } } },
      [forty((index) => ({ itt: index < 6 ? '' : 'Y' }))],
      /leaves out 6 subjects who had entered/,
    ],
    [
      'a year that spans the cut-off',
      { safety: SAFETY, reading: { partialDates: 'last' } },
      [forty(), adverse({ onset: '2020' })],
      /"2020" could lie on either side.*does not count/,
    ],
    [
      'a negative CNSR',
      { endpoints: { death: { ...ENDPOINTS.death, event: { column: 'CNSR', values: [0] } } } },
      [forty((index) => ({ CNSR: [0, 1, 2, -99][index % 4] }))],
      /not event codes: "-99" \(10 rows\)\./,
    ],
    [
      'sites that are one number',
      { tests: [rank(['site'])] },
      [forty((index) => ({ site: index < 20 ? '1.1' : '1.10' }))],
      /read as one: "1.1" and "1.10"/,
    ],
    [
      'many words among ages',
      { baseline: ['age'] },
      [forty((index) => ({ age: index < 9 ? 'UNK' : index }))],
      /also "UNK" \(9 rows\)/,
    ],
    [
      'a grade in two forms',
      { safety: SAFETY },
      [forty(), adverse({ grade: '3' }, { grade: 'Severe' })],
      /one grade.*"3" and "Severe"/,
    ],
  ])('%s is one warning, and blocks nothing', (_, keys, tables, warning) => {
    const found = cut(keys, ...tables);
    expect([told(found, 'error'), told(found, 'warning')]).toEqual([[], matching(warning)]);
  });

  test("ADaM's way of leaving a flag blank is no cause for warning", () =>
    expect(told(cut(emergent, ...flagged('Y', '')), 'warning')).toEqual([]));

  test('a subject who is ongoing has not left, whatever the date beside it', () => {
    const left = (why) =>
      cut({ disposition: { date: 'when', reason: 'why' } }, leaving(why)).snapshot.disposition.filter(Boolean);
    expect([left('Ongoing'), left('Moved')]).toEqual([[], ['Moved', 'Moved', 'Moved']]);
  });

  test('a year that an earlier edition took for a day number is refused as a corrected reading', () => {
    const { findings } = cut({ safety: SAFETY, reading: { dayNumbers: 'sas' } }, forty(), adverse({ onset: '2020' }));
    expect(findings.filter(({ level }) => level === 'error')).toMatchObject([
      { row: 2, correction: CORRECTED.partialDate },
    ]);
  });

  test('a visit whose number is a code is missed once those who entered later have it', async () => {
    const bleed = { ...measured('bleed'), unit: 'weeks' };
    const tests = [{ id: 'end', endpoint: 'bleed', statistic: { kind: 'proportions', visit: 99 }, boundary: BOUNDARY }];
    const table = forty((index) => ({ entry: day(index), visit: 99, bleed: index < 12 ? '' : index % 3 ? 0 : 1 }));
    const [result] = await runLooks(smallPlan({ endpoints: { bleed }, tests }), [table], [day(400)]);
    expect(result.tests[0].leftOut).toMatchObject([{ cause: 'missed', subjects: 12 }]);
  });
});

describe('severity', () => {
  test.each([
    [['Not given', 'Mild', 'Moderate', 'Severe', 'Potentially life threatening', 'Death']],
    [['Grade 1', 'G2', '3 - Severe', 'Grade IV', '5']],
    [['3 = Mild', '2 = Moderate', '1 = Severe']],
    [['MILD', 'FATAL', 'Intolerable']],
  ])('has the order %j', (order) => expect(inOrderOfSeverity(order.toReversed())).toEqual(order));

  test('counts a subject at their worst grade, by the scale or by the plan', async () => {
    const worst = async (grades, cells) => {
      const events = adverse(...cells.map((grade) => ({ id: 'S1', grade })));
      const [{ safety }] = await runLooks(smallPlan({ safety: { ...SAFETY, grades } }), [forty(), events]);
      return safety.severities[safety.overview.any.bySeverity.T.indexOf(1)];
    };
    expect(await worst(undefined, ['Potentially life threatening', 'Mild'])).toBe('Potentially life threatening');
    expect(await worst(['Slight', 'Marked', 'Extreme'], ['Extreme', 'Slight', 'Marked'])).toBe('Extreme');
    expect(
      told(cut({ safety: SAFETY }, forty(), adverse({ grade: 'Marked' }, { grade: 'Grade 5' })), 'warning'),
    ).toEqual(matching(/no known scale.*"Marked"/, /severity of a death.*S3/));
  });
});

describe('categories', () => {
  test.each([
    ['North', 'North.', true],
    ['North', 'Nroth', true],
    ['São Paulo', 'Sao-Paulo', true],
    ['M', 'Male', true],
    ['Y', 'Yes', true],
    ['Male', 'Female', false],
    ['Stage II', 'Stage III', false],
    ['Site 11', 'Site 12', false],
    ['<65 years', '>65 years', false],
    ['ER+', 'ER-', false],
    ['North', 'South', false],
  ])('%s and %s look alike: %s', (a, b, alike) => expect([lookAlike(a, b), lookAlike(b, a)]).toEqual([alike, alike]));

  test('a misspelt stratum is warned of, as a spelling and as a stratum of one', () => {
    const found = cut(
      { tests: [rank(['region'])] },
      forty((index) => ({ region: index === 7 ? 'North.' : index < 20 ? 'North' : 'South' })),
    );
    expect(told(found, 'warning')).toEqual(matching(/"North" and "North\."/, /Alone in a stratum.*S7 in "North\."/));
  });

  test('a word among ages is warned of and taken as missing', async () => {
    const [keys, table] = [
      { baseline: ['age'], tests: [{ ...rank(), subgroups: ['age'] }] },
      forty((index) => ({ age: index ? 20 + index : 'UNK' })),
    ];
    expect(told(cut(keys, table), 'warning')).toEqual(matching(/"age" holds numbers, but also "UNK"/));
    const [{ conduct, tests }] = await runLooks(smallPlan(keys), [table]);
    // The ages 21 to 59.
    expect(conduct.all.baseline[0]).toMatchObject({ missing: 1, quantity: { mean: 40 } });
    expect(tests[0].subgroups.map(({ level, subjects }) => [level, subjects])).toEqual([
      ['≤ 40', 20],
      ['> 40', 19],
    ]);
  });

  test('numbers that the plan calls categories are so in subgroups, baseline and safety reviews', async () => {
    const table = forty((index) => ({ site: 101 + (index >> 2) }));
    const plan = smallPlan({ baseline: ['site'], safety: SAFETY, tests: [{ ...rank(['site']), subgroups: ['site'] }] });
    const { call } = await newTrial({ plan });
    const { result } = await call('review', { cutoff: day(100), files: [table, adverse({})].map(csvOf), passphrase });
    const [{ tests }] = await runLooks(plan, [table, adverse({})]);
    expect([result.conduct.all.baseline[0].levels.length, tests[0].subgroups.length]).toEqual([10, 10]);
    const linear = { ...rank(), statistic: { kind: 'cox-score', covariates: ['site'] } };
    expect(planWarnings(parsed(smallPlan({ categorical: ['site'], tests: [linear] })))).toMatchObject([
      { key: 'tests[0].statistic.categorical' },
    ]);
  });
});

test('an adverse event before entry, and a departure without a date, are warned of', () => {
  const table = forty((index) => ({
    why: ['Death', 'Ongoing', 'Moved'][index] ?? '',
    when: index === 2 ? day(9) : '',
  }));
  const found = cut(
    { safety: SAFETY, disposition: { date: 'when', reason: 'why' } },
    table,
    adverse({ onset: day(-300) }),
  );
  expect(told(found, 'warning')).toEqual(
    matching(
      /no date in "when".*1 subject \(S0\), with "Death"/,
      /before the subject's entry.*S1/,
      /no fatal adverse event.*\(S0\)/,
      /death without a date.*\(S0\)/,
    ),
  );
});

describe('what was seen before', () => {
  const plan = parsed(
    smallPlan({
      safety: { ...SAFETY, arm: 'got' },
      disposition: { date: 'when', reason: 'why' },
      endpoints: { death: ENDPOINTS.death, bleed: measured('bleed') },
      tests: [
        rank(['region']),
        { id: 'bleed', endpoint: 'bleed', statistic: { kind: 'proportions', visit: 0 }, boundary: BOUNDARY },
      ],
    }),
  );
  const subjects = (change) =>
    forty((index) => ({
      got: index % 2 ? 'T' : 'C',
      region: index < 20 ? 'North' : 'South',
      visit: 0,
      bleed: index % 4 ? 0 : 1,
      why: index ? '' : 'Death',
      when: index ? '' : day(3),
      ...(index === 0 && change),
    }));
  const SEEN = { serious: 'Y', fatal: 'Y', grade: 'Fatal' };
  const previous = snapshotOf(plan, [subjects(), adverse(SEEN, { serious: 'Y' })], day(100));
  const changes = (table, events = adverse(SEEN, { serious: 'Y' })) =>
    told(
      checkTransfer(
        { plan, look: 2, cutoff: day(200), today: day(200), previous },
        { tables: [table, events], findings: [] },
      ).check,
      'change',
    );

  test.each([
    [{}, []],
    [{ region: 'NORTH' }, []],
    [{ region: '' }, [/"region" changed or withdrawn.*S0/]],
    [{ region: 'South' }, [/"region" changed or withdrawn/]],
    [{ got: 'T' }, [/^Treatment received/]],
    [{ got: '' }, [/^Treatment received/]],
    [{ why: 'Moved' }, [/^Death withdrawn/]],
    [{ bleed: 0 }, [/^bleed: event withdrawn/]],
  ])('a subject with %j needs a reason: %s', (change, expected) =>
    expect(changes(subjects(change))).toEqual(matching(...expected)),
  );

  test.each([
    [[{ serious: 'Y' }, { serious: 'Y' }], [/^Fatal adverse event withdrawn.*S1/]],
    [[SEEN], [/^Serious adverse event withdrawn.*S3/]],
    [[SEEN, { serious: 'Y', onset: day(150) }], [/^Serious adverse event withdrawn/]],
    [[SEEN, { serious: 'Y', term: 'Pyrexia' }], []],
    [[SEEN, { serious: 'Y', onset: day(6) }], []],
  ])('the adverse events %j need a reason: %s', (events, expected) =>
    expect(changes(subjects(), adverse(...events))).toEqual(matching(...expected)),
  );

  test.each([
    ['a death', { safety: SAFETY }, () => [adverse(SEEN), adverse({})], 'Fatal adverse event withdrawn'],
    [
      'a raised liver value',
      { laboratory: LABORATORY },
      () => [900, 20].map((value) => labsTable([[0, 'ALT', 5, value]])),
      'Raised liver values withdrawn, lowered or given another date',
    ],
  ])('%s binds a look though the plan did not read its table in between', async (_, part, tables, what) => {
    const [seen, mended] = tables();
    const keys = { plannedLooks: 3, tests: [rank()] };
    const { call } = await newTrial({ plan: smallPlan({ ...keys, ...part }) });
    const request = (cutoff, ...tables) => ({
      cutoff: day(cutoff),
      files: [forty(), ...tables].map(csvOf),
      final: false,
      passphrase,
    });
    for (const [look, plan] of [
      [request(10, seen), smallPlan(keys)],
      [request(20), smallPlan({ ...keys, ...part })],
    ]) {
      const { meeting } = await call('look', look);
      await call('decide', { meeting, recommend: 'continue', reason: 'As planned', passphrase });
      await call('amend', {
        plan: { file: 'plan.json', bytes: Buffer.from(JSON.stringify(plan)) },
        reason: 'A new export',
        passphrase,
      });
    }
    await expect(call('look', request(30, mended))).rejects.toEqual(
      failsAs('refused', `${what} since the meeting with the cut-off`),
    );
  });

  test('a death seen at a review binds the next review and the next look', async () => {
    const { call } = await newTrial({ plan: smallPlan({ plannedLooks: 2, safety: SAFETY, tests: [rank()] }) });
    const request = (cutoff, event) => ({
      cutoff: day(cutoff),
      files: [forty(), adverse(event)].map(csvOf),
      passphrase,
    });
    const { meeting } = await call('review', request(50, SEEN));
    await call('decide', { meeting, recommend: 'continue', reason: '', passphrase });
    const refused = failsAs('refused', 'Fatal adverse event withdrawn since the last safety review');
    await expect(call('look', { ...request(60, {}), final: false })).rejects.toEqual(refused);
    await expect(call('review', request(60, {}))).rejects.toEqual(refused);
    const { sections } = await call('review', { ...request(60, {}), acknowledge: 'Entered for the wrong subject' });
    expect(JSON.stringify(sections[0])).toContain('Entered for the wrong subject');
  });
});

test('randomised subjects whom a test cannot use are a warning, and stand beside its result', async () => {
  const subjects = forty((index) => ({ region: index === 1 ? '' : 'North', entry: day(index < 36 ? 0 : 95) }));
  const deaths = { ...subjects, name: 'deaths', rows: subjects.rows.slice(0, 30) };
  const markers = tableOf(
    'markers',
    subjects.rows.slice(2, 36).map(([id], value) => ({ id, visit: 28, value, date: day(28) })),
  );
  const means = {
    id: 'marker',
    endpoint: 'marker',
    statistic: { kind: 'means', visit: 28 },
    boundary: { ...BOUNDARY, spendingTime: { scale: 'subjects', planned: 99 } },
  };
  const json = smallPlan({
    endpoints: { death: { ...ENDPOINTS.death, table: 'deaths' }, marker: ENDPOINTS.marker },
    tests: [rank(['region']), means],
  });
  const [plan, tables] = [parsed(json), [subjects, deaths, markers]];
  const { check } = checkTransfer({ plan, look: 1, cutoff: day(100), today: day(100) }, { tables, findings: [] });
  expect(told(check, 'warning').filter((message) => message.startsWith('Test'))).toEqual(
    matching(
      /"os" cannot use 10 randomised subjects with no row/,
      /"os" cannot use 1 .*stratum.*S1/,
      /"marker" cannot use 2 .*that is due/,
    ),
  );
  const [{ tests }] = await runLooks(json, tables, [day(100)]);
  for (const { subjects: used, leftOut, randomised } of tests)
    expect([leftOut.reduce((total, own) => total + own.subjects, used), randomised]).toEqual([40, 40]);
  expect(testSentence(plan, plan.tests[0], [tests[0]])).toContain(
    'It uses 29 of the 40 randomised subjects, and leaves out 10 with no row for the endpoint (C 5, T 5) and 1 with a missing stratum or covariate (C 0, T 1).',
  );
});

test.each([
  ['where', { subjects: { ...smallPlan().subjects, where: { itt: ['Y'] } } }, {}],
  ['recode, of rows with no id', { tables: { subjects: { recode: { itt: { N: null } } } } }, { id: '' }],
])('subjects dropped by %s are counted on the first page and beside the test', async (_, filter, cells) => {
  // By construction: of those flagged N, 1 on C, 2 on T and 3 on U had entered; one enters later, and one has no arm.
  const row = (index, arm, own) => ({ id: `S${index}`, arm, entry: day(0), time: 1 + index, event: 1, ...own });
  const rows = [
    ...Array.from({ length: 30 }, (_, index) => row(index, 'CTU'[index % 3], { itt: 'Y' })),
    ...[...'CTTUUU'].map((arm, index) => row(30 + index, arm, { itt: 'N', ...cells })),
    row(40, 'T', { itt: 'N', entry: day(200) }),
    row(41, 'Screen failure', { itt: 'N' }),
  ];
  const arms = { control: 'C', treatments: ['T', 'U'] };
  const { call } = await newTrial({ plan: smallPlan({ ...filter, arms, tests: [{ ...rank(), treatment: 'T' }] }) });
  const files = [csvOf(tableOf('subjects', rows))];
  const { result, sections } = await call('look', { cutoff: day(100), final: true, files, passphrase });
  expect([result.conduct.filteredOut, result.tests[0].randomised]).toEqual([[1, 2, 3], 20]);
  const says = (section) => /drops from every analysis 6 subjects [^.]*\(C 1, T 2, U 3\)/.test(JSON.stringify(section));
  expect(sections.filter(says).map(({ id }) => id)).toEqual(['summary', 'endpoint death']);
});

test('the findings for the data manager hold no arm, spelt rightly or wrongly', async () => {
  const plan = smallPlan({
    arms: { control: 'Placebo', treatments: ['Drug (high)'] },
    safety: { ...SAFETY, arm: 'got' },
  });
  const rows = [
    ['Placebo', 'drug (HIGH)', 1, { got: 'Placebo' }],
    ['Plcebo', 5, 0, { got: 'Placebo' }],
    ['Drug (high)', '=cmd', 0, { got: 'Drgu' }],
  ];
  const { call, folder } = await newTrial({ plan });
  const { check } = await call('check', {
    cutoff: day(100),
    files: [subjectsTable(rows), adverse({ id: 'S0' })].map(csvOf),
  });
  expect(JSON.stringify(check.findings)).toMatch(/Plcebo[^]*Drgu/);
  const { file } = await call('exportFindings', { findings: check.findings });
  const csv = readFileSync(file, 'utf8');
  expect(file.startsWith(folder)).toBe(true);
  expect(csv).not.toMatch(/pla?cebo|drug|drgu/i);
  expect(csv).toMatch(
    /Error,subjects.csv,3,arm,A value in a column of arms[^]*Error,subjects.csv,2,time,.*is not a number/,
  );
});

test('a copy of the arms under another name is neither listed nor quoted', () => {
  const plan = parsed(
    smallPlan({
      arms: { control: 'Placebo', treatments: ['Drug'] },
      baseline: ['got'],
      safety: { ...SAFETY, where: { on: ['Drug', 'Placebo'] } },
    }),
  );
  const table = forty((index) => ({ arm: index % 2 ? 'Drug' : 'Placebo', got: index % 2 ? 'Drug' : 'Placebo' }));
  const { findings, vocabularies } = cutData(plan, [table, adverse({ on: 'Drug' }, { on: 'Plaecbo' })], day(100));
  expect(JSON.stringify(findings)).toContain('Plaecbo');
  expect(JSON.stringify([vocabularies, blindFindings(plan, findings)])).not.toMatch(/Drug|Pla/);
});
