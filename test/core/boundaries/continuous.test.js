import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chanceBeyond, constantBoundary } from '../../../src/core/boundaries/continuous.ts';
import { cumulativeAlpha } from '../../../src/core/boundaries/spending.ts';
import { normalTail } from '../../../src/core/numerics/distributions.ts';
import { computeBounds, parseDesign } from '../../../src/core/plan/design-file.ts';
import { expectNear } from '../../support/expect.js';

const ruleFrom = (from) => ({ family: 'repeated-significance', from });
const spentAt = (spendingTime, alpha, from, sides) =>
  cumulativeAlpha({ alpha, rule: ruleFrom(from) }, sides, { look: 1, final: false, spendingTime });

test('a boundary at 0 is reached as the arcsine law says', () => {
  // Brownian motion has no zero in (1, r) with the chance (2 / π) arcsin √(1 / r), and is below zero for half of that.
  for (const ratio of [1.00001, 1.001, 1.5, 4, 20])
    expectNear(chanceBeyond(1e-9, ratio, 1), 1 - Math.asin(ratio ** -0.5) / Math.PI, 2e-5);
});

test('nothing is spent before the start, and at the start the chance of being beyond already', () => {
  expect(spentAt(0.199, 0.05, 0.2, 2)).toBe(0);
  expectNear(spentAt(0.2, 0.05, 0.2, 2), 2 * normalTail(constantBoundary(0.05, 0.2, 2)), 1e-15);
});

test('the expansion for a brief watch meets the transform', () => {
  for (const b of [1, 3, 12]) {
    const [before, after] = [1 - 1e-6, 1 + 1e-6].map((share) => chanceBeyond(b, Math.exp(1e-4 * share), 2));
    expectNear(after / before, 1, 1e-5);
  }
});

test('spending rises to alpha, however small', () => {
  const unit = fc.integer({ min: 1, max: 99 }).map((percent) => percent / 100);
  const alphas = fc.constantFrom(1e-80, 1e-6, 0.025, 0.49);
  fc.assert(
    fc.property(alphas, unit, unit, fc.constantFrom(1, 2), (alpha, from, t, sides) => {
      const [now, later] = [t, t + 0.005].map((own) => spentAt(own, alpha, from, sides));
      if (t >= from) expect(later).toBeGreaterThan(now);
      expectNear(spentAt(1 - 1e-9, alpha, from, sides) / alpha, 1, 1e-5);
    }),
  );
});

test('it serves harm, futility and repeated p-values', () => {
  const rule = ruleFrom(0.2);
  const design = { alpha: 0.025, sides: 1, rule, information: [10, 50, 100] };
  const bounds = (keys) => computeBounds(parseDesign(JSON.stringify({ ...design, ...keys }), 'design.json'));
  const { boundaries, harmBoundaries, futilityBoundaries } = bounds({
    harm: { alpha: 0.025, rule },
    futility: { beta: 0.1, rule },
  });
  expect([boundaries[0], harmBoundaries[0], futilityBoundaries[0]]).toEqual([null, null, null]);
  expectNear(harmBoundaries[1], -boundaries[1]);
  expect(futilityBoundaries[1]).toBeLessThan(boundaries[1]);
  // On the boundary, the least alpha that rejects is the plan's.
  expectNear(bounds({ z: [0, boundaries[1]] }).repeatedPValues[1], 0.025, 1e-6);
});
