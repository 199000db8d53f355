// A simulated board's short cuts, against the boundaries that a real look solves.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { leastBoundary, mostChance, NEVER_CROSSED } from '../../../src/core/boundaries/brackets.ts';
import { judgeAll } from '../../../src/core/boundaries/monitor.ts';
import { independentIncrements } from '../../../src/core/boundaries/recursion.ts';
import { LEAST_SHARE, ROUGH_LAWS, roughBoundaries } from '../../../src/core/boundaries/rough.ts';
import { stopOf, Stopping } from '../../../src/core/boundaries/stopping.ts';
import { normalDeviate, normalTail } from '../../../src/core/numerics/distributions.ts';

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

test.each(ROUGH_LAWS)(
  'a rough boundary is well within $margin, as long as each look spends a fair share',
  ({ law, margin }) => {
    fc.assert(
      fc.property(design, ({ rules, steps, exact }) => {
        const rough = judgeAll({ ...rules, law }, [], steps);
        for (const [index, { boundary, alphaSpent }] of exact.entries()) {
          if (boundary === null || (exact[index - 1]?.alphaSpent ?? 0) > (1 - LEAST_SHARE) * alphaSpent) break;
          expect(Math.abs(rough[index].boundary - boundary)).toBeLessThan(margin / 5);
        }
      }),
      { numRuns: 300 },
    );
  },
);

test('a z just beside a boundary is put on its right side', () => {
  const offset = fc.constantFrom(1e-7, 2.1e-4, 0.006, 0.05);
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

const LOOKS = 5;
const SPENDING = [
  { family: 'obrien-fleming' },
  { family: 'pocock' },
  { family: 'hwang-shih-decani', gamma: -4 },
  { family: 'hwang-shih-decani', gamma: 6 },
];
const written = (scale, ...values) => ({ family: 'typed', scale, values });
const ODD = [
  { family: 'per-look', values: [0, 0.005, 0, 0.01, 0.01] },
  { family: 'repeated-significance', from: 0.3 },
  { family: 'modified-haybittle-peto', epsilon: 0.4 },
];
const REJECTING = [...SPENDING, ...ODD, { family: 'classical-pocock' }, { family: 'haybittle-peto', interim: 2.4 }];

/** Every kind of boundary together. Information mostly grows, and spending time now and then stands still. */
const threeSided = (families, gain) =>
  fc
    .record({
      alpha: fc.constantFrom(0.025, 0.2),
      sides: fc.constantFrom(1, 1, 1, 2),
      rule: fc.constantFrom(...families.efficacy),
      harm: fc.option(fc.record({ alpha: fc.constantFrom(0.05, 0.3), rule: fc.constantFrom(...families.harm) }), {
        nil: undefined,
        freq: 2,
      }),
      futility: fc.record({
        beta: fc.constantFrom(0.05, 0.2, 0.45),
        rule: fc.constantFrom(...families.futility),
        binding: fc.boolean(),
      }),
      mean: fc.constantFrom(1, 2.5, 3.2, 5),
      bySize: fc.constantFrom(false, false, false, families.bySize),
      gains: fc.array(fc.tuple(gain, gain), { minLength: LOOKS, maxLength: LOOKS }),
    })
    .map(({ gains, mean, bySize, ...boundary }) => {
      const upTo = (look, place) => gains.slice(0, look).reduce((total, own) => total + own[place], 1);
      if (boundary.sides === 2 || boundary.futility.rule.threshold) boundary.futility.binding = false;
      if (boundary.sides === 2) boundary.harm = undefined;
      const steps = gains.map((_, index) => ({
        look: index + 1,
        final: index === LOOKS - 1,
        information: Math.max(1, upTo(index + 1, 0)),
        size: upTo(index + 1, 0) + 3 * (index + 1) ** 2,
        spendingTime: Math.max(1, upTo(index + 1, 1)) / Math.max(1, upTo(LOOKS, 1)),
        standardError: 1.2 / Math.sqrt(Math.max(1, upTo(index + 1, 0))),
        z: null,
      }));
      const betaDrift = mean / Math.sqrt(steps.at(-1).information);
      return { rules: { boundary, bySize, betaDrift, plannedLooks: LOOKS, law: independentIncrements }, steps };
    });

const anyDesign = threeSided(
  {
    efficacy: [...SPENDING, ...REJECTING, written('z', 3, null, 2.6, 2.4, 'rest')],
    harm: [...REJECTING, written('z', -2, null, -1, null, -1)],
    futility: [
      ...SPENDING,
      ...SPENDING,
      ...ODD,
      written('z', -0.5, null, 0.8, 1.6, null),
      written('effect', 0, 0.01, null, 0.1, null),
      { family: 'conditional-power', threshold: 0.1, under: 'trend' },
    ],
    bySize: true,
  },
  fc.oneof({ weight: 12, arbitrary: fc.integer({ min: 1, max: 60 }) }, fc.constantFrom(0, -1)),
);

test('with futility and harm, a z beside any boundary is put on its right side', () => {
  const place = fc.record({
    beside: fc.constantFrom('boundary', 'futilityBoundary', 'futilityBoundary', 'harmBoundary'),
    distance: fc.constantFrom(1e-6, 2.1e-4, 0.0055, 0.02, 0.08, 0.3),
    beyond: fc.constantFrom(false, false, false, true),
  });
  const stops = new Set();
  fc.assert(
    fc.property(anyDesign, fc.array(place, { minLength: LOOKS, maxLength: LOOKS }), ({ rules, steps }, places) => {
      const [stopping, history] = [new Stopping(rules), []];
      for (const [index, { beside, distance, beyond }] of places.entries()) {
        const [foreseen] = judgeAll(rules, history, [steps[index]]);
        const outward = beside === 'boundary' ? 1 : -1;
        const step = { ...steps[index], z: (foreseen[beside] ?? 1.2) + (beyond ? outward : -outward) * distance };
        history.push(...judgeAll(rules, history, [step]));
        expect(stopping.at(step)).toBe(stopOf(history[index]));
        stops.add(stopOf(history[index]));
      }
    }),
    { numRuns: 300 },
  );
  expect(stops).toEqual(new Set([null, 'efficacy', 'harm', 'futility', 'end']));
});

test('where boundaries take paths from each other, brackets hold and the rough laws are well within their margins', () => {
  const families = { efficacy: SPENDING, harm: SPENDING, futility: SPENDING, bySize: false };
  const worst = ROUGH_LAWS.map(() => 0);
  fc.assert(
    fc.property(threeSided(families, fc.integer({ min: 1, max: 500 })), ({ rules, steps }) => {
      const { sides, futility } = rules.boundary;
      fc.pre(sides === 1);
      const exact = judgeAll(rules, [], steps);
      const looks = [];
      for (const [index, now] of exact.entries()) {
        const [{ information }, earlier] = [now, exact.slice(0, index)];
        /** Undefined where a board would not use the rough laws. */
        function bracketOf(edgeOf, spent, mean, drainOf) {
          const [level, share] = [now[spent], now[spent] - (earlier.at(-1)?.[spent] ?? 0)];
          const drains = earlier.map((own) => ({ information: own.information, edge: drainOf(own) }));
          const least = leastBoundary(level, mean, information, drains);
          if (share < 1e-200 || share < LEAST_SHARE * normalTail(least - mean) || !(least > -Infinity))
            return undefined;
          expect(edgeOf(now)).toBeGreaterThan(least - 1e-6);
          const ceiling = index > 0 && { information: earlier.at(-1).information, most: edgeOf(earlier.at(-1)) };
          if (ceiling) expect(mostChance(edgeOf(now) - 1e-6, mean, information, ceiling)).toBeGreaterThan(share);
          return { least: least - 1e-6, most: mean + normalDeviate(share) + 1e-6, spends: { level } };
        }
        if (now.boundary === null || now.futilityBoundary === now.boundary) return;
        const up = bracketOf(
          (own) => own.boundary,
          'alphaSpent',
          0,
          (own) => (futility.binding ? own.futilityBoundary : -Infinity),
        );
        const mean = -rules.betaDrift * Math.sqrt(information);
        const down = now.final
          ? NEVER_CROSSED
          : bracketOf(
              (own) => -own.futilityBoundary,
              'betaSpent',
              mean,
              (own) => -own.boundary,
            );
        if (!up || !down) return;
        looks.push({ information, up, down });
        ROUGH_LAWS.forEach((rough, place) => {
          const found = roughBoundaries(rough, looks, {
            twoSided: false,
            binding: futility.binding,
            drift: rules.betaDrift,
          });
          const errors = [found.up - now.boundary, now.final ? 0 : found.down + now.futilityBoundary];
          worst[place] = Math.max(worst[place], ...errors.map(Math.abs));
        });
      }
    }),
    { numRuns: 300 },
  );
  ROUGH_LAWS.forEach(({ margin }, place) => {
    expect(worst[place]).toBeGreaterThan(0);
    expect(worst[place]).toBeLessThan(margin / 5);
  });
});
