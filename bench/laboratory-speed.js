// node bench/laboratory-speed.js [--write]: what simulated laboratory rows add to each step of a look.
import { loadavg } from 'node:os';
import { analyseLook } from '../src/core/look/analyse.ts';
import { LOOK_TASKS } from '../src/core/look/tasks.ts';
import { laboratorySections } from '../src/core/present/meeting/laboratory.ts';
import { laboratoryLosses } from '../src/core/transfer/laboratory-losses.ts';
import { unpooledParts } from '../src/core/transfer/pooling.ts';
import { inline } from '../test/support/compute.js';
import { LABORATORY, labsTable, simulatedLabs } from '../test/support/laboratory.js';
import { parsed, smallPlan, snapshotOf, subjectsTable } from '../test/support/plans.js';
import { day } from '../test/support/tables.js';
import { hardware, markdownTable, publish } from './support/report.js';

const ARMS = ['C', 'T', 'U'];
const boundary = {
  alpha: 0.025,
  sides: 1,
  rule: { family: 'obrien-fleming' },
  spendingTime: { scale: 'events', planned: 5000 },
};
const tests = [{ id: 'death', endpoint: 'death', treatment: 'T', statistic: { kind: 'rank' }, boundary }];

/** The median of three runs, in processor seconds. */
function seconds(work) {
  const runs = [0, 1, 2].map(() => {
    const start = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1e6;
  });
  return runs.sort((a, b) => a - b)[1].toFixed(2);
}

const megabytes = (value) => (JSON.stringify(value).length / 1e6).toFixed(2);

async function measure(subjects, laboratory) {
  const plan = parsed(smallPlan({ arms: { control: 'C', treatments: ARMS.slice(1) }, tests, laboratory }));
  const people = Array.from({ length: subjects }, (_, own) => [ARMS[own % 3], 1 + (own % 365), Number(own % 4 === 0)]);
  const rows = laboratory ? simulatedLabs(subjects, ARMS.length) : [];
  const tables = [subjectsTable(people), ...(laboratory ? [labsTable(rows)] : [])];
  const snapshot = snapshotOf(plan, tables, day(400));
  const others = [];
  const result = await analyseLook({ plan, snapshot, final: true, declarations: [], earlier: [] }, (name, input) => {
    if (name !== 'review') others.push(input);
    return inline(name, input);
  });
  return [
    subjects.toLocaleString('en-US'),
    rows.length.toLocaleString('en-US'),
    seconds(() => [snapshotOf(plan, tables, day(400)), unpooledParts(plan, tables, day(400))]),
    seconds(() => laboratoryLosses(plan, snapshot, snapshot, '')),
    seconds(() => laboratorySections(plan, { ...result, ...LOOK_TASKS.review({ plan, snapshot }) })),
    megabytes(snapshot),
    megabytes(others.map((order) => (order.input ?? order).snapshot)),
  ];
}

const header = [
  'Subjects',
  'Rows',
  'Checking, s',
  'Comparing with the last meeting, s',
  'Summaries, s',
  'Snapshot, MB',
  'Sent to the other tasks, MB',
];
const rows = [await measure(20_000), await measure(10_000, LABORATORY), await measure(20_000, LABORATORY)];
const conditions = `Processor time, the median of three runs, on ${hardware()}, at a load of ${loadavg()[0].toFixed(1)}.`;
publish('laboratory.md', 'laboratory-speed', `${markdownTable(header, rows)}\n\n${conditions}`);
