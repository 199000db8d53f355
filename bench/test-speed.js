// node bench/test-speed.js [--write]: boundaries against rpact, and a Cox look against coxph, each timed inside its process.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { monitorTest } from '../src/core/look/tests/monitor.ts';
import { computeBounds, parseDesign } from '../src/core/plan/design-file.ts';
import { parsed, smallPlan, snapshotOf, subjectsTable } from '../test/support/plans.js';
import { seeded } from '../test/support/random.js';
import { hardware, markdownTable, publish, runR, timed } from './support/report.js';

const TEN = Array.from({ length: 10 }, (_, index) => index + 1);
const covariates = TEN.map((number) => `x${number}`);
const random = seeded(1);
const table = subjectsTable(
  Array.from({ length: 50_000 }, (_, index) => {
    const values = TEN.map(() => Number(random.normal().toFixed(4)));
    const time = (1000 * random.exponential()) / Math.exp(0.1 * values.reduce((a, b) => a + b) - 0.1 * (index % 2));
    const censoring = 1500 * random.uniform();
    return [
      'CT'[index % 2],
      Math.min(time, censoring),
      Number(time < censoring),
      Object.fromEntries(covariates.map((name, j) => [name, values[j]])),
    ];
  }),
);

const boundary = { alpha: 0.025, sides: 1, rule: { family: 'obrien-fleming' } };
const design = parseDesign(JSON.stringify({ ...boundary, information: TEN }), 'the design');
const bounds = await timed(() => computeBounds(design), 25);

const test = {
  id: 'cox',
  endpoint: 'death',
  statistic: { kind: 'cox-score', covariates },
  boundary: { ...boundary, spendingTime: { scale: 'events', planned: 40_000 } },
};
const plan = parsed(smallPlan({ plannedLooks: 2, tests: [test] }));
const input = { plan, snapshot: snapshotOf(plan, [table]), final: false, declarations: [], earlier: [] };
const cox = await timed(() => monitorTest(plan.tests[0], input), 5);

const folder = mkdtempSync(join(tmpdir(), 'dsmb-bench-'));
writeFileSync(join(folder, 'data.csv'), [table.columns, ...table.rows].map((cells) => `${cells.join(',')}\n`).join(''));
const r = runR('tests.R', join(folder, 'data.csv'));
rmSync(folder, { recursive: true });

const row = (name, own, other, gap) => [
  name,
  `${(1000 * own).toFixed(1)} ms`,
  `${(1000 * other).toFixed(0)} ms`,
  `${(other / own).toFixed(1)} ×`,
  gap.toExponential(0),
];
const boundaryGap = Math.max(...bounds.value.boundaries.map((value, look) => Math.abs(value - r.boundaries[look])));
const rows = [
  row('Ten-look boundaries, against rpact', bounds.seconds, r.boundarySeconds, boundaryGap),
  row(
    `Cox look, 50,000 simulated subjects, ${cox.value.events} events, ten covariates, against \`coxph\``,
    cox.seconds,
    r.coxSeconds,
    Math.abs(cox.value.estimate - r.estimate),
  ),
];
publish(
  'measurements.md',
  'test-speed',
  `${markdownTable(['Work', 'DSMB Desk', 'R', 'Faster by', 'Largest difference'], rows)}\n\nMedians on one thread (${hardware()}).`,
);
