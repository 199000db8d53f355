import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { asUpload, failsAs, lookNumber, newTrial, passphrase } from '../../support/desk.js';

// A made-up trial, small enough to count by eye. Every expected value is read from these rows.
const SUBJECTS = `id,arm,entry,first,last,time,left,reason
S1,Zentamab,2024-01-01,2024-01-02,2024-01-31,30,2024-01-31,Relapse
S2,Zentamab,2024-01-01,2024-01-01,,150,,
S3,Placebo,2024-01-01,2024-01-01,,40,2024-02-10,Relapse
S4,Placebo,2024-01-01,2024-01-01,,150,,`;
const EVENTS = `id,onset,term,system,severity,serious
S1,2024-01-11,Hepatitis,Liver,Severe,Y
S1,2024-01-05,Zentamab overdose,Injury,Mild,N
S2,2024-02-01,Hepatitis,Liver,Mild,N
S3,2024-01-20,Headache,Nerves,Mild,N
S2,2024-12-01,After the cut-off,Nerves,Mild,N`;
const VALUES = ['id,test,date,value,low,high']
  .concat(
    ['S1', 'S2', 'S3', 'S4'].flatMap((id) =>
      ['ALT', 'MARKER'].flatMap((name) => [
        `${id},${name},2024-01-01,20,5,40`,
        `${id},${name},2024-01-15,${id === 'S1' ? 130.5 : 40},5,40`,
      ]),
    ),
  )
  .join('\n');

const PLAN = {
  format: 1,
  trial: { id: 'T', title: 'A made-up trial' },
  plannedLooks: 2,
  subjects: { table: 'subjects', id: 'id', arm: 'arm', entry: 'entry' },
  arms: { control: 'Placebo', treatments: ['Zentamab'] },
  disposition: { date: 'left', reason: 'reason' },
  endpoints: {
    relapse: {
      kind: 'time-to-event',
      table: 'subjects',
      time: 'time',
      event: { column: 'reason', values: ['Relapse'], censored: [''] },
      better: 'later',
    },
    marker: {
      kind: 'repeated',
      table: 'values',
      where: { test: ['MARKER'] },
      visit: 'week',
      unit: 'weeks',
      value: 'value',
      date: 'date',
      better: 'lower',
    },
  },
  tests: [
    {
      id: 'primary',
      endpoint: 'relapse',
      statistic: { kind: 'rank' },
      boundary: { alpha: 0.05, sides: 2, rule: { family: 'pocock' }, spendingTime: { scale: 'events', planned: 4 } },
    },
  ],
  safety: {
    table: 'events',
    date: 'onset',
    term: 'term',
    system: 'system',
    severity: 'severity',
    serious: { column: 'serious', values: ['Y'] },
    exposure: { start: 'first', end: 'last' },
  },
  laboratory: { table: 'values', test: 'test', value: 'value', date: 'date', low: 'low', high: 'high' },
};

const withWeeks = VALUES.split('\n').map(
  (row, index) => `${row},${index === 0 ? 'week' : row.includes('01-15') ? 2 : 0}`,
);
const filesWith = (events = EVENTS) => [
  asUpload(SUBJECTS, 'subjects.csv'),
  asUpload(events, 'events.csv'),
  asUpload(withWeeks.join('\n'), 'values.csv'),
];
const [meeting, cutoff] = [lookNumber(1), '2024-05-31'];
const HEPATITIS = { part: 'safety', what: 'term', names: ['Hepatitis', 'Liver'], arm: 1 };

async function atLook() {
  const trial = await newTrial({ plan: PLAN });
  await trial.call('look', { cutoff, final: false, files: filesWith(), passphrase });
  return trial;
}

const countsIn = ({ sections }) =>
  sections
    .flatMap(({ blocks }) => blocks)
    .flatMap(({ rows, counted = [] }) =>
      counted.flatMap((row, index) =>
        row.flatMap((own, place) => (own ? { counted: own, cell: rows[index][place] } : [])),
      ),
    );
const idsOf = ({ rows }) => rows.map(([id]) => id);
const rowsOf = (blocks, caption) => blocks.find((block) => block.caption === caption).rows;

test.each([false, true])('every count has as many subjects as it says, with coded arms: %s', async (coded) => {
  const { call } = await atLook();
  const counts = countsIn(await call('show', { meeting, coded })).filter(({ cell }) => /^[1-9]/.test(cell));
  expect(new Set(counts.map(({ counted }) => counted.part))).toEqual(new Set(['safety', 'laboratory']));
  for (const { counted, cell } of new Map(counts.map((own) => [JSON.stringify(own), own])).values()) {
    const list = await call('subjects', { meeting, coded, counted });
    expect([counted, list.rows.length]).toEqual([counted, Number.parseInt(cell)]);
    expect(/Zentamab|Placebo/.test(JSON.stringify(list))).toBe(!coded);
  }
  expect(JSON.stringify(await call('subject', { meeting, coded, id: 'S1' })).includes('Zentamab')).toBe(!coded);
});

test("a subject's timeline has their treatment, events and values up to the cut-off", async () => {
  const { call } = await atLook();
  expect(idsOf(await call('subjects', { meeting, counted: HEPATITIS }))).toEqual(['S1', 'S2']);
  const blocks = await call('subject', { meeting, id: 'S1' });
  expect(blocks[1].charts[0].bars).toMatchObject([{ from: 1, to: 30 }]);
  expect(rowsOf(blocks, 'Adverse events')).toEqual([
    ['2024-01-05', '4', 'Zentamab overdose', 'Injury', 'Mild', ''],
    ['2024-01-11', '10', 'Hepatitis', 'Liver', 'Severe', 'Serious'],
  ]);
  expect(rowsOf(blocks, 'Laboratory values')).toContainEqual(['ALT', '2024-01-15', '14', '130.5', '5', '40', 'High']);
  expect(JSON.stringify(blocks)).toMatch(/Relapse.*MARKER/);
  expect(JSON.stringify(await call('subject', { meeting, id: 'S2' }))).not.toMatch(/After the cut-off|High/);
  await expect(call('subject', { meeting, id: 'S9' })).rejects.toEqual(failsAs('input', /no subject "S9"/));
});

test('an earlier version of a look gives its own subjects', async () => {
  const { call } = await atLook();
  const files = filesWith(EVENTS.replace('S2,2024-02-01,Hepatitis', 'S2,2024-02-01,Jaundice'));
  await call('correct', { files, reason: 'Recoded', passphrase });
  const list = async (revision) => idsOf(await call('subjects', { meeting, revision, counted: HEPATITIS }));
  expect([await list(1), await list(2)]).toEqual([['S1', 'S2'], ['S1']]);
});

test('a safety review gives nothing that an endpoint reads', async () => {
  const { call } = await newTrial({ plan: PLAN });
  const { meeting: review, result } = await call('review', { cutoff, files: filesWith(), passphrase });
  expect([Object.keys(result.laboratory.tests), result.safety.deaths.withheld]).toEqual([['ALT'], true]);
  const course = JSON.stringify(await call('subject', { meeting: review, id: 'S1' }));
  expect(course).toMatch(/Hepatitis.*ALT/);
  expect(course).not.toMatch(/Relapse|Left the trial|MARKER/);
  const counted = { part: 'laboratory', what: 'newlyHigh', names: ['MARKER'], arm: 1 };
  await expect(call('subjects', { meeting: review, counted })).rejects.toEqual(failsAs('input', /no such count/));
});

test('each viewing is in the trail, where only the unblinded can read what it was', async () => {
  const { call, enrol, file } = await atLook();
  const [member, auditor] = [await enrol('member', 'board-member'), await enrol('auditor', 'auditor')];
  await member.call('subjects', { meeting, counted: HEPATITIS });
  await member.call('subject', { meeting, id: 'S1' });
  const refused = failsAs('refused', /Your role/);
  await expect(auditor.call('subjects', { meeting, counted: HEPATITIS })).rejects.toEqual(refused);
  await expect(auditor.call('subject', { meeting, id: 'S1' })).rejects.toEqual(refused);
  const viewings = async (ask) => (await ask('audit', {})).entries.filter(({ action }) => action.startsWith('subject'));
  expect(
    (await viewings(auditor.call)).map(({ action, user, detail, reason }) => [action, user, detail, reason]),
  ).toEqual([
    ['subjects-listed', 'member', {}, undefined],
    ['subject-viewed', 'member', {}, undefined],
  ]);
  expect((await viewings(call)).map(({ reason }) => reason).join()).toMatch(/Zentamab.*Hepatitis.*Subject S1/);
  expect(readFileSync(file).includes('Hepatitis')).toBe(false);
});
