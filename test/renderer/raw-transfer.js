// A small simulated transfer as a data manager might send it: dated file names, coded cells and a separate list.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

const IDS = Array.from({ length: 60 }, (_, index) => index + 1);
const day = (offset) => new Date(Date.UTC(2020, 0, 1 + offset)).toISOString().slice(0, 10);
const csv = (header, rows) => `${[header, ...rows.map((cells) => cells.join(','))].join('\n')}\n`;
const dies = (id) => id % 5 === 0;

/** Subjects 10, 20, … die of CV causes and 5, 15, … of others; 3, 6, … have a stroke before that. */
export const FILES = {
  'HF_clinical_2021.csv': csv(
    'PATID,RANDDT,AGE,LSTCONDT,DTHDT,CAUSE,CLASS',
    IDS.map((id) => [
      id,
      day(id),
      id === 7 ? 'UNK' : 50 + (id % 20),
      day(dies(id) ? 200 + 2 * id : 400),
      dies(id) ? day(200 + 2 * id) : '',
      dies(id) ? (id % 10 === 0 ? 'CV' : 'Other') : '',
      ['I', 'II', 'III'][id % 3],
    ]),
  ),
  'HF_rand_2019.csv': csv(
    'SUBJECT,TRT',
    IDS.map((id) => [id, id % 4 < 2 ? 'A' : 'B']),
  ),
  'events.csv': csv(
    'PATID,TYPE,EVDT',
    IDS.filter((id) => id % 3 === 0).map((id) => [id, 'Stroke', day(20 + 2 * id)]),
  ),
};

export const PLAN = {
  format: 1,
  trial: { id: 'HF', title: 'A simulated transfer' },
  plannedLooks: 3,
  subjects: { table: 'clinical', join: ['list'], id: 'PATID', arm: 'TRT', entry: 'RANDDT' },
  arms: { control: 'Placebo', treatments: ['Drug'], labels: { Placebo: 'Pbo' } },
  tables: {
    clinical: { file: '*_clinical_*.csv', recode: { AGE: { UNK: '' } }, labels: { AGE: 'Age, years' } },
    list: { file: '*_rand_*', id: 'SUBJECT', recode: { TRT: { A: 'Placebo', B: 'Drug' } } },
    events: { recode: { TYPE: { Void: null, 'Type 2': 2 } } },
  },
  endpoints: {
    mace: {
      kind: 'time-to-event',
      better: 'later',
      lastContact: 'LSTCONDT',
      first: [
        { label: 'CV death', table: 'clinical', date: 'DTHDT', where: { CAUSE: ['CV'] } },
        { label: 'Stroke', table: 'events', date: 'EVDT' },
      ],
      competing: [{ label: 'Other death', table: 'clinical', date: 'DTHDT', where: { CAUSE: ['Other'] } }],
    },
    class: {
      kind: 'outcome',
      table: 'clinical',
      value: 'CLASS',
      levels: ['I', 'II', 'III'],
      window: 90,
      missingAs: 'III',
      better: 'lower',
    },
  },
  tests: [
    {
      id: 'test-1',
      endpoint: 'mace',
      statistic: { kind: 'rank' },
      boundary: {
        alpha: 0.05,
        sides: 2,
        rule: { family: 'obrien-fleming' },
        spendingTime: { scale: 'events', planned: 60 },
      },
    },
  ],
};

/** Gives the paths. */
export function writeTransfer(folder) {
  const write = (name, text) => (writeFileSync(join(folder, name), text), join(folder, name));
  const [clinical, list, events] = Object.entries(FILES).map(([name, text]) => write(name, text));
  return { clinical, list, events, plan: write('plan.json', JSON.stringify(PLAN)) };
}
