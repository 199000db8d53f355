import { readFileSync } from 'node:fs';
import { analyseLook } from '../../src/core/look/analyse.ts';
import { parsePlan } from '../../src/core/plan/parse.ts';
import { cutData } from '../../src/core/transfer/cut.ts';
import { readTables } from '../../src/main/import/tables.ts';
import { resource } from '../../src/main/resources.ts';
import { inline } from './compute.js';
import { day, tableOf } from './tables.js';

export const cgdPath = (file) => resource('examples', 'cgd', file);
export const cgdPlan = () => JSON.parse(readFileSync(cgdPath('plan.json'), 'utf8'));
export const cgdFiles = () =>
  ['subjects.csv', 'infections.csv'].map((file) => ({ file, bytes: readFileSync(cgdPath(file)) }));
export const CGD_CUTOFFS = ['1989-04-30', '1989-07-15', '1990-01-31'];

export const parsed = (plan) => parsePlan(JSON.stringify(plan), 'plan.json');
export const cgdTables = () => readTables(parsed(cgdPlan()), cgdFiles()).tables;

export const ENDPOINTS = {
  death: {
    kind: 'time-to-event',
    table: 'subjects',
    time: 'time',
    event: { column: 'event', values: [1] },
    better: 'later',
  },
  attacks: { kind: 'recurrent', table: 'attacks', time: 'time', followUp: 'time', better: 'lower' },
  marker: { kind: 'repeated', table: 'markers', visit: 'visit', value: 'value', date: 'date', better: 'lower' },
};

/** A plan for arms C and T, with those of ENDPOINTS that are named. */
export const smallPlan = (keys = {}, endpoints = ['death']) => ({
  format: 1,
  trial: { id: 'SMALL', title: 'A small trial' },
  plannedLooks: 1,
  subjects: { table: 'subjects', id: 'id', arm: 'arm', entry: 'entry' },
  arms: { control: 'C', treatments: ['T'] },
  endpoints: Object.fromEntries(endpoints.map((id) => [id, ENDPOINTS[id]])),
  ...keys,
});

/** Subjects from rows of [arm, time, event, other columns]; all enter on day 0 unless a row says otherwise. */
export const subjectsTable = (rows) =>
  tableOf(
    'subjects',
    rows.map(([arm, time, event, rest], index) => ({ id: `S${index}`, arm, entry: day(0), time, event, ...rest })),
  );

export function snapshotOf(plan, tables, cutoff = day(10_000)) {
  const { snapshot, findings } = cutData(plan, tables, cutoff);
  if (!snapshot) throw new Error(JSON.stringify(findings));
  return snapshot;
}

/** Every look's result. A look is a cut-off, or {cutoff, final, declarations}; by default the last planned one is final. */
export async function runLooks(planJson, tables, looks = [day(10_000)]) {
  const plan = parsed(planJson);
  const earlier = [];
  for (const [index, look] of looks.entries()) {
    const {
      cutoff,
      final = index + 1 === plan.plannedLooks,
      declarations = [],
    } = typeof look === 'string' ? { cutoff: look } : look;
    const snapshot = snapshotOf(plan, tables, cutoff);
    earlier.push({ snapshot, result: await analyseLook({ plan, snapshot, final, declarations, earlier }, inline) });
  }
  return earlier.map(({ result }) => result);
}
