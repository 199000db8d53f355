import { expect, test } from 'vitest';
import { newTrial, quickPlan } from '../../support/desk.js';
import { CGD_CUTOFFS } from '../../support/plans.js';

test('at the end of a trial, an adjusted Cox test has a hybrid interval, and a win ratio is told why it has none', async () => {
  const plan = quickPlan();
  const { endpoint, boundary } = plan.tests[0];
  plan.tests = [{ kind: 'cox-wald', covariates: ['age'] }, { kind: 'win-ratio' }].map((statistic) => ({
    id: statistic.kind,
    endpoint,
    statistic,
    boundary,
  }));
  const trial = await newTrial({ plan });
  const { hybrids } = await trial.look(1, { cutoff: CGD_CUTOFFS[2], final: true });
  const { replicates, direct } = hybrids['cox-wald'];
  expect(replicates).toBe(2000);
  // Interferon cut the hazard of a first infection to about a third (International CGD Cooperative Study Group, 1991).
  expect(direct.interval[0]).toBeLessThan(Math.log(1 / 3));
  expect(direct.interval[1]).toBeGreaterThan(Math.log(1 / 3));
  expect(direct.interval[1]).toBeLessThan(0);
  expect(hybrids['win-ratio']).toMatch(/estimates the win ratio/);
});
