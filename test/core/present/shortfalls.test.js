import { expect, test } from 'vitest';
import { planSections } from '../../../src/core/present/plan/plan.ts';
import { cgdPlan, parsed } from '../../support/plans.js';

/** 622 events for a margin of 1.3. */
function wordsOf(change) {
  const plan = { ...cgdPlan(), bands: [] };
  const [first] = plan.tests;
  first.statistic = { kind: 'cox-score', margin: Math.log(1.3) };
  first.design = { effect: 0, power: 0.9, information: [77.75, 116.75, 155.5] };
  first.boundary = {
    alpha: 0.025,
    sides: 1,
    rule: { family: 'obrien-fleming' },
    spendingTime: { scale: 'events', planned: 622 },
  };
  change(plan, first);
  return JSON.stringify(planSections(parsed(plan)));
}

test('the plan in words gives the power that a design has, where it states more', () => {
  // rpact's getPowerAndAverageSampleNumber, with asOF: 0.9001 at a level of 0.025, and 0.8049 at a third of it.
  expect(wordsOf(() => undefined)).not.toContain('Power attained');
  expect(wordsOf((_, first) => (first.boundary.alpha /= 3))).toContain(
    '0.80 with this information and these boundaries.',
  );
  const inGraph = (plan, first) => {
    delete first.boundary.alpha;
    plan.graph = { alpha: 0.025, weights: { [first.id]: 1 / 3 } };
  };
  expect(wordsOf(inGraph)).toContain('0.80 with this information and these boundaries, before any alpha is passed on');
});

test('the plan in words names an arm that no test compares', () => {
  const threeArms = (plan, first) => {
    plan.arms.treatments = ['Low', 'High'];
    first.treatment = 'High';
  };
  expect(wordsOf(threeArms)).toContain('No test compares Placebo with Low.');
  const bothTested = (plan, first) => {
    threeArms(plan, first);
    plan.tests.push({ ...first, id: 'low', treatment: 'Low' });
  };
  expect(wordsOf(bothTested)).not.toContain('No test compares');
});
