// Expected counts are read off the rows that each test writes out, unless it says otherwise.
import { expect, test } from 'vitest';
import { withoutArms } from '../../../src/core/endpoints/snapshot.ts';
import { conductForReview, conductOf } from '../../../src/core/look/summaries/conduct.ts';
import { pooledSummary, summaryOfCheck } from '../../../src/core/look/summaries/pooled.ts';
import { Random } from '../../../src/core/numerics/random.ts';
import { conductBlocks } from '../../../src/core/present/meeting/conduct.ts';
import { concernsOf } from '../../../src/core/present/meeting/conduct-sites.ts';
import { openReport } from '../../../src/core/present/report/open-report.ts';
import { cutData } from '../../../src/core/transfer/cut.ts';
import { withDummyArms } from '../../../src/core/transfer/dummy-arms.ts';
import { CONDUCT_CUTOFF, CONDUCT_KEYS, conductTrial } from '../../support/conduct.js';
import { ENDPOINTS, parsed, runLooks, smallPlan, snapshotOf, subjectsTable } from '../../support/plans.js';
import { day, tableOf } from '../../support/tables.js';

function cut(keys, tables) {
  const plan = parsed(smallPlan(keys));
  const { snapshot, findings, vocabularies } = cutData(plan, tables, day(100));
  const said = (level) =>
    findings
      .filter((own) => own.level === level)
      .map(({ message }) => message)
      .join('\n');
  return { plan, snapshot, said, vocabularies, conduct: snapshot && conductOf(plan, snapshot) };
}

const rowsOf = (name, columns, rows) =>
  tableOf(
    name,
    rows.map((cells) => Object.fromEntries(columns.map((column, at) => [column, cells[at]]))),
    columns,
  );
const two = (rest = []) => subjectsTable([['C', 9, 0], ['T', 9, 0], ...rest]);
const log = (rows) => rowsOf('screening', ['id', 'seen', 'why'], rows);
const flowOf = (blocks) => blocks.find(({ charts }) => charts?.[0].flow).charts[0].flow;
const open = (plan, snapshot, findings = []) =>
  openReport(plan, { kind: 'look', number: 1 }, pooledSummary(plan, withoutArms(snapshot), findings));
const { screening, deviations } = CONDUCT_KEYS;

test('neither a later entrant nor a subject who is filtered out has failed screening', () => {
  const row = (arm, entry, seen, why, kept = 'N') => [arm, 9, 0, { entry, seen, why, kept }];
  const subjects = subjectsTable([
    row('C', day(5), day(1), '', 'Y'),
    row('T', day(5), day(1), '', 'Y'),
    row('T', day(101), day(100), '', 'Y'),
    row('T', day(120), day(101), '', 'Y'),
    row('C', day(5), day(1), 'Withdrew'),
    row('C', '', day(1), 'Never dosed'),
    row('A third arm', day(5), day(1), ''),
    row('Screen Failure', '', day(100), 'Too old'),
    row('Screen Failure', day(2), day(2), 'too old'),
    row('', '', day(3), ''),
    row('Screen Failure', '', day(101), 'Too young'),
  ]);
  const keys = { subjects: { ...smallPlan().subjects, where: { kept: ['Y'] } } };
  const { plan, conduct } = cut({ ...keys, screening: { date: 'seen', reason: 'why' } }, [subjects]);
  expect(conduct.screening).toEqual({
    notRandomised: [
      { reason: 'Too old', people: 2 },
      { reason: 'No reason given', people: 1 },
    ],
    waiting: 1,
    filteredOut: 3,
  });
  expect(flowOf(conductBlocks(plan, conduct)).screening.screened.counts).toEqual(['9']);
  const undated = cut({ ...keys, screening: {} }, [subjects]);
  expect(undated.conduct.screening).toMatchObject({ notRandomised: [{ people: 4 }], waiting: 0, filteredOut: 3 });
  expect(undated.said('warning')).toMatch(/counted at every cut-off: 4/);
});

test('screen failures that a recode leaves out are counted', () => {
  const tables = { subjects: { recode: { arm: { 9: null } } } };
  expect(cut({ tables, screening: {} }, [two([['9', '', '', { entry: '' }]])]).conduct.screening).toMatchObject({
    notRandomised: [{ people: 1 }],
  });
});

test('a person screened twice counts once, by the last reason before the cut-off', () => {
  const rows = [
    ['S0', day(-9), 'Anaemia'],
    ['S0', day(-1), ''],
    ['S1', day(-1), 'Randomised'],
    ['F', day(1), 'Pregnant'],
    ['F', day(50), 'Declined'],
    ['F', day(150), 'Too old'],
    ['', day(1), 'Declined'],
    ['', day(1), 'Declined'],
  ];
  for (const order of [rows, rows.toReversed()])
    expect(cut({ screening }, [two(), log(order)]).conduct.screening.notRandomised).toEqual([
      { reason: 'Declined', people: 3 },
    ]);
});

test('no number screened is given where the data cannot give one', () => {
  const otherIds = log([
    ['X0', day(0), 'Randomised'],
    ['X1', day(0), ''],
    ['X2', day(0), 'Declined'],
  ]);
  for (const { plan, conduct, said } of [
    cut({ screening: {} }, [two()]),
    ...[otherIds, log([])].map((table) => cut({ screening }, [two(), table])),
  ]) {
    expect(conduct.screening).toBeUndefined();
    expect(said('warning')).toMatch(/number screened is not given/);
    expect(flowOf(conductBlocks(plan, conduct)).screening).toBeUndefined();
  }
  const { plan, conduct } = cut({ screening }, [two(), log([['F', day(0), 'Declined']])]);
  expect(flowOf(conductBlocks(plan, conduct)).screening.screened.counts).toEqual(['3']);
});

test('site codes stay text, and a missing one is a finding', () => {
  const rows = ['007', '7', '10', '1.10', '1.1', '', '007'].map((site, at) => [
    'CT'[at % 2],
    at === 0 ? 10 : 100,
    0,
    { site, left: at < 3 ? day(10) : '', why: ['Withdrew', 'Completed', 'Death'][at] },
  ]);
  const keys = { sites: 'site', disposition: { date: 'left', reason: 'why' } };
  const { conduct, said } = cut(keys, [subjectsTable(rows)]);
  expect(conduct.sites.map(({ site, subjects, leftEarly }) => [site, subjects, leftEarly])).toEqual([
    ['1.1', 1, 0],
    ['1.10', 1, 0],
    ['007', 2, 1],
    ['7', 1, 0],
    ['10', 1, 1],
    [null, 1, 0],
  ]);
  expect(conduct.sites[2].followUp).toEqual([{ endpoint: 'death', expected: 2, current: 1 }]);
  expect(said('warning')).toMatch(/missing for 1 subject \(S5\)[^]*read as two: "007" and "7"/);
});

test('a site is marked by its late follow-up, or by a share beyond chance', () => {
  const site = (leftEarly, late = 0) => ({
    subjects: 20,
    leftEarly,
    followUp: [{ expected: 20, current: 20 - late }],
    deviations: null,
  });
  const marks = (first) => [...concernsOf([first, ...Array.from({ length: 9 }, () => site(2, 4))], 0).values()];
  // Against 0.05 / 10. R: pbinom(6, 20, 25/200, lower.tail = FALSE) = 0.0084, and pbinom(7, 20, 26/200, FALSE) = 0.0024.
  expect([site(7), site(8), site(0, 4), site(0, 5)].map(marks)).toEqual([[], [['leaving']], [], [['follow-up']]]);
});

const DEVIATIONS = [
  ['S0', day(100), 'Consent', 'Y'],
  ['S0', day(2), 'consent', 'Y'],
  ['S0', day(101), 'Dosing', 'Y'],
  ['S1', '', 'Dosing', 'N'],
  ['S1', day(3), '', 'Pending'],
  ['S2', day(3), 'Dosing', 'Y'],
  ['S9', day(3), 'Dosing', 'Y'],
];
const deviating = (rows) => [
  two([['T', 9, 0, { entry: day(101) }]]),
  rowsOf('deviations', ['id', 'on', 'kind', 'major'], rows),
];

test('deviations are counted to the cut-off, and no doubtful row passes in silence', () => {
  const { conduct, said, vocabularies } = cut({ deviations }, deviating(DEVIATIONS));
  expect(conduct.arms.map((arm) => arm.deviations)).toMatchObject([
    { deviations: 2, subjects: 1, withImportant: 1, unclassified: 0 },
    { deviations: 2, subjects: 1, withImportant: 0, unclassified: 1 },
  ]);
  expect(conduct.all.deviations.categories).toEqual([
    { category: 'Consent', deviations: 2, subjects: 1, withImportant: 1 },
    { category: 'Dosing', deviations: 1, subjects: 1, withImportant: 0 },
    { category: 'No category given', deviations: 1, subjects: 1, withImportant: 0 },
  ]);
  expect(said('warning')).toMatch(/1 row \("S9"\)[^]*without a date.*: 1[^]*without a category: 1[^]*"Pending"/);
  expect(said('information')).toMatch(/not among the subjects.*: 1[^]*after the cut-off.*: 1/);
  expect(vocabularies.find(({ key }) => key === 'deviations.important').values).toEqual([
    { value: 'N', rows: 1, reading: 'not important' },
    { value: 'Pending', rows: 1, reading: 'not classified' },
    { value: 'Y', rows: 2, reading: 'important' },
  ]);
});

test.each([
  ['Yes', day(1), /"Yes".*in neither deviations.important/],
  ['Major', day(1), /"Major".*in neither deviations.important/],
  ['Y', 'soon', /"soon"/],
])('a deviation marked %s on %s is an error', (major, on, message) => {
  expect(cut({ deviations }, deviating([['S0', on, 'Consent', major]])).said('error')).toMatch(message);
});

test('a table of deviations with no rows gives none', () => {
  const { plan, conduct } = cut({ deviations }, deviating([]));
  expect(conductBlocks(plan, conduct).at(-1).rows).toEqual([['Any deviation', '0', '0', '0']]);
});

test('treatment is told only where the plan reads it', () => {
  const subjects = subjectsTable(
    [
      ['T', day(1)],
      ['C', day(1)],
      ['', ''],
      ['T', day(101)],
    ].map(([given, start]) => ['T', 9, 0, { given, start, end: '' }]),
  );
  const tables = [subjects, rowsOf('events', ['id', 'on', 'term'], [])];
  const safety = { table: 'events', date: 'on', term: 'term' };
  const treated = (keys) => cut({ safety: { ...safety, ...keys } }, tables).conduct.arms[1].treated;
  expect(treated({})).toBeUndefined();
  expect(treated({ arm: 'given', exposure: { start: 'start', end: 'end' } })).toEqual({
    asRandomised: 1,
    another: 1,
    none: 1,
    notStarted: 1,
  });
});

const number = (text) => Number(text.replaceAll(',', ''));
const total = (values) => values.reduce((a, b) => a + b, 0);

/** The totals of one column of a box, each checked against its parts. */
function totalsOf(lines, column) {
  const totals = [];
  for (const { counts, part } of lines)
    if (part) totals.at(-1).parts.push(number(counts[column]));
    else totals.push({ count: number(counts[column]), parts: [] });
  for (const { count, parts } of totals) if (parts.length > 0) expect(total(parts)).toBe(count);
  return total(totals.map(({ count }) => count));
}

test.each([2, 3, 6])('with %i arms, the boxes add up and every main table is short', async (count) => {
  const { plan, tables } = conductTrial({ arms: [...'ABCDEF'].slice(0, count), sites: 60, seed: count });
  plan.tests[0].where = { sex: ['F'] };
  const [{ conduct, tests }] = await runLooks(plan, tables, [CONDUCT_CUTOFF]);
  const blocks = conductBlocks(parsed(plan), conduct, tests);
  const { screening: top, randomised, stages } = flowOf(blocks);
  const seen = tables[1].rows.filter(([, date]) => date <= CONDUCT_CUTOFF).length;
  expect([number(top.screened.counts[0]), totalsOf([...top.aside, randomised], 0)]).toEqual([seen, seen]);
  for (const [column, arm] of [...'ABCDEF'].slice(0, count).entries()) {
    const entered = tables[0].rows.filter((row) => row[1] === arm && row[3] <= CONDUCT_CUTOFF).length;
    expect(stages.map((lines) => totalsOf(lines, column))).toEqual([entered, entered, entered]);
  }
  expect(total(stages[2][0].counts.slice(0, 2).map(number))).toBe(tests[0].subjects);
  expect(stages[1][2].label).toBe('Death');
  for (const key of ['expected', 'current'])
    expect(total(conduct.sites.map(({ followUp }) => followUp[0][key]))).toBe(conduct.all.followUp[0][key]);
  const main = blocks.filter(({ detail }) => !detail);
  expect(Math.max(...main.map(({ rows = [] }) => rows.length))).toBeLessThanOrEqual(12);
  expect(main.filter((_, at) => main[at - 1]?.type === 'heading').map(({ type }) => type)).not.toContain('text');
  expect(blocks.find(({ caption }) => caption?.startsWith('Every site')).rows).toHaveLength(conduct.sites.length);
});

test('the open report is the same when the arms are permuted, and on dummy arms', () => {
  const arms = ['Placebo', 'Low dose', 'High dose'];
  const trial = conductTrial({ arms });
  trial.tables[2].rows[0].splice(0, 3, 'S1', day(1), 'Given High dose twice');
  trial.tables[0].rows[1][3] = day(20);
  const reportOf = (plan, tables) => {
    const { snapshot, findings } = cutData(plan, tables, CONDUCT_CUTOFF);
    // Dummy arms leave nobody untreated, which may add or remove a warning about adverse events.
    return open(
      plan,
      snapshot,
      findings.filter(({ table }) => table !== 'events'),
    );
  };
  const plan = parsed(trial.plan);
  const wanted = reportOf(plan, trial.tables);
  const text = JSON.stringify(wanted);
  for (const part of ['Screened', 'Every site', 'Any important deviation', 'name a treatment'])
    expect(text).toContain(part);
  for (const secret of [...arms, 'Death', 'Treated as']) expect(text).not.toContain(secret);
  for (const seed of [1, 2, 3]) {
    const [random, [subjects, ...rest]] = [new Random(seed, 0), trial.tables];
    const lots = subjects.rows.map((row) => [random.uniform(), row[1], row[2]]).sort((a, b) => a[0] - b[0]);
    const rows = subjects.rows.map((row, at) => row.toSpliced(1, 2, ...lots[at].slice(1)));
    expect(reportOf(plan, [{ ...subjects, rows }, ...rest])).toEqual(wanted);
  }
  const dummy = withDummyArms(plan, { tables: trial.tables, findings: [] }, CONDUCT_CUTOFF, new Random(1, 0));
  expect(reportOf(dummy.plan, dummy.tables)).toEqual(wanted);
});

test("the open report's sites do not tell who has had an event", () => {
  const sitesWith = (hasEvent, findings = []) => {
    const rows = Array.from({ length: 23 }, (_, at) => [
      'CT'[at % 2],
      at === 0 || hasEvent(at) ? 10 : 100,
      Number(hasEvent(at)),
      { site: at < 3 ? 'small' : 'large' },
    ]);
    const { plan, snapshot } = cut({ sites: 'site' }, [subjectsTable(rows)]);
    return summaryOfCheck(plan, withoutArms(snapshot), findings).sites;
  };
  const wanted = sitesWith(() => false);
  expect(wanted.map(({ upToDate }) => upToDate[0].atLeast)).toEqual([0.9, null]);
  for (const hasEvent of [(at) => at === 1, (at) => at > 9, () => true]) expect(sitesWith(hasEvent)).toEqual(wanted);
  expect(sitesWith(() => false, [{ level: 'warning', unpooled: ['death'] }])[0].upToDate).toEqual([]);
});

test('a safety review and the open report leave out what an endpoint is read from', () => {
  const { plan: given, tables } = conductTrial();
  const attacks = { kind: 'recurrent', table: 'deviations', time: 'time', followUp: 'time', better: 'lower' };
  const snapshot = snapshotOf(parsed(given), tables, CONDUCT_CUTOFF);
  const death = { ...ENDPOINTS.death, event: { column: 'reason', values: ['Death'] } };
  const plan = parsed({ ...given, endpoints: { death, attacks } });
  const review = conductForReview(plan, conductOf(plan, { ...snapshot, endpoints: {} }));
  expect(review.sites[0]).toMatchObject({ leftEarly: null, deviations: null, followUp: [] });
  for (const shown of [conductBlocks(plan, review), open(plan, snapshot)]) {
    expect(JSON.stringify(shown)).not.toMatch(/Death|Still followed|Left early|Analysed|Any deviation|Consent/);
    expect(JSON.stringify(shown)).toMatch(/disposition is left out.*deviations are left out/);
  }
  expect(conductForReview({ ...plan, sites: 'reason' }, review).sites).toBeUndefined();
});
