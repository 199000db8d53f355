// node bench/band-speed.js [--write]: the fifth of five looks, against R, and as the trial grows.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { eventSubjects } from '../src/core/endpoints/snapshot.ts';
import { analyseBand } from '../src/core/look/bands/analyse.ts';
import { parsePlan } from '../src/core/plan/parse.ts';
import { cutData } from '../src/core/transfer/cut.ts';
import { withWorkers } from '../src/main/compute/pool.ts';
import { seeded } from '../test/support/random.js';
import { day, tableOf } from '../test/support/tables.js';
import { hardware, markdownTable, publish, runR, timed } from './support/report.js';
import { ARMS, LAST_DAY, planFor, SCENARIOS, simulateTables } from './support/scenarios.js';

const REPLICATES = 100_000;
const CUTOFFS = [300, 450, 600, 750, LAST_DAY].map(day);
const KINDS = {
  'Time to event': 'survival, no effect',
  Recurrent: 'overdispersed counts, no effect',
  Repeated: 'normal marker, no effect',
};

/** Exactly a fifth of the subjects have an event, and no two times tie: the dearest case for that many events. */
function untiedSurvival(subjects, random) {
  const rows = Array.from({ length: subjects }, (_, index) => {
    const [entry, event] = [Math.floor(270 * random.uniform()), index % 10 < 2];
    return {
      id: `S${index}`,
      arm: ARMS[index % 2],
      entry: day(entry),
      event: Number(event),
      time: event ? 600 * random.uniform() : LAST_DAY,
    };
  });
  return [tableOf('subjects', rows)];
}

/** The four earlier looks, taken with few replicates, and the input of the fifth. */
async function fifthLook(kind, subjects) {
  const scenario = SCENARIOS[KINDS[kind]];
  const spending = { alpha: 0.05, rule: { family: 'per-look', values: CUTOFFS.map(() => 0.01) } };
  const spec = {
    id: 'band',
    endpoint: 'outcome',
    ...spending,
    domains: CUTOFFS.map(() => ({ from: 0, to: LAST_DAY })),
    replicates: REPLICATES,
    seed: 1,
  };
  const plan = parsePlan(JSON.stringify(planFor(scenario, CUTOFFS.length, [spec])), 'the simulated plan');
  const tables =
    kind === 'Time to event' ? untiedSurvival(subjects, seeded(1)) : simulateTables(scenario, subjects / 2, seeded(1));
  const [band] = plan.bands;
  const snapshots = CUTOFFS.map((cutoff) => cutData(plan, tables, cutoff).snapshot);
  const input = { plan, final: false, declarations: [], earlier: [] };
  await withWorkers({}, async (compute) => {
    for (const snapshot of snapshots.slice(0, -1)) {
      const result = await analyseBand({ ...band, replicates: 1000 }, { ...input, snapshot }, compute);
      input.earlier.push({ snapshot, result: { bands: [result] } });
    }
  });
  return { band, input: { ...input, snapshot: snapshots.at(-1), final: true } };
}

const timeBand = ({ band, input }, runs) =>
  timed(() => withWorkers({}, (compute) => analyseBand(band, input, compute)), runs);

async function againstR(folder) {
  const { band, input } = await fifthLook('Time to event', 10_000);
  const { seconds, value } = await timeBand({ band, input }, 5);
  const results = [...input.earlier.map(({ result }) => result.bands[0]), value];
  const looks = [...input.earlier, input].map(({ snapshot: { ids, arm, endpoints } }, index) => ({
    id: ids,
    arm,
    time: endpoints.outcome.time,
    event: endpoints.outcome.event,
    to: results[index].components[0].domain.to,
  }));
  writeFileSync(
    join(folder, 'looks.json'),
    JSON.stringify({ looks, earlier: results.slice(0, -1).map((result) => result.criticalValue) }),
  );
  const r = runR('bands.R', join(folder, 'looks.json'));
  const own = seconds / value.replicates;
  const row = (name, each) => [name, `${(1e6 * each).toFixed(1)} µs`, `${(each / own).toFixed(0)} ×`];
  return [
    `10,000 simulated subjects, ${eventSubjects(input.snapshot.endpoints.outcome).length} events, ${value.replicates} replicates: **${seconds.toFixed(2)} s**, ` +
      `starting the threads included (${hardware()}, R ${r.version}). ` +
      `The critical value is ${value.criticalValue.toFixed(3)} ± ${value.monteCarloError.toFixed(3)}; R's, from 20,000 replicates, is ${r.criticalValue.toFixed(3)}.`,
    markdownTable(
      ['Program', 'A replicate', 'Relative'],
      [
        row('DSMB Desk, two threads', own),
        row('Vectorised R, one thread', r.vectorised),
        row('`timereg::aalen`, last look only', r.timereg),
      ],
    ),
  ].join('\n\n');
}

/** Each size runs in a process of its own, so that its memory is its own. The looks are made in yet another. */
function growth(kind, folder) {
  const inChild = (...args) => execFileSync(process.execPath, [import.meta.filename, ...args], { encoding: 'utf8' });
  const [small, large] = [10_000, 100_000].map((subjects) => {
    inChild('--make', join(folder, 'look.json'), kind, subjects);
    return JSON.parse(inChild('--time', join(folder, 'look.json')));
  });
  return [
    kind,
    `${small.seconds.toFixed(2)} s`,
    `${large.seconds.toFixed(2)} s`,
    (large.seconds / small.seconds).toFixed(1),
    `${large.megabytes} MB`,
  ];
}

const [mode, file, kind, subjects] = process.argv.slice(2);
if (mode === '--make') writeFileSync(file, JSON.stringify(await fifthLook(kind, Number(subjects))));
else if (mode === '--time') {
  const { seconds } = await timeBand((await import(file, { with: { type: 'json' } })).default, 1);
  console.log(JSON.stringify({ seconds, megabytes: Math.round(process.resourceUsage().maxRSS / 1024) }));
} else {
  const folder = mkdtempSync(join(tmpdir(), 'dsmb-bench-'));
  const comparison = await againstR(folder);
  const sizes = markdownTable(
    ['Endpoint', '10,000 subjects', '100,000 subjects', 'Ratio', 'Peak memory'],
    Object.keys(KINDS).map((each) => growth(each, folder)),
  );
  rmSync(folder, { recursive: true });
  publish('measurements.md', 'band-speed', `${comparison}\n\n${sizes}`);
}
