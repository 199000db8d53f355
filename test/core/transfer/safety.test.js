import { expect, test } from 'vitest';
import { changesSince } from '../../../src/core/transfer/changes.ts';
import { cutData } from '../../../src/core/transfer/cut.ts';
import { derivedTable } from '../../../src/core/transfer/derived.ts';
import { saysSubjectDied } from '../../../src/core/transfer/safety-codes.ts';
import { snapshotOf } from '../../support/plans.js';
import { safetyPlan, safetyTables } from '../../support/safety.js';
import { day, tableOf } from '../../support/tables.js';

const cut = (subjects, events = [], plan = safetyPlan(), ...others) =>
  cutData(plan, [...safetyTables([...subjects, { arm: 'C' }], events), ...others], day(100));
const said = ({ findings }, level) =>
  findings
    .filter((finding) => finding.level === level)
    .map(({ message }) => message)
    .join('\n');
const T = (own) => ({ arm: 'T', ...own });

test('exposure is cut at the cut-off, and one who has not started has none', () => {
  const { snapshot } = cut([T({ first: 5, last: 9 }), T({ last: 200 }), T(), T({ first: 101 }), T({ first: '' })]);
  const days = snapshot.safety.exposure.map((own) => own && own.end - own.start + 1);
  expect(days).toEqual([5, 101, 101, null, null, 101]);
});

test('a treatment that ends before it starts is an error at its row', () => {
  expect(cut([T({ first: 5, last: 4 })]).findings).toContainEqual(
    expect.objectContaining({ level: 'error', row: 2, column: 'last' }),
  );
});

test('a partial end in the month of the start leaves a day, and is told', () => {
  const read = cut([T({ first: 14, last: '2020-01' })], [], safetyPlan({}, { reading: { partialDates: 'first' } }));
  const [{ start, end }] = read.snapshot.safety.exposure;
  expect(end).toBe(start);
  expect(said(read, 'warning')).toMatch(/partial date of treatment.*\(S0\)/);
});

test('those who left or died by the cut-off with no end of treatment are named', () => {
  const left = (when) => T({ left: when, reason: 'Withdrew' });
  const read = cut([left(50), left(150), T({ died: 20 }), { ...left(50), last: 50 }]);
  expect(said(read, 'warning')).toMatch(/no date in "last".*2 subjects \(S0, S2\)/);
});

test.each([
  ['related', 'related', 'PROBABLE', ['NONE', 'REMOTE', 'Not related', 'Unlikely'], 'Possibly related'],
  ['discontinued', 'stopped', 'DRUG WITHDRAWN', ['DOSE NOT CHANGED', 'DRUG INTERRUPTED'], 'Permanently discontinued'],
])('%s knows its usual words, refuses an unlisted yes and tells of the rest', (key, column, yes, noes, unlisted) => {
  const plan = safetyPlan({ [key]: { column, values: [yes] } });
  const reading = (...cells) =>
    cut(
      [T()],
      cells.map((cell) => ({ id: 'S0', onset: 1, [column]: cell })),
      plan,
    );
  const plain = reading(yes, ...noes);
  expect(said(plain, 'warning')).toBe('');
  expect(plain.snapshot.safety.events.filter((event) => event[key])).toHaveLength(1);
  expect(said(reading(yes, unlisted), 'error')).toContain(`safety.${key}.values`);
  expect(said(reading(yes, noes[0], 'UNKNOWN', ''), 'warning')).toMatch(/does not say.*empty.*"UNKNOWN"/);
});

test("a group's term warns only if it matches nothing and nearly matches something", () => {
  const warnings = (terms) =>
    said(
      cut(
        [T()],
        ['DIARRHOEA', 'Rash'].map((term) => ({ id: 'S0', onset: 1, term })),
        safetyPlan({ groups: { Gut: terms } }),
      ),
      'warning',
    );
  expect(warnings(['Diarrhea'])).toContain('"Diarrhea" is like "DIARRHOEA"');
  expect(warnings(['Iarrhoea'])).toContain('is like');
  expect(warnings(['Diarrhea', 'diarrhoea', 'Colitis'])).toBe('');
});

test('reasons for leaving that are the death of the subject', () => {
  const yes = [
    'Death',
    'DIED',
    '3 - Death',
    'Subject died',
    'Sudden death',
    'Death, cause unknown',
    'Adverse event (fatal)',
  ];
  const no = ['Death of carer', 'Progression or death', 'Progression/death', 'Non-fatal stroke', 'Deadline', ''];
  expect([...yes, ...no].filter(saysSubjectDied)).toEqual(yes);
});

test('each death is found once, from any source, and disagreements are named', () => {
  const read = cut(
    [
      T({ died: 30, cause: 'Sepsis', left: 31, reason: 'Death' }),
      T({ left: 40, reason: 'Death' }),
      T(),
      T({ died: 120 }),
      T({ died: 120, reason: 'Death' }),
      T({ cause: 'Stroke' }),
      T({ given: '' }),
    ],
    ['S0', 'S0', 'S2', 'S3', 'S6'].map((id) => ({ id, onset: 25, term: 'Shock', fatal: 'Y' })),
  );
  const found = read.snapshot.safety.deaths.map(({ subject, days, cause, later }) => [
    subject,
    Object.keys(days).join(),
    cause,
    later,
  ]);
  expect(found).toEqual([
    [0, 'record,leaving,event', 'Sepsis', undefined],
    [1, 'leaving', null, undefined],
    [2, 'event', 'Shock', undefined],
    [3, 'event', 'Shock', true],
    [5, 'record', 'Stroke', undefined],
    [6, 'event', 'Shock', undefined],
  ]);
  for (const pattern of [
    /not in safety.deaths.*\(S1, S2, S6\)/,
    /no fatal adverse event.*\(S1, S5\)/,
    /died after it.*\(S3\)/,
    /without a date.*\(S5\)/,
    /not the date of leaving.*\(S0\)/,
  ])
    expect(said(read, 'warning')).toMatch(pattern);
});

test('an undated row is a death in a list of deaths, and not in a table of everyone', () => {
  const dead = (rows, where) => {
    const table = tableOf(
      'vital',
      rows.map(([id, date, DTHFL]) => ({ id, date, DTHFL })),
    );
    const read = cut([T(), T(), T(), T()], [], safetyPlan({ deaths: { table: 'vital', date: 'date', where } }), table);
    return read.snapshot?.safety.deaths.map(({ subject }) => subject) ?? said(read, 'error');
  };
  const everyone = [['S0', day(5), 'Y'], ['S1', '', 'Y'], ['S2'], ['S3'], ['S4']];
  expect(dead(everyone.slice(0, 2))).toEqual([0, 1]);
  expect(dead(everyone)).toEqual([0]);
  expect(dead(everyone, { DTHFL: ['Y'] })).toEqual([0, 1]);
  expect(dead([everyone[0], ['S0', day(6)]])).toContain('another date of death in row 2');
});

test('what the last meeting saw and these data lack is found', () => {
  const plan = safetyPlan();
  const flagged = { id: 'S2', onset: 1, related: 'Y', stopped: 'Y' };
  const before = safetyTables([T({ died: 9 }), T({ died: 9 }), T({ last: 30 }), T()], [flagged]);
  const after = safetyTables([T(), T({ died: 8 }), T({ last: 20 }), T({ first: 2 })], [{ id: 'S2', onset: 1 }]);
  const changes = (now, tables) =>
    changesSince(now, snapshotOf(plan, before, day(50)), snapshotOf(now, tables, day(100))).map(
      ({ level, message }) => `${level}: ${message.replace(/ since.*\(/, ' (')}`,
    );
  expect(changes(plan, after)).toEqual([
    'change: Death withdrawn (S0).',
    'warning: Date of death changed or withdrawn (S1).',
    'warning: No longer any related adverse event (S2).',
    'warning: No longer any adverse event that ended treatment (S2).',
    'warning: Start of treatment changed or withdrawn (S3).',
    'warning: End of treatment brought forward (S2).',
  ]);
  expect(changes(plan, before)).toEqual([]);
  expect(changes(safetyPlan({ related: undefined, exposure: undefined }), before)).toEqual([]);
});

test('the derived data have the exposure and the death', () => {
  const { columns, rows } = derivedTable(safetyPlan(), cut([T({ last: 9, died: 12, cause: 'Sepsis' })]).snapshot);
  expect(columns.slice(-4)).toEqual(['exposure: start', 'exposure: end', 'death: date', 'death: cause']);
  expect(rows[0].slice(-4)).toEqual([day(0), day(9), day(12), 'Sepsis']);
});
