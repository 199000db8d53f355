// A simulated trial of two doses against control, with a time to death.
import { DatabaseSync } from 'node:sqlite';
import { Random } from '../../src/core/numerics/random.ts';
import { asUpload, lookNumber, newTrial, passphrase } from './desk.js';
import { smallPlan } from './plans.js';
import { day } from './tables.js';

/** 360 subjects enter over as many days, and live 500 days on average under control. */
export function threeArmFiles(ratios = [0.9, 0.6], seed = 1) {
  const random = new Random(seed, 0);
  const rows = Array.from({ length: 360 }, (_, index) => {
    const time = Math.ceil((-500 * Math.log(random.uniform())) / [1, ...ratios][index % 3]);
    return `S${index},${['Placebo', 'Low', 'High'][index % 3]},${day(index)},${Math.min(time, 1200)},${Number(time <= 1200)}`;
  });
  return [
    asUpload(`id,arm,entry,time,event\n${rows.join('\n')}\n`, 'subjects.csv'),
    asUpload(`id,onset,term\nS0,${day(1)},Rash\nS1,${day(2)},Rash\nS2,${day(3)},Rash\n`, 'adverse.csv'),
  ];
}

export const doseTest = (treatment, boundary = {}, rest = {}) => ({
  id: `dose${treatment === 'Low' ? 1 : 2}`,
  endpoint: 'death',
  treatment,
  statistic: { kind: 'rank' },
  boundary: {
    alpha: 0.0125,
    sides: 1,
    rule: { family: 'pocock' },
    spendingTime: { scale: 'events', planned: 180 },
    ...boundary,
  },
  ...rest,
});

export const threeArmPlan = (keys) =>
  smallPlan({
    plannedLooks: 3,
    arms: { control: 'Placebo', treatments: ['Low', 'High'] },
    safety: { table: 'adverse', date: 'onset', term: 'term' },
    tests: [doseTest('Low'), doseTest('High')],
    ...keys,
  });

export const GRAPH = {
  tests: ['Low', 'High'].map((arm) => doseTest(arm, { alpha: undefined })),
  graph: {
    alpha: 0.025,
    weights: { dose1: 0.5, dose2: 0.5 },
    edges: [
      { from: 'dose1', to: 'dose2', weight: 1 },
      { from: 'dose2', to: 'dose1', weight: 1 },
    ],
  },
};

export async function threeArmTrial(keys, files = threeArmFiles()) {
  const trial = await newTrial({ plan: threeArmPlan(keys) });
  const { call } = trial;
  return {
    ...trial,
    files,
    look: (days, rest) => call('look', { cutoff: day(days), final: false, files, passphrase, ...rest }),
    review: (days) => call('review', { cutoff: day(days), files, passphrase }),
    decide: (meeting, recommend = 'continue', rest = {}) =>
      call('decide', {
        meeting: typeof meeting === 'number' ? lookNumber(meeting) : meeting,
        recommend,
        reason: 'A reason',
        passphrase,
        ...rest,
      }),
  };
}

/** What anyone with the file can read of its meetings. */
export function inTheClear(file) {
  const database = new DatabaseSync(file, { readOnly: true });
  const rows = [
    "SELECT kind, slot, clear, length(sealed) AS bytes FROM records WHERE kind NOT IN ('user', 'recovery')",
    "SELECT action, meeting, detail FROM trail WHERE meeting IS NOT NULL AND action <> 'results-viewed'",
  ].map((query) => database.prepare(query).all());
  database.close();
  return rows;
}
