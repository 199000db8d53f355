import { expect, test } from 'vitest';
import { mentionHider } from '../../../src/core/present/meeting/arm-mentions.ts';
import { asUpload, lookNumber, newTrial, passphrase } from '../../support/desk.js';
import { pdfText } from '../../support/pdf.js';
import { seeded } from '../../support/random.js';
import { day } from '../../support/tables.js';

const hider = (names, wording) =>
  mentionHider(
    names.map((name, index) => ({ name, code: `Arm ${'CAB'[index]}` })),
    wording,
  );
const DOSES = ['Placebo', 'Xanomeline Low Dose', 'Xanomeline High Dose'];

test.each([
  [DOSES, 'prose', 'XANOMELINE  high-dose v placebo', 'Arm B v Arm C'],
  [DOSES, 'prose', 'More on the low dose; xanomeline is high in 2', 'More on the Arm A; [treatment] is high in 2'],
  [DOSES, 'prose', 'Xanomeline higher than Placebos', '[treatment] higher than Arm C'],
  [DOSES, 'id', 'adasHigh_vs_placebo', 'adasArm B_vs_Arm C'],
  [DOSES, 'name', 'PRIORXANOMELINE.csv, placebo', 'PRIOR[treatment].csv, [treatment]'],
  [DOSES, 'medical', 'Xanomeline rash, high fever', '[treatment] rash, high fever'],
  [['Usual care', 'Cardiac rehabilitation'], 'medical', 'Cardiac arrest', 'Cardiac arrest'],
  [['Usual care', 'MK-3475 (200 mg)'], 'name', 'mk3475 at 200 sites', '[treatment] at 200 sites'],
  [['0 mg', '10 mg'], 'prose', '10mg, 110 mg, 2.10 mg, 10 of 20', 'Arm A, 110 mg, 2.10 mg, 10 of 20'],
  [['安慰剂', 'תרופה'], 'prose', '与安慰剂相比 בתרופה', '与Arm C相比 בArm A'],
  [['A', 'B'], 'prose', 'A rise of hepatitis B in a week', 'A rise of hepatitis B in a week'],
  [['A', 'B'], 'prose', 'More in arm A than in B; B vs A', 'More in Arm C than in Arm A; Arm A vs Arm C'],
  [['Arm A', 'Arm B'], 'prose', 'Arm A, arm b, a warm bath', 'Arm C, Arm A, a warm bath'],
  [['1', '2'], 'prose', 'Look 1: 1 vs 2 deaths in group 2, arm 12', 'Look 1: 1 vs 2 deaths in Arm A, arm 12'],
  [['Control', 'Active'], 'prose', 'Disease control in active cancer', 'Disease control in active cancer'],
  [['Control', 'Active'], 'prose', 'Fewer on Active than the control group', 'Fewer on Arm A than the Arm C group'],
  [['Control', 'High'], 'name', 'High', 'High'],
  [['(+)', 'a.*b\\'], 'prose', 'acb a.*b\\', 'acb Arm A'],
])('among %j, %s "%s" becomes "%s"', (names, wording, text, expected) =>
  expect(hider(names, wording)(text)).toBe(expected),
);

const csv = (file, rows) =>
  asUpload([Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => cells.join()).join('\n'), file);

/** A simulated trial that has `drug`, and its arms' names, wherever a user can write. */
async function trialNamed(arms, drug, labels) {
  const [control, low, high] = arms;
  const random = seeded(1);
  const subjects = Array.from({ length: 90 }, (_, index) => ({
    id: `S${index}`,
    arm: arms[index % 3],
    entry: day(index),
    ended: day(300),
    time: 1 + Math.floor(200 * random.uniform()),
    event: Number(random.uniform() < 0.7),
    [`prior_${drug}`]: [`${drug} naive`, `${drug} treated`][index % 2],
    site: `${drug} unit ${index % 2}`,
  }));
  const events = subjects
    .filter(() => random.uniform() < 0.6)
    .map(({ id }, index) => ({ id, date: day(100), term: ['Rash', `${drug} overdose`][index % 2] }));
  const values = subjects.flatMap(({ id, entry }) =>
    ['ALT', 'BILI', `${drug} level`].flatMap((name) =>
      [entry, day(150)].map((date) => ({ id, name, date, value: Math.round(100 * random.uniform()), lo: 5, hi: 30 })),
    ),
  );
  const measured = { table: 'values', test: 'name', value: 'value', date: 'date', low: 'lo', high: 'hi' };
  const [endpoint, rule] = [`${drug}-free`, { family: 'pocock' }];
  const boundary = { alpha: 0.025, sides: 1, rule, spendingTime: { scale: 'events', planned: 120 } };
  const plan = {
    format: 1,
    trial: { id: `${drug.toUpperCase()}-3`, title: `A trial of ${drug.toLowerCase()}` },
    plannedLooks: 2,
    subjects: { table: 'subjects', id: 'id', arm: 'arm', entry: 'entry' },
    tables: { subjects: { file: '*subjects.csv', labels: { [`prior_${drug}`]: `Earlier ${drug}` } } },
    arms: { control, treatments: [low, high], labels },
    baseline: [`prior_${drug}`],
    sites: 'site',
    endpoints: {
      [endpoint]: {
        label: `Time to stopping ${drug}`,
        kind: 'time-to-event',
        table: 'subjects',
        time: 'time',
        event: { column: 'event', values: [1] },
        better: 'later',
      },
    },
    tests: [
      { id: `${drug}_1`, label: `${high} v ${control}`, treatment: high, subgroups: [`prior_${drug}`] },
      { id: `${drug.toUpperCase()}_2`, treatment: low, after: `${drug}_1` },
    ].map((own) => ({ ...own, endpoint, statistic: { kind: 'rank' }, boundary })),
    bands: [
      { id: `${drug}Band`, endpoint, treatment: high, alpha: 0.05, domains: Array(2).fill({ from: 20, to: 90 }) },
    ].map((own) => ({ ...own, rule: { family: 'per-look', values: [0.02, 0.03] }, replicates: 1000, seed: 1 })),
    safety: {
      table: 'events',
      date: 'date',
      term: 'term',
      exposure: { start: 'entry', end: 'ended' },
      groups: { [`${drug} rash`]: ['Rash'], subjects: ['Rash'] },
    },
    laboratory: { ...measured, liver: { alt: 'ALT', bilirubin: 'BILI' } },
    vitals: measured,
  };
  const trial = await newTrial({ plan });
  const files = [csv(`${drug}_subjects.csv`, subjects), csv('events.csv', events), csv('values.csv', values)];
  const amended = {
    ...plan,
    trial: { ...plan.trial, title: `${drug} again` },
    arms: { ...plan.arms, labels: labels && { ...labels, [low]: 'Zetamab' } },
  };
  await trial.call('amend', { plan: asUpload(amended), reason: `${drug} was renamed`, passphrase });
  await trial.call('look', { cutoff: day(400), files, final: false, passphrase });
  await trial.call('comment', { meeting, section: `endpoint ${endpoint}`, text: `Watch ${drug}.`, passphrase });
  await trial.call('writeMinutes', { meeting, closed: { minutes: `We discussed arm ${low}.` }, passphrase });
  await trial.decide(1, 'continue', `Rash is commoner in arm ${high}, as ${drug} is known to cause.`);
  const [plain, coded] = await Promise.all([false, true].map((coded) => trial.call('show', { meeting, coded })));
  return { ...trial, plain, coded };
}

const meeting = lookNumber(1);
const numbersIn = (value) =>
  typeof value === 'number' ? [value] : typeof value === 'object' ? Object.values(value ?? {}).flatMap(numbersIn) : [];
const sorted = (numbers) => numbers.toSorted((a, b) => a - b);
const CODES = ['Arm A', 'Arm B', 'Arm C'];

function expectSameFigures({ plain, coded }, arms) {
  expect(sorted(numbersIn(coded.result))).toEqual(sorted(numbersIn(plain.result)));
  const shape = ({ sections }) => sections.map(({ blocks }) => blocks.map(({ type, rows }) => [type, rows?.length]));
  expect(shape(coded)).toEqual(shape(plain));
  const byArm = ({ safety, laboratory, vitals }) => [
    ...[safety.groups, laboratory.tests, vitals.tests].flatMap(Object.values),
    laboratory.liver,
  ];
  const codes = coded.result.safety.arms.map(({ arm }) => arm);
  expect(codes.toSorted()).toEqual(CODES);
  expect(byArm(coded.result)).toEqual(
    byArm(plain.result).map((own) => Object.fromEntries(arms.map((arm, index) => [codes[index], own[arm]]))),
  );
  return codes;
}

test('no name, label or part of one is left in a coded view, its JSON or its report', async () => {
  const trial = await trialNamed(DOSES, 'Xanomeline', { Placebo: 'Dummy', [DOSES[1]]: 'Quorvex' });
  const NAMES = /.{0,40}(xanomeline|placebo|(low|high).dose|dummy|quorvex|zetamab).{0,20}/gi;
  const [control, , high] = expectSameFigures(trial, DOSES);
  expect(JSON.stringify(trial.plain)).toMatch(NAMES);
  expect(JSON.stringify(trial.coded).match(NAMES)).toBeNull();
  expect(new Set(trial.coded.result.tests.map(({ id }) => id)).size).toBe(2);
  const { file, appendix } = await trial.call('report', { meeting, coded: true, passphrase });
  const printed = [file, appendix?.file ?? []]
    .flat()
    .map((own) => pdfText(own))
    .join();
  expect(printed.match(NAMES)).toBeNull();
  for (const words of [`${high} v ${control}`, 'Watch [treatment].', '[treatment] again', '[treatment] overdose'])
    expect(printed).toContain(words);
});

test.each([[['Control', 'A', '1']], [['Arm C', 'Arm A', 'High']]])(
  'arms called %j are coded, and other words and figures stay',
  async (arms) => {
    const trial = await trialNamed(arms, 'Study');
    const [, , high] = expectSameFigures(trial, arms);
    const { result, sections } = trial.coded;
    expect(result.tests.map(({ id }) => id)).toEqual(['Study_1', 'STUDY_2']);
    expect(result.safety.terms.map(({ term }) => term)).toEqual(
      trial.plain.result.safety.terms.map(({ term }) => term),
    );
    expect(JSON.stringify(sections)).toMatch(new RegExp(`Rash is commoner in (arm )?${high}, as Study is known`));
  },
);
