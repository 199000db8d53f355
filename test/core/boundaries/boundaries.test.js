import fc from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { solveBoundary } from '../../../src/core/boundaries/law.ts';
import { independentIncrements } from '../../../src/core/boundaries/recursion.ts';
import { chiSquareLaw, chiSquareOf, correlatedLaw } from '../../../src/core/boundaries/simulated-laws.ts';
import { normalDeviate, normalTail } from '../../../src/core/numerics/distributions.ts';
import { computeBounds, parseDesign } from '../../../src/core/plan/design-file.ts';
import { expectFinite, expectNear } from '../../support/expect.js';
import { seeded } from '../../support/random.js';

const bounds = (design) =>
  computeBounds(
    parseDesign(
      JSON.stringify({ alpha: 0.025, sides: 1, rule: { family: 'obrien-fleming' }, ...design }),
      'design.json',
    ),
  );

/** The share of simulated Brownian paths for which the event holds, with four of its standard errors. */
function simulated(information, drift, event, paths = 100_000) {
  const random = seeded(7);
  let count = 0;
  for (let path = 0; path < paths; path++) {
    let score = 0;
    const z = information.map((now, look) => {
      const gained = now - (information[look - 1] ?? 0);
      return (score += drift * gained + Math.sqrt(gained) * random.normal()) / Math.sqrt(now);
    });
    count += Number(event(z));
  }
  return { share: count / paths, error: 4 * Math.sqrt((count * (1 - count / paths)) / paths ** 2) };
}

const rule = fc.oneof(
  fc.constantFrom('obrien-fleming', 'obrien-fleming-total', 'pocock').map((family) => ({ family })),
  fc.integer({ min: 1, max: 12 }).map((half) => ({ family: 'power', theta: half / 2 })),
  fc.integer({ min: -8, max: 4 }).map((gamma) => ({ family: 'hwang-shih-decani', gamma })),
  fc.constantFrom(2, 3).map((interim) => ({ family: 'haybittle-peto', interim })),
  fc.constant({ family: 'modified-haybittle-peto', epsilon: 0.4 }),
);
const steps = fc.array(fc.oneof(fc.integer({ min: 1, max: 100 }), fc.constantFrom(0.05, 0)), { maxLength: 6 });
const information = steps.map((gains) =>
  [...gains, 20].map((_, look, all) => all.slice(0, look + 1).reduce((a, b) => a + b)),
);

test('any rule spends exactly its alpha, never goes back, and does not depend on later looks', () => {
  const property = fc.property(rule, information, fc.constantFrom(1, 2), (own, looks, sides) => {
    const design = { rule: own, information: looks, sides, spendingTime: looks.map((value) => value / looks.at(-1)) };
    const result = bounds(design);
    expectFinite(result);
    expect(result.alphaSpent).toEqual(result.alphaSpent.toSorted((a, b) => a - b));
    // The quasi-Monte Carlo law shares no code with the recursion that solved the boundaries.
    const stages = result.looks
      .filter(({ boundary }) => boundary !== null)
      .map((look) => ({ ...look, upper: look.boundary, lower: sides === 2 ? -look.boundary : -Infinity }));
    const law = correlatedLaw((a, b) => Math.sqrt(looks[Math.min(a, b) - 1] / looks[Math.max(a, b) - 1]));
    expectNear(
      stages.reduce(
        (total, stage, index) => total + sides * law(stages.slice(0, index), stage, 0).chance(stage.upper),
        0,
      ),
      0.025,
      1e-4,
    );
    expect(bounds({ ...design, information: looks.with(-1, 2 * looks.at(-1)) }).boundaries.slice(0, -1)).toEqual(
      result.boundaries.slice(0, -1),
    );
  });
  fc.assert(property, { numRuns: 15 });
});

test('the stagewise p-value and interval, and the repeated p-value, agree with the decision', () => {
  const property = fc.property(
    fc.array(fc.integer({ min: -45, max: 45 }), { minLength: 3, maxLength: 3 }),
    (tenths) => {
      const design = { alpha: 0.05, sides: 2, information: [2, 5, 9], z: tenths.map((value) => value / 10) };
      const { looks, inference, repeatedPValues, absent } = bounds(design);
      expect(repeatedPValues.map((p) => p <= 0.05)).toEqual(looks.map(({ crossed }) => crossed));
      const first = looks.find(({ crossed }) => crossed);
      const reversed = looks.some(({ look, crossed, z }) => (crossed || look === 3) && z * first?.z < 0);
      expect([inference === null, absent.inference !== null]).toEqual([reversed, reversed]);
      if (reversed) return;
      const rejected = looks.some(({ crossed }) => crossed);
      expect([inference.pValue <= 0.05, inference.interval[0] > 0 || inference.interval[1] < 0]).toEqual([
        rejected,
        rejected,
      ]);
      expect(inference.look).toBe(looks.find(({ crossed }) => crossed)?.look ?? 3);
    },
  );
  fc.assert(property);
});

test('at a first look, inference is the fixed-sample answer', () => {
  const { inference } = bounds({ information: [4, 9], z: [12] });
  // 12 / √4 ± 1.959964 / √4, and R's pnorm(−12).
  expectNear(
    [inference.estimate, ...inference.interval, inference.pValue / 1.776482e-33],
    [6, 5.020018, 6.979982, 1],
    1e-6,
  );
});

test('a look without new information spends nothing, and its share carries forward', () => {
  const repeated = bounds({ information: [1, 1, 2, 3], spendingTime: [0.3, 0.5, 0.7, 1] });
  const [first, ...rest] = bounds({ information: [1, 2, 3], spendingTime: [0.3, 0.7, 1] }).boundaries;
  expect(repeated.boundaries).toEqual([first, null, ...rest]);
  expect(repeated.looks[1].reason).toContain('has not grown');
});

test('a test that overruns at an interim look spends the rest and closes', () => {
  const { boundaries, alphaSpent } = bounds({ information: [1, 2], spendingTime: [1.1, 1.3] });
  expect([boundaries[1], alphaSpent]).toEqual([null, [0.025, 0.025]]);
  expectNear(boundaries[0], 1.959964, 1e-6);
});

test("Lai and Su's rule (18) tests nothing below 11, ends at 55, and has about their 5% level", () => {
  const rule18 = { family: 'haybittle-peto', interim: 2.85, last: 2.05, leastInformation: 11, greatestInformation: 55 };
  const { boundaries, alphaSpent } = bounds({
    alpha: 0.05,
    sides: 2,
    rule: rule18,
    information: [5, 12, 19, 26, 33, 40, 47, 56, 60],
  });
  expect(boundaries).toEqual([null, ...Array(6).fill(2.85), 2.05, null]);
  expectNear(alphaSpent.at(-1), 0.05, 0.003);
});

test('a classical boundary at unequal looks reports the level that it attains', () => {
  const looks = [1, 10, 100];
  const { boundaries, alphaSpent } = bounds({ rule: { family: 'classical-pocock' }, information: looks });
  const { share, error } = simulated(looks, 0, (z) => z.some((value, look) => value >= boundaries[look]));
  expect(alphaSpent.at(-1)).toBeGreaterThan(0.029);
  expectNear(alphaSpent.at(-1), share, error);
});

test('modified Haybittle-Peto futility stops a share epsilon × beta of trials under the design effect', () => {
  const looks = [1, 2, 3, 4];
  const futility = { beta: 0.2, rule: { family: 'modified-haybittle-peto', epsilon: 0.5 } };
  const { futilityBoundaries } = bounds({ information: looks, effect: 1.4, futility });
  const { share, error } = simulated(looks, 1.4, (z) =>
    futilityBoundaries.some((boundary, look) => z[look] <= boundary),
  );
  expectNear(share, 0.1, error);
});

test('futility by conditional power lies where that power is the threshold', () => {
  const futility = { rule: { family: 'conditional-power', threshold: 0.2, under: 'trend' } };
  const { boundaries, futilityBoundaries } = bounds({ information: [1, 2], futility });
  // With one look left at twice the information, the trend's power is Φ(2z − b√2).
  expectNear(futilityBoundaries[0], (boundaries[1] * Math.SQRT2 - normalDeviate(0.2)) / 2);
});

test('binding futility that leaves too little to spend gives no boundary, never a negative one', () => {
  const futility = { beta: 0.1, binding: true, rule: { family: 'modified-haybittle-peto', epsilon: 0.3 } };
  const { looks } = bounds({ effect: 1, information: [30, 60, 90], z: [3.5, -1], futility });
  expect(looks[1]).toMatchObject({ boundary: null, crossed: false });
});

test('the chi-square law of one parameter is the two-sided normal law, even far out', () => {
  const law = chiSquareLaw((look) => [[look]]);
  for (const share of [0.01, 1e-12]) {
    const upper = normalDeviate(share / 2);
    const earlier = [1, 2].map((look) => ({ look, information: look, lower: -upper, upper }));
    const [own, exact] = [law, independentIncrements].map((each) =>
      solveBoundary(each(earlier, { look: 3, information: 3 }, 0), share / 2),
    );
    expectNear(own - exact, 0, 1e-3);
  }
});

test('chi-square boundaries of three parameters spend their shares, with information that grows unevenly', () => {
  // Each look adds independent normal steps along these directions, so its information is the sum of their outer products.
  const directions = [
    [
      [2, 0, 0],
      [1, 1, 0],
      [0, 1, 1],
    ],
    [
      [0, 3, 0],
      [1, 0, 1],
    ],
    [
      [0, 0, 2],
      [1, -1, 0],
      [1, 1, 1],
    ],
  ];
  const matrixAt = (look) =>
    [0, 1, 2].map((i) =>
      [0, 1, 2].map((j) =>
        directions
          .slice(0, look)
          .flat()
          .reduce((total, own) => total + own[i] * own[j], 0),
      ),
    );
  const stages = [];
  for (const look of [1, 2, 3])
    stages.push({
      look,
      information: look,
      lower: -Infinity,
      upper: solveBoundary(chiSquareLaw(matrixAt)(stages, { look, information: look }, 0), 0.01),
    });
  const limits = stages.map(({ upper }) => chiSquareOf(upper, 3));
  const inverses = [1, 2, 3].map((look) => inverse(new Matrix(matrixAt(look))).to2DArray());
  const [random, firstCrossings, paths] = [seeded(3), [0, 0, 0], 200_000];
  for (let path = 0; path < paths; path++) {
    const score = [0, 0, 0];
    const look = directions.findIndex((own, index) => {
      for (const [direction, step] of own.map((each) => [each, random.normal()]))
        direction.forEach((size, i) => (score[i] += size * step));
      return (
        inverses[index].reduce(
          (total, row, i) => total + score[i] * (row[0] * score[0] + row[1] * score[1] + row[2] * score[2]),
          0,
        ) > limits[index]
      );
    });
    if (look >= 0) firstCrossings[look] += 1 / paths;
  }
  expectNear(firstCrossings, [0.02, 0.02, 0.02], 4 * Math.sqrt(0.02 / paths));
  expectNear(2 * normalTail(stages[0].upper), 0.02);
});

test.each([
  [{ information: [1, 2], z: [1, 2, 3] }, 'z: has more values'],
  [{ information: [1, -2] }, 'information[1]: must be at least 0'],
  [
    { information: [1, 2], sides: 2, harm: { alpha: 0.1, rule: { family: 'pocock' } } },
    'harm: is for a one-sided test',
  ],
  [{ information: [1, 2], futility: { rule: { family: 'pocock' } } }, 'futility.beta: is required'],
])('refuses %j', (design, message) => {
  expect(() => bounds(design)).toThrow(message);
});
