// A simulated board's short cuts, against the boundaries that a real look solves.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { judgeAll } from '../../../src/core/boundaries/monitor.ts';
import { independentIncrements, roughIncrements } from '../../../src/core/boundaries/recursion.ts';
import { LEAST_SHARE, ROUGH_MARGIN, stopOf, Stopping } from '../../../src/core/boundaries/stopping.ts';

test('a simulated board stops exactly where the solved boundaries say', () => {
  const rule = fc.constantFrom(
    { family: 'obrien-fleming' },
    { family: 'pocock' },
    { family: 'per-look', values: [0.01, 0, 0.02, 0.02] },
    { family: 'classical-pocock' },
    { family: 'haybittle-peto', interim: 2.1 },
    { family: 'haybittle-peto', interim: 3, last: 2, leastInformation: 12, greatestInformation: 30 },
    { family: 'modified-haybittle-peto', epsilon: 0.4 },
  );
  const look = fc.record({
    gain: fc.integer({ min: -2, max: 18 }),
    z: fc.integer({ min: 150, max: 290 }),
    sign: fc.constantFrom(1, 1, -1),
  });
  fc.assert(
    fc.property(rule, fc.constantFrom(1, 2), fc.array(look, { minLength: 4, maxLength: 4 }), (own, sides, looks) => {
      const rules = {
        boundary: { alpha: 0.05, sides, rule: own, afterOverrule: 'keep' },
        plannedLooks: 4,
        law: independentIncrements,
      };
      let information = 8;
      const steps = looks.map(({ gain, z, sign }, index) => ({
        look: index + 1,
        final: index === 3,
        information: (information = Math.max(0, information + gain)),
        spendingTime: information / 45,
        z: information ? (sign * z) / 100 : null,
      }));
      const stopping = new Stopping(rules);
      for (const judged of judgeAll(rules, [], steps)) {
        expect(stopping.at(steps[judged.look - 1])).toBe(stopOf(judged));
        if (stopOf(judged)) break;
      }
    }),
    { numRuns: 600 },
  );
});

/** Up to twelve looks, whose steps of information and of spending are unrelated and may differ five hundredfold. */
const design = fc
  .record({
    alpha: fc.constantFrom(0.001, 0.025, 0.2, 0.45),
    sides: fc.constantFrom(1, 2),
    rule: fc.oneof(
      fc.constantFrom({ family: 'obrien-fleming' }, { family: 'pocock' }),
      fc.integer({ min: -10, max: 20 }).map((gamma) => ({ family: 'hwang-shih-decani', gamma })),
    ),
    gains: fc.array(fc.tuple(fc.integer({ min: 1, max: 500 }), fc.integer({ min: 1, max: 500 })), {
      minLength: 2,
      maxLength: 12,
    }),
  })
  .map(({ gains, ...boundary }) => {
    const upTo = (look, place) => gains.slice(0, look).reduce((total, gain) => total + gain[place], 0);
    const rules = { boundary, plannedLooks: gains.length, law: independentIncrements };
    const steps = gains.map((_, index) => ({
      look: index + 1,
      final: index === gains.length - 1,
      information: upTo(index + 1, 0),
      spendingTime: upTo(index + 1, 1) / upTo(gains.length, 1),
      z: 0,
    }));
    return { rules, steps, exact: judgeAll(rules, [], steps) };
  });

test('a rough boundary is well within its margin, as long as each look spends a fair share', () => {
  fc.assert(
    fc.property(design, ({ rules, steps, exact }) => {
      const rough = judgeAll({ ...rules, law: roughIncrements }, [], steps);
      for (const [index, { boundary, alphaSpent }] of exact.entries()) {
        if (boundary === null || (exact[index - 1]?.alphaSpent ?? 0) > (1 - LEAST_SHARE) * alphaSpent) break;
        expect(Math.abs(rough[index].boundary - boundary)).toBeLessThan(ROUGH_MARGIN / 5);
      }
    }),
    { numRuns: 300 },
  );
});

test('a z just beside a boundary is put on its right side', () => {
  const offset = fc.constantFrom(1e-7, 1e-4, 0.006, 0.05);
  fc.assert(
    fc.property(design, offset, fc.nat(), ({ rules, steps, exact }, distance, choice) => {
      const stopping = new Stopping(rules);
      const crossing = choice % steps.length;
      fc.pre(exact.slice(0, crossing + 1).every(({ boundary }) => boundary > distance));
      const stops = steps
        .slice(0, crossing + 1)
        .map((step, index) =>
          stopping.at({ ...step, z: exact[index].boundary + (index === crossing ? distance : -distance) }),
        );
      expect(stops).toEqual([...Array(crossing).fill(null), 'efficacy']);
    }),
    { numRuns: 300 },
  );
});
