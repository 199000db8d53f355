// node bench/whole-plan.js [--write] [--trials N] [graph | resize]: a graph's family-wise error, and a resized test's level.
import { parseArgs } from 'node:util';
import { judgeAll } from '../src/core/boundaries/monitor.ts';
import { independentIncrements } from '../src/core/boundaries/recursion.ts';
import { finalVerdict } from '../src/core/boundaries/resize.ts';
import { Random } from '../src/core/numerics/random.ts';
import { rulesOf } from '../src/core/plan/test-rules.ts';
import { PlanBoard } from '../src/core/simulation/plan-board.ts';
import { simulate } from '../src/core/simulation/simulate.ts';
import { TrialSimulator } from '../src/core/simulation/trials.ts';
import { inline } from '../test/support/compute.js';
import { scenarioWith } from '../test/support/simulated.js';
import { RESIZE, resizedEvents, resizedSubjects, threeEndpoints } from '../test/support/whole-plans.js';
import { markdownTable, publish } from './support/report.js';

const { values, positionals: parts } = parseArgs({
  allowPositionals: true,
  options: { write: { type: 'boolean' }, trials: { type: 'string', default: '30000' } },
});
const trials = Number(values.trials);
const percent = (share) => (100 * share).toFixed(2);
const footing = `From ${trials.toLocaleString('en')} trials a cell, so a figure near 2.5 has a standard error of ${percent(Math.sqrt((0.025 * 0.975) / trials))}.`;

/** The hazard ratios of survival, progression and relapse. A strong effect passes on its alpha, which is the worst case. */
const WORLDS = [
  [1, 1, 1],
  [1, 0.5, 1],
  [0.5, 1, 1],
  [0.7, 1, 0.7],
  [0.5, 0.5, 1],
];
const SETTINGS = [
  ['Independent', 0, true],
  ['Correlation 0.8', 0.8, true],
  ['0.8, without look-back', 0.8, false],
];

async function measureGraph() {
  const errors = [];
  for (const [row, ratios] of WORLDS.entries()) {
    errors.push([ratios.join(', ')]);
    for (const [column, [, correlation, lookBack]] of SETTINGS.entries()) {
      const keys = threeEndpoints(ratios, { correlation, trials, seed: 10 * row + column });
      const { characteristics } = await simulate(scenarioWith({ graph: { ...keys.graph, lookBack } }, keys), inline);
      errors[row].push(percent(characteristics.plan.familyWiseError.value));
    }
  }
  const header = ['Hazard ratios', ...SETTINGS.map(([title]) => title)];
  publish('measurements.md', 'family-wise-error', `${markdownTable(header, errors)}\n\n${footing}`);
}

/** The unweighted z is held against the same final boundary, in the same trials. */
function levelsOf(scenario) {
  const simulator = new TrialSimulator(scenario);
  const { plan } = simulator;
  const [board, rules] = [new PlanBoard(scenario, plan), rulesOf(plan, plan.tests[0], independentIncrements, 1)];
  const { scale, planned } = scenario.boundary.spendingTime;
  function crossesUnweighted([first, last]) {
    const [before, { z }] = [simulator.observe(first.time), simulator.observe(last.time)];
    const step = { look: 1, final: false, z: before.z, information: 1, spendingTime: before[scale] / planned };
    return z >= finalVerdict(rules, judgeAll(rules, [], [step])[0]).boundary;
  }
  let [enlarged, weighted, unweighted] = [0, 0, 0];
  for (let trial = 0; trial < trials; trial++) {
    const meetings = board.meetings(simulator, simulator.draw(new Random(scenario.seed, trial)));
    const [grown, crossed] = [meetings[0].resize?.planned > planned, meetings.at(-1).stop === 'efficacy'];
    enlarged += grown;
    weighted += crossed;
    unweighted += grown ? crossesUnweighted(meetings) : crossed;
  }
  return [enlarged, weighted, unweighted].map((count) => percent(count / trials));
}

const WIDE = { ...RESIZE, zone: [0.001, 0.36], atMost: 4 };

function measureResizing() {
  const levels = [RESIZE, WIDE].flatMap((resize, row) =>
    [
      ['Logrank, 160 events', resizedEvents({ resize, subjects: 450 * Math.ceil(resize.atMost / 2), seed: 100 + row })],
      ['Means, 200 subjects', resizedSubjects(0, { resize, seed: 110 + row })],
    ].map(([name, keys]) => [name, resize.zone.join(' to '), resize.atMost, ...levelsOf(scenarioWith(keys, {}))]),
  );
  const titles = ['Test', 'Zone', 'At most', 'Made larger', 'Weighted z', 'Unweighted z'];
  publish('measurements.md', 'resized-level', `${markdownTable(titles, levels)}\n\n${footing}`);
}

if (parts.length === 0 || parts.includes('graph')) await measureGraph();
if (parts.length === 0 || parts.includes('resize')) measureResizing();
