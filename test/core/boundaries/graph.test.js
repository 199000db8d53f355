// Passing alpha, against Holm's procedure, the fixed order and closed testing, each derived here.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { adjustedPValues, afterRejecting, attainableWeights, passAlpha } from '../../../src/core/boundaries/graph.ts';
import { sum } from '../../../src/core/numerics/arrays.ts';
import { computeGraphBounds, parseGraphDesign } from '../../../src/core/plan/graph-file.ts';
import { expectNear } from '../../support/expect.js';

const places = (count) => Array.from({ length: count }, (_, index) => index);
const holm = (count) => ({
  weights: places(count).map(() => 1 / count),
  edges: places(count).map((from) => places(count).map((to) => (from === to ? 0 : 1 / (count - 1)))),
});

const shares = (count) =>
  fc.array(fc.nat(3), { minLength: count, maxLength: count }).map((own) => own.map((part) => part / (sum(own) || 1)));
const trials = fc.integer({ min: 2, max: 5 }).chain((count) =>
  fc.record({
    weights: shares(count),
    edges: fc.tuple(...places(count).map((from) => shares(count - 1).map((row) => row.toSpliced(from, 0, 0)))),
    p: fc.array(fc.double({ min: 1e-4, max: 0.06, noNaN: true }), { minLength: count, maxLength: count }),
  }),
);

test("Holm's graph gives Holm's adjusted p-values, and a chain those of a fixed order", () => {
  // R: p.adjust(c(0.01, 0.04, 0.03, 0.005), "holm").
  expectNear(adjustedPValues(holm(4), [0.01, 0.04, 0.03, 0.005]), [0.03, 0.06, 0.06, 0.02]);
  const chain = { weights: [1, 0, 0], edges: places(3).map((from) => places(3).map((to) => Number(to === from + 1))) };
  expectNear(adjustedPValues(chain, [0.02, 0.001, 0.03]), [0.02, 0.02, 0.03]);
  expectNear(attainableWeights(holm(3))[0], [1 / 3, 1 / 2, 1]);
});

test('a graph rejects what the closed test of its weights does, never holds more than its alpha, and agrees with its adjusted p-values', () => {
  const property = fc.property(trials, ({ p, ...graph }) => {
    const all = places(p.length);
    const intersections = places(2 ** p.length).map((bits) => all.filter((index) => (bits >> index) & 1));
    const falls = intersections.map((kept) => {
      const { weights } = all.filter((index) => !kept.includes(index)).reduce(afterRejecting, graph);
      expect(sum(weights)).toBeLessThan(1 + 1e-9);
      return kept.some((index) => p[index] <= 0.025 * weights[index]);
    });
    const closed = all.filter((index) => intersections.every((kept, at) => !kept.includes(index) || falls[at]));
    const { rejected } = passAlpha(graph, (index, weight) => p[index] <= 0.025 * weight);
    expect(rejected.map(({ index }) => index).sort()).toEqual(closed);
    const adjusted = adjustedPValues(graph, p);
    expect(all.filter((index) => adjusted[index] <= 0.025)).toEqual(closed);
  });
  fc.assert(property);
});

test('with look-back an earlier z rejects once alpha arrives, and without it only the latest does', () => {
  const designOf = (lookBack) => ({
    graph: {
      alpha: 0.025,
      weights: { first: 1, second: 0 },
      edges: [{ from: 'first', to: 'second', weight: 1 }],
      lookBack,
    },
    tests: Object.entries({ first: [1, 2.3], second: [2.3, 1] }).map(([id, z]) => ({
      id,
      sides: 1,
      rule: { family: 'pocock' },
      information: [1, 2],
      z,
    })),
  });
  const [back, latest] = [true, false].map((own) =>
    computeGraphBounds(parseGraphDesign(JSON.stringify(designOf(own)), 'design')),
  );
  // rpact, typeOfDesign "asP" at two equal steps.
  expectNear(back.tests[1].levels[0].boundaries, [2.157, 2.201], 1e-3);
  expect(back.tests[1]).toMatchObject({ alpha: 0.025, alphaBefore: 0, rejectedAt: 2, rejectedBy: 1 });
  // At the first look, a level α spends α ln(1 + (e − 1) / 2), and P(Z > 2.3) = 0.01072411.
  expectNear(back.tests[1].sequentialPValue, 0.01072411 / Math.log1p((Math.E - 1) / 2), 1e-7);
  expect(latest.tests[1]).toMatchObject({
    alpha: 0.025,
    rejected: false,
    sequentialPValue: null,
    adjustedPValue: null,
  });
});
