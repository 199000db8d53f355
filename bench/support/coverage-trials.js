// Whole simulated trials through the product's own cut, estimators, domains, replicates and limits.
import { recommendedLimits } from '../../src/core/bands/limits.ts';
import { shapeOf } from '../../src/core/endpoints/index.ts';
import { quickCriticalValue } from '../../src/core/bands/quick-value.ts';
import { finishBand } from '../../src/core/look/bands/finish.ts';
import { prepareBand } from '../../src/core/look/bands/prepare.ts';
import { componentsOf } from '../../src/core/plan/components.ts';
import { parsePlan } from '../../src/core/plan/parse.ts';
import { cutData } from '../../src/core/transfer/cut.ts';
import { kernel } from '../../test/support/compute.js';
import { seeded } from '../../test/support/random.js';
import { day } from '../../test/support/tables.js';
import { LAST_DAY, planFor, SCENARIOS, simulateTables } from './scenarios.js';

const CUTOFFS = [360, 600, LAST_DAY].map(day);
const INTERVALS = [270, 450, 630].map((to) => ({ from: 0, to }));

/** A band that names no limits has the recommended ones, or with `defaults` those of a plan without the key. */
export const BANDS = {
  arm: { arm: 'treatment', domains: INTERVALS },
  'arm, linear limits': { arm: 'treatment', domains: INTERVALS, limits: 'linear' },
  'arm, gamma limits': { arm: 'treatment', domains: INTERVALS, limits: 'gamma' },
  difference: { domains: INTERVALS },
  'difference, linear limits': { domains: INTERVALS, limits: 'linear' },
  'difference, gamma limits': { domains: INTERVALS, limits: 'gamma' },
  adaptive: { domains: [...INTERVALS.slice(0, 2), { rule: 'largest-standardised', among: [90, 180, 270, 360, 450] }] },
  weighted: {
    domains: INTERVALS,
    weight: [
      { from: 0, value: 1.3 },
      { from: 180, value: 1 },
    ],
  },
  joint: {
    domains: INTERVALS,
    components: ['treatment', 'other'].map((treatment) => ({ id: treatment, treatment })),
    mayDeclare: { drop: true },
  },
};

/** Between two points of a step curve the truth is checked on every whole day. */
function covers({ curve, domain }, truth, stepped) {
  return curve.every(({ time, lower, upper }, index) => {
    const until = stepped && 'to' in domain ? Math.ceil(curve[index + 1]?.time ?? domain.to + 1) - 1 : time;
    for (let now = Math.ceil(time); lower !== null && now <= until; now++)
      if (truth(now) < lower || truth(now) > upper) return false;
    return true;
  });
}

/** After the first look, the board drops whichever arm then looks worse. */
function dropTheWorse(band, first, better) {
  const [a, b] = first.components.map(({ curve }) => (curve.at(-1)?.estimate ?? 0) * (better === 'later' ? 1 : -1));
  return { band: band.id, drop: [first.components[a < b ? 0 : 1].id], reason: 'worse' };
}

function monitor(plan, band, snapshots, scenario, seed, known) {
  const random = seeded(-1 - seed);
  const components = componentsOf(plan, band);
  const earlier = [];
  const outcome = { covered: true, rejected: false, cautioned: false };
  for (const [look, snapshot] of snapshots.entries()) {
    const declarations =
      band.mayDeclare && look === 1 ? [dropTheWorse(band, earlier[0].result.bands[0], scenario.endpoint.better)] : [];
    const uniform = random.uniform();
    // Bands that differ only in later domains have the same result so far.
    const key = JSON.stringify({ ...band, id: null, domains: band.domains.slice(0, look + 1) });
    if (!known.has(key)) {
      const input = { plan, snapshot, final: look === snapshots.length - 1, declarations, earlier };
      const prepared = prepareBand({ band, input });
      const found = prepared.question && quickCriticalValue(prepared.question, { seed, stream: look, uniform }, kernel);
      known.set(key, finishBand({ band: prepared, found }));
    }
    const result = { ...known.get(key), id: band.id };
    earlier.push({ snapshot, result: { bands: [result] } });
    result.components.forEach((own, index) => {
      const truth = (time) =>
        scenario.truth(1, time) - (components[index].arms.length === 2 ? scenario.truth(0, time) : 0);
      outcome.covered &&= covers(own, truth, scenario.endpoint.kind !== 'repeated');
    });
    outcome.rejected ||= Boolean(result.test?.rejected);
    outcome.cautioned ||= result.components.some(({ caution }) => caution);
  }
  return outcome;
}

/** Counts, for each band, over trials number `first` to `first + trials − 1`. A trial's number is its seed. */
export function runTrials({ scenario: name, perArm, bands, first, trials, defaults }) {
  const scenario = SCENARIOS[name];
  const arms = bands.includes('joint') ? 3 : 2;
  const shared = {
    endpoint: 'outcome',
    estimator: scenario.estimator,
    alpha: 0.05,
    rule: { family: 'per-look', values: [0.01, 0.015, 0.025] },
    replicates: 1000,
    seed: 0,
  };
  const specs = bands.map((id, index) => ({
    id: `band ${index}`,
    ...shared,
    limits: defaults ? undefined : recommendedLimits(shapeOf(scenario.endpoint), 'arm' in BANDS[id]),
    ...BANDS[id],
  }));
  const plan = parsePlan(JSON.stringify(planFor(scenario, CUTOFFS.length, specs, arms)), 'the simulated plan');
  const tallies = bands.map(() => ({ covered: 0, rejected: 0, cautioned: 0 }));
  for (let trial = first; trial < first + trials; trial++) {
    const tables = simulateTables(scenario, perArm, seeded(trial), arms);
    const snapshots = CUTOFFS.map((cutoff) => cutData(plan, tables, cutoff).snapshot);
    const known = new Map();
    plan.bands.forEach((band, index) => {
      const outcome = monitor(plan, band, snapshots, scenario, trial, known);
      for (const key of Object.keys(outcome)) tallies[index][key] += Number(outcome[key]);
    });
  }
  return tallies;
}
