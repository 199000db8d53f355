// What a scenario's endpoints are drawn as, against derivations. Each bound is four standard errors of a share.
import { expect, test } from 'vitest';
import { Random } from '../../../src/core/numerics/random.ts';
import { TrialSimulator } from '../../../src/core/simulation/trials.ts';
import { expectNear } from '../../support/expect.js';
import { scenarioWith } from '../../support/simulated.js';

const SUBJECTS = 20_000;
const BOUND = 4 * Math.sqrt(0.25 / (SUBJECTS / 2));
const boundary = { alpha: 0.025, sides: 1, rule: { family: 'per-look', values: [0.025] } };

function drawn(keys) {
  const simulator = new TrialSimulator(
    scenarioWith({ subjects: SUBJECTS, looks: { times: [5000] }, boundary, ...keys }),
  );
  const { arm, endpoints } = simulator.snapshotAt(simulator.draw(new Random(3, 0))[0]);
  const share = (holds, wanted) => {
    const own = [...arm.keys()].filter((subject) => wanted === undefined || arm[subject] === wanted);
    return own.filter(holds).length / own.length;
  };
  return { ...endpoints, share };
}

test('a competing event takes its share: λ / (λ + c) have the event', () => {
  const { outcome, share } = drawn({ hazard: [{ from: 0, rate: 0.06 }], competing: { rate: 0.03 } });
  expectNear(
    [0, 1].map((arm) => share((own) => outcome.event[own], arm)),
    [0.06 / 0.09, 0.045 / 0.075],
    BOUND,
  );
  expect(outcome.competing).toEqual(outcome.event.map((event) => !event));
});

test('with a subdistribution, 1 − exp(−ratio × total hazard) have it, whatever competes', () => {
  const hazard = [
    { from: 0, rate: 0.1 },
    { from: 10, rate: 0 },
  ];
  const { outcome, share } = drawn({ hazard, competing: { rate: 5, subdistribution: true } });
  expectNear(
    [0, 1].map((arm) => share((own) => outcome.event[own], arm)),
    [1 - Math.exp(-1), 1 - Math.exp(-0.75)],
    BOUND,
  );
  expect(() => drawn({ competing: { rate: 5, subdistribution: true } })).toThrow(/hazard.*must end with a rate of 0/);
});

test('logistic values cut at thresholds have proportional odds', () => {
  const [thresholds, difference] = [[-1, 0.5, 3], [{ from: 0, value: 1.2 }]];
  const measurements = { visits: [1], deviation: 2, distribution: 'logistic', thresholds, difference };
  const { grade, share } = drawn({ endpoints: { grade: { kind: 'outcome', measurements } } });
  for (const arm of [0, 1])
    expectNear(
      thresholds.map((_, level) => share((own) => grade.value[own] > level, arm)),
      thresholds.map((cut) => 1 / (1 + Math.exp((cut - 1.2 * arm) / 2))),
      BOUND,
    );
});

test('correlated endpoints go well together, as Sheppard gives: ¼ + arcsin(ρ) / 2π are past both medians', () => {
  const hazard = [{ from: 0, rate: Math.LN2 }];
  const { outcome, cure, share } = drawn({
    hazard,
    hazardRatio: undefined,
    correlation: 0.6,
    endpoints: { cure: { kind: 'time-to-event', hazard, better: 'higher' } },
  });
  expectNear(
    share((own) => outcome.time[own] > 1 && cure.time[own] < 1),
    0.25 + Math.asin(0.6) / (2 * Math.PI),
    BOUND,
  );
});
