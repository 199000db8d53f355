import fc from 'fast-check';
import { expect, test } from 'vitest';
import { judgeAll } from '../../../src/core/boundaries/monitor.ts';
import { informationPerCase, splitAt } from '../../../src/core/boundaries/split.ts';
import { Stopping } from '../../../src/core/boundaries/stopping.ts';
import { analyseLook } from '../../../src/core/look/analyse.ts';
import { indices, sum } from '../../../src/core/numerics/arrays.ts';
import { parseDesign } from '../../../src/core/plan/design-file.ts';
import { splitBounds, stepsAtCases } from '../../../src/core/plan/planned-cases.ts';
import { testBlocks } from '../../../src/core/present/meeting/tests.ts';
import { previewPlan } from '../../../src/core/present/plan/preview.ts';
import { characteristicsOf } from '../../../src/core/simulation/characteristics.ts';
import { parseScenario } from '../../../src/core/simulation/scenario-problems.ts';
import { inline } from '../../support/compute.js';
import { expectFinite, expectNear } from '../../support/expect.js';
import { parsed, smallPlan, snapshotOf, subjectsTable } from '../../support/plans.js';

const MARGIN = Math.log(0.7);
const POCOCK = { family: 'pocock' };
const BNT = { family: 'posterior', prior: [0.700102, 1], thresholds: [0.995, 0.995, 0.995, 0.995, 0.986] };
const BNT_CASES = [32, 62, 92, 120, 164];

const choose = (n, k) => (k < 0 || k > n ? 0 : indices(k).reduce((all, i) => (all * (n - i)) / (i + 1), 1));
const binomial = (k, n, p) => (k < 0 || k > n ? 0 : choose(n, k) * p ** k * (1 - p) ** (n - k));
const atMost = (k, n, p) => sum(indices(Math.max(0, k + 1)).map((own) => binomial(own, n, p)));

/** Every course of the counts at these totals, with its chance. */
const coursesOf = (totals, p) =>
  totals.reduce(
    (courses, total, look) => {
      const added = total - (totals[look - 1] ?? 0);
      return courses.flatMap(({ counts, chance }) =>
        indices(added + 1).map((k) => ({
          counts: [...counts, (counts.at(-1) ?? 0) + k],
          chance: chance * binomial(k, added, p),
        })),
      );
    },
    [{ counts: [], chance: 1 }],
  );
const chanceOf = (courses, holds) => sum(courses.filter(({ counts }) => holds(counts)).map(({ chance }) => chance));

const planOf = (boundary, { statistic, ...keys } = {}, plannedLooks = 2) =>
  smallPlan({
    plannedLooks,
    tests: [
      {
        id: 'split',
        endpoint: 'death',
        statistic: { kind: 'case-split', ...statistic },
        boundary: { alpha: 0.025, sides: 1, rule: POCOCK, spendingTime: { scale: 'events', planned: 40 }, ...boundary },
        ...keys,
      },
    ],
  });

/** A look is [cases on T, cases on C], among the first of 60 subjects an arm unless it says how many to skip. */
async function looksOf(json, splits, { final = json.plannedLooks, controlTime = 100 } = {}) {
  const [plan, earlier] = [parsed(json), []];
  for (const [treated, control, skipped = 0] of splits) {
    const rows = indices(60).flatMap((i) => [
      ['T', 100, Number(i < treated), { site: 'ab'[i % 2] }],
      ['C', controlTime, Number(i >= skipped && i < control + skipped), { site: 'ab'[i % 2] }],
    ]);
    const snapshot = snapshotOf(plan, [subjectsTable(rows)]);
    const input = { plan, snapshot, final: earlier.length + 1 === final, declarations: [], earlier };
    earlier.push({ snapshot, result: await analyseLook(input, inline) });
  }
  const results = earlier.map(({ result }) => result);
  const report = JSON.stringify([true, false].map((ended) => testBlocks(plan, plan.tests[0], results, ended)));
  expectFinite(results);
  expect(report).not.toMatch(/NaN|undefined|Infinity/);
  return { looks: results.map(({ tests }) => tests[0]), report };
}

test("the boundaries of gsDesign's vaccine vignette", () => {
  const rule = { family: 'hwang-shih-decani', gamma: -3 };
  const looks = splitBounds(splitAt(3, MARGIN), { alpha: 0.025, rule }, [31, 48, 68]);
  expect(looks.map(({ cases }) => cases.boundary)).toEqual([13, 24, 37]);
  expectNear(
    looks.map(({ alphaSpent }) => alphaSpent),
    [0.002703, 0.009177, 0.018982],
    5e-7,
  );
});

test("the BNT162b2 protocol's boundaries show before the lock, with a warning if they attain more than alpha", () => {
  const preview = (alpha, cases) =>
    previewPlan(
      planOf({ alpha, rule: { ...BNT, cases }, spendingTime: undefined }, { statistic: { margin: MARGIN } }, 5),
    );
  const { charts, warnings } = preview(0.025, BNT_CASES);
  expect(JSON.stringify(charts)).toContain('6 of 32, 15 of 62, 25 of 92, 35 of 120 and 53 of 164');
  expect(warnings).toEqual([]);
  expect(preview(0.02, BNT_CASES).warnings).toMatchObject([{ key: 'tests[0].boundary.rule.thresholds' }]);
  expect(preview(0.025).warnings).toMatchObject([{ key: 'tests[0].boundary.rule.cases' }]);
});

test('by enumeration, each boundary spends what it says, one more case would overspend, and a simulated trial stops there', () => {
  const added = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 3, maxLength: 3 });
  const property = fc.property(added, fc.constantFrom(0.5, 1, 3), fc.boolean(), (steps, allocation, binding) => {
    const totals = steps.map((_, look) => sum(steps.slice(0, look + 1)));
    const split = splitAt(allocation, MARGIN);
    const boundary = {
      ...{ alpha: 0.1, sides: 1, rule: POCOCK, afterOverrule: 'keep' },
      harm: { alpha: 0.15, rule: POCOCK },
      futility: { beta: 0.2, rule: POCOCK, binding },
    };
    const foreseen = stepsAtCases(split, totals);
    const rules = { boundary, plannedLooks: 3, split, design: { steps: foreseen, drift: 1 } };
    const looks = judgeAll(rules, [], foreseen);
    const cases = looks.map((look) => look.cases);
    const odds = (ratio) => (allocation * ratio) / (1 + allocation * ratio);
    const [atNull, even, designed] = [0.7, 1, 0.7 / Math.E].map((ratio) => coursesOf(totals, odds(ratio)));
    const isFutile = (count, k) => count >= (cases[k].futility ?? Infinity);
    looks.forEach(({ alphaSpent, harmAlphaSpent, betaSpent, spendingTime }, now) => {
      const crosses = (extra) => (counts) => {
        const isLow = (count, k) => count <= (cases[k].boundary ?? -1) + (k === now ? extra : 0);
        const stop = counts.findIndex((count, k) => isLow(count, k) || (binding && isFutile(count, k)));
        return stop >= 0 && stop <= now && isLow(counts[stop], stop);
      };
      const fails = (counts) => {
        const stop = counts.findIndex((count, k) => count <= (cases[k].boundary ?? -1) || isFutile(count, k));
        return stop >= 0 && stop <= now && isFutile(counts[stop], stop);
      };
      const harms = (counts) => counts.some((count, k) => k <= now && count >= (cases[k].harm ?? Infinity));
      const share = Math.log1p((Math.E - 1) * spendingTime);
      expectNear(
        [alphaSpent, harmAlphaSpent, betaSpent],
        [chanceOf(atNull, crosses(0)), chanceOf(even, harms), chanceOf(designed, fails)],
        1e-12,
      );
      expect(Math.max(alphaSpent / 0.1, harmAlphaSpent / 0.15, betaSpent / 0.2)).toBeLessThanOrEqual(share + 1e-9);
      if (!binding) expect(chanceOf(atNull, crosses(1))).toBeGreaterThan(0.1 * share);
    });
    const plain = { ...rules, boundary: { ...boundary, harm: undefined, futility: undefined } };
    const stopsForBenefit = (counts) => {
      const stopping = new Stopping(plain);
      return foreseen.some(
        (step, k) => stopping.at({ ...step, z: 1, cases: { treatment: counts[k], total: totals[k] } }) === 'efficacy',
      );
    };
    expectNear(chanceOf(atNull, stopsForBenefit), judgeAll(plain, [], foreseen)[2].alphaSpent, 1e-12);
  });
  fc.assert(property, { numRuns: 25 });
});

const DESIGN = { effect: Math.log(1 / 3), power: 0.9, information: [5, 10] };

test('conditional power is the binomial chance of staying within the last boundary', async () => {
  const futility = { rule: { family: 'conditional-power', threshold: 0.2 } };
  const { looks, report } = await looksOf(planOf({ futility }, { design: DESIGN }), [[7, 13]]);
  const [{ projected, conditionalPower: power, cases }] = looks;
  const { boundary, total } = projected[0].cases;
  expect(total).toBe(40);
  const under = (p, count = 7) => atMost(boundary - count, 20, p);
  expectNear([power.design, power.trend, power.null], [under(0.25), under(0.35), under(0.5)], 1e-12);
  // The beta-binomial law, from Jeffreys' prior.
  const rising = (from, n) => indices(n).reduce((all, i) => all * (from + i), 1);
  const predicted = (k) => (choose(20, k) * rising(7.5, k) * rising(13.5, 20 - k)) / rising(21, 20);
  expectNear(power.predictive, sum(indices(boundary - 6).map(predicted)), 1e-12);
  expect(cases.futility).toBe(indices(21).find((count) => under(0.25, count) <= 0.2));
  expect(report).toContain('to 40 cases');
});

test('after stopping, the p-value and limits are those of the exact stagewise ordering', async () => {
  const { looks } = await looksOf(planOf(), [
    [7, 13],
    [11, 29],
  ]);
  const { pValue, interval, estimate } = looks[1].inference;
  const asGood = (ratio, most) =>
    chanceOf(coursesOf([20, 40], ratio / (1 + ratio)), ([a, b]) => a <= looks[0].cases.boundary || b <= most);
  expectNear(pValue, asGood(1, 11), 1e-12);
  expectNear([asGood(Math.exp(interval[0]), 10), asGood(Math.exp(interval[1]), 11)], [0.975, 0.025], 1e-7);
  expectNear(asGood(Math.exp(estimate), 10) + asGood(Math.exp(estimate), 11), 1, 1e-7);
  expect(looks[1].absent.repeatedPValue).toMatch(/whole numbers/);
});

test('withdrawn cases leave the true level within the recorded one', async () => {
  const { looks } = await looksOf(planOf(), [
    [7, 13],
    [12, 28, 3],
  ]);
  const [first, last] = looks.map(({ cases }) => cases.boundary);
  expect(looks[1].withdrawn).toEqual([3]);
  // 17 cases are in both looks, 3 in the first alone and 23 in the second alone.
  const passes = (kept) => (1 - atMost(first - kept, 3, 0.5)) * (1 - atMost(last - kept, 23, 0.5));
  const level = 1 - sum(indices(18).map((kept) => binomial(kept, 17, 0.5) * passes(kept)));
  expect(level).toBeLessThanOrEqual(looks[1].alphaSpent);
  expect(looks[1].alphaSpent).toBeLessThanOrEqual(0.025);
  expect(looks[1].absent.inference).toMatch(/withdrawn/);
});

test('a retrieved crossing hands its alpha back, an extra look spends by its cases, and an early end spends the rest', async () => {
  const retrieved = await looksOf(planOf({ afterOverrule: 'retrieve' }), [
    [2, 18],
    [13, 27],
  ]);
  // R: qbinom(0.025, 40, 0.5) is 14, the first count beyond the level.
  expect(retrieved.looks[1]).toMatchObject({ crossed: true, cases: { boundary: 13 } });
  expectNear(retrieved.looks[1].alphaSpent, atMost(13, 40, 0.5), 1e-12);
  const { looks } = await looksOf(
    planOf(),
    [
      [0, 0],
      [4, 6],
      [4, 6],
      [8, 17],
    ],
    { final: 4 },
  );
  expect(looks.map(({ cases }) => cases.boundary)).toEqual([null, 0, 0, 7]);
  expect(looks[2].alphaSpent).toBe(0.5 ** 10);
  expect(looks[3].level).toMatchObject({ held: false, asLocked: { crossed: false } });
});

test('every case in one arm gives a decision and a one-sided interval', async () => {
  const plan = planOf({ harm: { alpha: 0.05, rule: POCOCK } }, { subgroups: ['site'] });
  const [good, bad] = [await looksOf(plan, [[0, 12]]), await looksOf(plan, [[12, 0]])];
  expect(good.looks[0]).toMatchObject({ crossed: true, estimate: null });
  // Clopper and Pearson's limit for none of n is 1 − tail^(1 / n).
  expect(good.looks[0].naiveInterval[0]).toBeNull();
  expectNear(good.looks[0].naiveInterval[1], Math.log(0.025 ** (-1 / 12) - 1));
  expectNear(good.looks[0].inference.interval[1], Math.log(0.025 ** (-1 / 12) - 1));
  expectNear(good.looks[0].subgroups[0].interval[1], Math.log(0.025 ** (-1 / 6) - 1));
  expect(good.report).toMatch(/The vaccine efficacy is 100.0% \(repeated interval [\d.]+% to 100.0%\)/);
  expect(bad.looks[0]).toMatchObject({ harmCrossed: true, nominalPValue: 1, inference: { estimate: null } });
  expect(bad.looks[0].inference.interval[1]).toBeNull();
});

test('the report gives efficacy, the margin and the split, and cautions against unequal times at risk', async () => {
  const plan = planOf({}, { statistic: { margin: MARGIN } });
  const { looks, report } = await looksOf(plan, [[4, 16]]);
  expect(report).toMatch(/Of 20 cases, 4 are on T; the boundary is 3 or fewer.*is 75.0%.*against a margin of 30.0%/);
  expect(looks[0].cautions).toEqual([]);
  expectNear(looks[0].picture.arms[0].value, 4000 / (6000 / 365.25));
  expect((await looksOf(plan, [[4, 16]], { controlTime: 125 })).looks[0].cautions[0]).toMatch(
    /0.8 to 1.*benefit too easy/,
  );
});

test("a posterior rule's whole level is foreseen at each look, with a caution above alpha", async () => {
  const rule = { family: 'posterior', prior: [1, 1], thresholds: [0.97, 0.97], cases: [20, 40] };
  const [look] = (await looksOf(planOf({ rule, spendingTime: undefined }), [[8, 10]])).looks;
  const most = [look.cases.boundary, look.projected[0].cases.boundary];
  expect(look.wholeLevel.cases).toEqual([18, 40]);
  const crosses = (counts) => counts.some((count, k) => count <= most[k]);
  expectNear(look.wholeLevel.level, chanceOf(coursesOf([18, 40], 0.5), crosses), 1e-12);
  expect(look.cautions.join()).toMatch(/whole false-positive rate .* above the planned 0.025/);
  expectNear(look.information, 18 * informationPerCase(splitAt(1, 0)));
});

test('what has no exact form is refused by its key', () => {
  const posterior = { ...BNT, thresholds: [0.99, 0.98] };
  const refused = (...parts) => previewPlan(planOf(...parts)).problems.map(({ key }) => key.replace('tests[0].', ''));
  expect(refused({ sides: 2 })).toEqual(['boundary.sides']);
  expect(refused({ rule: { family: 'haybittle-peto' } })).toEqual(['boundary.rule.family']);
  expect(refused({ harm: { alpha: 0.05, rule: posterior } })).toEqual(['boundary.harm.rule.family']);
  expect(refused({ rule: posterior, afterOverrule: 'retrieve' })).toEqual(['boundary.afterOverrule']);
  expect(refused({ rule: posterior }, { statistic: { kind: 'rank' } })).toEqual(['boundary.rule.family']);
  expect(refused({}, { statistic: { margin: 30 } })).toEqual(['statistic.margin']);
  const futility = { beta: 0.1, rule: { family: 'modified-haybittle-peto', epsilon: 0.3 } };
  expect(refused({ futility }, { design: DESIGN })).toEqual(['boundary.futility.rule.family']);
  const design = JSON.stringify({ alpha: 0.025, sides: 1, rule: posterior, information: [1, 2] });
  expect(() => parseDesign(design, 'design.json')).toThrow(/rule.family.*case split/);
});

test("simulated trials have the exact power of the vignette's boundaries", async () => {
  const scenario = {
    ...{ subjects: 1200, allocation: 3, accrual: [{ duration: 6, weight: 1 }], trials: 500, seed: 1 },
    hazard: [{ from: 0, rate: 0.005 }],
    hazardRatio: [{ from: 0, value: 0.4 }],
    looks: { events: [31, 48, 68] },
    statistic: { kind: 'case-split', allocation: 3, margin: MARGIN },
    boundary: {
      ...{ alpha: 0.025, sides: 1, rule: { family: 'hwang-shih-decani', gamma: -3 } },
      spendingTime: { scale: 'events', planned: 68 },
    },
  };
  const { rejection } = await characteristicsOf(
    parseScenario(JSON.stringify(scenario), 'scenario.json'),
    inline,
    () => {},
  );
  const power = chanceOf(coursesOf([31, 48, 68], 1.2 / 2.2), ([a, b, c]) => a <= 13 || b <= 24 || c <= 37);
  expectNear(rejection.value, power, 4 * rejection.error);
});
