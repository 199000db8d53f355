// Designs from the papers, for tests and benchmarks. All their data are simulated.
import { independentIncrements } from '../../src/core/boundaries/recursion.ts';
import { Stopping } from '../../src/core/boundaries/stopping.ts';
import { isoDate } from '../../src/core/data/dates.ts';
import { compareArms } from '../../src/core/look/tests/compare.ts';
import { hybridModel } from '../../src/core/look/tests/hybrid-model.ts';
import { Random } from '../../src/core/numerics/random.ts';
import { OUTCOME } from '../../src/core/simulation/scenario.ts';
import { parseScenario } from '../../src/core/simulation/scenario-problems.ts';
import { TrialSimulator } from '../../src/core/simulation/trials.ts';

export const FIVE_LOOKS = {
  subjects: 1000,
  accrual: [{ duration: 24, weight: 1 }],
  hazard: [{ from: 0, rate: 0.05776 }],
  hazardRatio: [{ from: 0, value: 0.75 }],
  looks: { events: [100, 200, 300, 400, 500] },
  statistic: { kind: 'rank' },
  boundary: {
    alpha: 0.025,
    sides: 1,
    rule: { family: 'obrien-fleming' },
    spendingTime: { scale: 'events', planned: 500 },
  },
  trials: 10_000,
  seed: 1,
};

export const scenarioWith = (changes, base = FIVE_LOOKS) =>
  parseScenario(JSON.stringify({ ...base, ...changes }), 'scenario.json');

/** Lai and Su's Example 2. They give no baseline hazard; this one has a mean of three years. */
export const exampleTwo = (ratio) =>
  scenarioWith({
    subjects: 350,
    unit: 'days',
    accrual: [{ duration: 3 * 365, weight: 1 }],
    hazard: [{ from: 0, rate: 1 / (3 * 365) }],
    hazardRatio: [{ from: 0, value: ratio }],
    looks: { times: Array.from({ length: 10 }, (_, look) => Math.round(365 * (1 + look / 2))) },
    statistic: { kind: 'rank', variance: 'pooled' },
    boundary: {
      alpha: 0.06,
      sides: 2,
      rule: { family: 'haybittle-peto', interim: 2.85, last: 2.05, leastInformation: 11, greatestInformation: 55 },
    },
  });

/** Runs one trial, timed in days, to its stop; gives what hybrid resampling starts from. */
export function stoppedTrial(scenario, trial) {
  const simulator = new TrialSimulator(scenario);
  const { plan } = simulator;
  const [test] = plan.tests;
  const stopping = new Stopping({
    boundary: test.boundary,
    plannedLooks: plan.plannedLooks,
    law: independentIncrements,
  });
  const looks = [];
  for (const time of simulator.draw(new Random(scenario.seed, trial))) {
    const { z, information, events } = simulator.observe(time);
    const [look, final] = [looks.length + 1, looks.length + 1 === plan.plannedLooks];
    looks.push({ z, information, final, cutoff: isoDate(time) });
    if (!stopping.at({ look, final, z, information, spendingTime: events / test.boundary.spendingTime?.planned }))
      continue;
    const snapshot = simulator.snapshotAt(time);
    const { estimate, standardError } = compareArms(plan, test, snapshot);
    Object.assign(looks.at(-1), { estimate, standardError });
    return {
      look,
      looks,
      estimate,
      standardError,
      data: snapshot.endpoints[OUTCOME],
      model: hybridModel(plan, test, looks, snapshot),
    };
  }
}

/** Gu and Ying's Table 2. Fifty doses stand for their uniform X; a normal copula gives X and W the correlation asked. */
export const guYing = ({ beta, gamma, correlation, adjusted, trials }) =>
  scenarioWith({
    subjects: 100,
    doses: Array.from({ length: 50 }, (_, dose) => (dose + 0.5) / 50),
    better: 'higher',
    accrual: [{ duration: 4, weight: 1 }],
    hazard: [{ from: 0, rate: 1 }],
    hazardRatio: [{ from: 0, value: Math.exp(gamma) }],
    dropout: Math.exp(-1.5),
    covariates: [
      { name: 'W', distribution: 'uniform', effect: beta, correlation: 2 * Math.sin((Math.PI * correlation) / 6) },
    ],
    looks: { times: [2, 3.5, 5] },
    statistic: { kind: 'cox-score', covariates: adjusted ? ['W'] : [] },
    boundary: { alpha: 0.05, sides: 1, rule: { family: 'classical-pocock' } },
    trials,
  });
