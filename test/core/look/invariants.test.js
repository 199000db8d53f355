// Random plans, data and choices between looks, against what must hold whatever they are.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyseLook } from '../../../src/core/look/analyse.ts';
import { ruleWithoutRoom } from '../../../src/core/plan/extra-looks.ts';
import { directionOf, measureOf, nullValueOf } from '../../../src/core/plan/statistics.ts';
import { testSentence } from '../../../src/core/present/meeting/test-sentences.ts';
import { testBlocks, testHistory } from '../../../src/core/present/meeting/tests.ts';
import { inline } from '../../support/compute.js';
import { ENDPOINTS, parsed, smallPlan, snapshotOf } from '../../support/plans.js';
import { seeded } from '../../support/random.js';
import { day, tableOf } from '../../support/tables.js';
import { afterWave, measured } from '../../support/waves.js';

const LOOKS = 3;
const ANALYSES = [
  { endpoint: 'risk', statistic: { kind: 'proportions', visit: 0 }, effect: -0.1 },
  { endpoint: 'score', statistic: { kind: 'means', visit: 0 }, effect: -0.4 },
  { endpoint: 'score', statistic: { kind: 'means', visit: 0, margin: 0.3 }, effect: -0.1 },
  { endpoint: 'score', statistic: { kind: 'mann-whitney', visit: 0 }, effect: -0.1 },
  { endpoint: 'death', statistic: { kind: 'rank' }, effect: -0.5 },
  { endpoint: 'death', statistic: { kind: 'cox-score', variance: 'robust' }, effect: -0.5 },
];
const BY_TIME = [{ family: 'obrien-fleming' }, { family: 'pocock' }, { family: 'power', theta: 2 }];
const RULES = [
  ...BY_TIME,
  { family: 'per-look', values: [0, 0.005, 0.02] },
  { family: 'haybittle-peto' },
  { family: 'classical-obrien-fleming' },
];
const FUTILITY = [
  { beta: 0.1, rule: { family: 'pocock' } },
  { beta: 0.1, rule: { family: 'obrien-fleming' }, binding: true },
  { rule: { family: 'conditional-power', threshold: 0.2, under: 'trend' } },
];

const maybe = (...values) => fc.constantFrom(undefined, ...values);
const wave = fc.record({
  size: fc.constantFrom(0, 12, 40, 80),
  effect: fc.constantFrom(-1.2, -0.4, 0, 0, 0.4, 1.2),
  scale: fc.constantFrom(0.2, 1, 1, 4),
  amended: fc.constantFrom(
    {},
    {},
    {},
    {},
    {},
    { planned: 200 },
    { harm: BY_TIME[1] },
    ...BY_TIME.map((rule) => ({ rule })),
  ),
});
const trials = fc.record({
  seed: fc.nat(),
  analysis: fc.constantFrom(...ANALYSES),
  rule: fc.constantFrom(...RULES),
  sides: fc.constantFrom(1, 1, 2),
  harm: maybe(...BY_TIME),
  futility: maybe(...FUTILITY),
  afterOverrule: fc.constantFrom('keep', 'retrieve'),
  ratio: fc.constantFrom(1, 3),
  planned: fc.constantFrom(150, 300, 600),
  scale: fc.constantFrom('subjects', 'subjects', 'calendar', 'information'),
  waves: fc.array(wave, { minLength: 2, maxLength: 4 }),
});

function subjectsOf({ seed, waves, ratio }) {
  const random = seeded(seed);
  const records = waves.flatMap(({ size, effect, scale }, place) =>
    Array.from({ length: place === 0 ? size + 24 : size }, (_, index) => {
      const treated = index % (ratio + 1) > 0;
      const risk = 0.1 * scale * Math.exp(treated ? effect : 0);
      const time = (15 * random.exponential()) / risk / 10;
      return {
        id: `S${place}-${index}`,
        arm: treated ? 'T' : 'C',
        entry: day(100 * place),
        visit: 0,
        risk: Number(random.uniform() < risk),
        score: scale * random.normal() + (treated ? effect : 0),
        time: Math.min(time, 30),
        event: Number(time < 30),
      };
    }),
  );
  return tableOf('subjects', records);
}

function planOf({ analysis, sides, harm, futility, afterOverrule, planned, scale, rule }) {
  const { effect, ...own } = analysis;
  const boundary = {
    alpha: 0.025,
    sides,
    rule,
    afterOverrule,
    spendingTime: scale === 'calendar' ? { scale, start: day(0), end: day(planned) } : { scale, planned },
    harm: harm && sides === 1 ? { alpha: 0.05, rule: harm } : undefined,
    futility: futility && { ...futility, binding: Boolean(futility.binding) && sides === 1 },
  };
  const information = [1, 2, 3].map((look) => (look * 3.5) / (effect - (own.statistic.margin ?? 0)) ** 2);
  return parsed(
    smallPlan({
      plannedLooks: LOOKS,
      endpoints: { risk: measured('risk', 'lower'), score: measured('score', 'lower'), death: ENDPOINTS.death },
      tests: [{ id: 'test', ...own, boundary, design: { effect, power: 0.9, information } }],
    }),
  );
}

/** The board goes on past everything, and the last wave's look is final. */
async function run(trial) {
  const [table, earlier] = [subjectsOf(trial), []];
  let keys = trial;
  for (const [index, { amended }] of trial.waves.entries()) {
    if (index > 0) keys = { ...keys, ...amended, harm: trial.harm && (amended.harm ?? keys.harm) };
    const plan = planOf(keys);
    const final = index === trial.waves.length - 1 || ruleWithoutRoom(plan, index + 1) !== undefined;
    const snapshot = snapshotOf(plan, [table], afterWave(index + 1));
    const result = await analyseLook({ plan, snapshot, final, declarations: [], earlier }, inline);
    earlier.push({ plan, snapshot, result });
    if (final) break;
  }
  return earlier.map(({ plan, result }, index) => ({
    plan,
    planned: plan.tests[0],
    now: result.tests[0],
    results: earlier.slice(0, index + 1).map((own) => own.result),
    before: earlier.slice(0, index).map((own) => own.result.tests[0]),
  }));
}

function expectEveryBoundary({ planned, now, before }) {
  const { harm, futility, rule } = planned.boundary;
  // So early, O'Brien-Fleming spending is below the smallest number.
  if (now.z === null || now.spendingTime < 0.01) return;
  if (harm) expect(now.harmBoundary).not.toBeNull();
  if (futility && !now.final && !now.closed && now.spendingTime < 1 && now.alphaSpent < 0.025)
    expect(now.futilityBoundary).not.toBeNull();
  const isNew = now.subjects > (before.at(-1)?.subjects ?? 0) && now.size > (before.at(-1)?.size ?? 0);
  if (!isNew || now.boundary !== null) return;
  // The only excuse is that its rule has nothing left to spend.
  expect(now.reason).toMatch(/no alpha to spend|alpha was spent|closed at an earlier|too few outcomes/);
  if (BY_TIME.some(({ family }) => family === rule.family) && !now.closed)
    expect(now.alphaSpent > 0.025 * (1 - 1e-6) || now.alphaSpent < 1e-100).toBe(true);
}

/** The chance of crossing under no effect, by simulating the law that the result names. It shares no code with the product. */
function simulatedLevel({ planned, now, before }) {
  const { sides, futility, afterOverrule } = planned.boundary;
  const start = afterOverrule === 'retrieve' ? before.findLastIndex(({ crossed }) => crossed) + 1 : 0;
  const looks = [...before, now].slice(start).filter(({ z }) => z !== null);
  const clock = looks.map((look) => (now.correlatedBy === 'size' ? look.size : look.information));
  const random = seeded(1);
  let crossings = 0;
  for (let path = 0; path < PATHS; path++) {
    let score = 0;
    for (const [index, { boundary, futilityBoundary }] of looks.entries()) {
      score += Math.sqrt(Math.max(0, clock[index] - (clock[index - 1] ?? 0))) * random.normal();
      const z = score / Math.sqrt(clock[index]);
      const crossed = (sides === 2 ? Math.abs(z) : z) >= (boundary ?? Infinity);
      crossings += Number(crossed);
      if (crossed || (futility?.binding && z <= (futilityBoundary ?? -Infinity))) break;
    }
  }
  return crossings / PATHS;
}
const PATHS = 40_000;

function expectLevelHeld(look) {
  const { now, before } = look;
  if (before.some(({ level }) => level.reasons.some((reason) => !reason.includes('attain'))))
    expect(now.level.held).toBe(false);
  if (!now.level.held) return expect(now.level.reasons).not.toEqual([]);
  expect(now.alphaSpent).toBeLessThanOrEqual(0.025 * (1 + 1e-6));
  // Four standard errors of the simulation.
  if (now.final) expect(simulatedLevel(look)).toBeLessThan(0.025 + 4 * Math.sqrt(0.025 / PATHS));
}

function expectAgreement({ plan, planned, now, results }) {
  const { crossed, repeatedInterval, repeatedPValue, inference, absent } = now;
  const sentence = testSentence(plan, planned, testHistory('test', results));
  const report = JSON.stringify(testBlocks(plan, planned, results, true));
  expect(report).not.toMatch(/NaN|undefined/);
  expect(sentence.includes('The boundary is crossed')).toBe(crossed);
  expect(/harm boundary \([^)]*\) is crossed/.test(sentence)).toBe(now.harmCrossed);
  expect(sentence.includes('not guaranteed')).toBe(!now.level.held);
  if (repeatedPValue === null) expect(absent.repeatedPValue).toBeTruthy();
  else expect(repeatedPValue <= 0.025).toBe(crossed);
  const [least, most] = measureOf(planned).range ?? [-Infinity, Infinity];
  for (const limit of [...repeatedInterval, ...now.naiveInterval, ...(inference?.interval ?? [])])
    expect(limit === null || (limit >= least && limit <= most)).toBe(true);
  if (repeatedInterval.includes(null)) expect(absent.repeatedInterval).toBeTruthy();
  else {
    const direction = directionOf(planned.statistic, plan.endpoints[planned.endpoint].better);
    const [low, high] = repeatedInterval
      .map((limit) => direction * (limit - nullValueOf(planned.statistic)))
      .sort((a, b) => a - b);
    const shown = low > 0 ? 1 : high < 0 ? -1 : 0;
    if (shown !== (crossed ? Math.sign(now.z) : 0) && !now.harmCrossed)
      expect(sentence).toContain('The repeated interval');
  }
  if (!inference) return expect(absent.inference).toBeTruthy();
  const rejected = results[inference.look - 1].tests[0].crossed;
  if (inference.pValue <= 0.025 !== rejected) expect(report).toContain('The stagewise p-value is');
  if (inference.look < now.look) expect(report).toContain(`those of look ${inference.look}`);
}

test('every look has its boundaries, holds the level that it claims, and agrees with itself', async () => {
  const reached = new Set();
  const property = fc.asyncProperty(trials, async (trial) => {
    for (const look of await run(trial)) {
      expectEveryBoundary(look);
      expectLevelHeld(look);
      expectAgreement(look);
      const { correlatedBy, level, crossed, harmCrossed, futilityCrossed, cautions, inference } = look.now;
      const states = {
        fell: correlatedBy === 'size',
        lost: !level.held,
        crossed,
        harmCrossed,
        futilityCrossed,
        cautioned: cautions.length > 0,
        reversed: !inference,
      };
      for (const [state, is] of Object.entries(states)) if (is) reached.add(state);
    }
  });
  await fc.assert(property, { numRuns: 150 });
  expect(reached.size).toBe(7);
});
