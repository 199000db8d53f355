// Random actions on plans with typed boundaries, own looks, a graph, a guideline and resizing.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { independentIncrements } from '../../../src/core/boundaries/recursion.ts';
import { passphrase } from '../../support/desk.js';
import { day } from '../../support/tables.js';
import { doseTest, GRAPH, threeArmFiles, threeArmTrial } from '../../support/three-arms.js';

const typed = { rule: { family: 'typed', scale: 'p', values: [0.001, 0.004, 'rest'] } };
const resize = { look: 1, zone: [0.1, 0.9], power: 0.9, atMost: 1.5 };
const PLANS = {
  'typed boundaries and a guideline': {
    tests: [doseTest('Low', typed), doseTest('High', typed)],
    stopWhen: { all: ['dose1', 'dose2'] },
  },
  'own looks': { tests: [doseTest('Low', {}, { looks: [1, 2] }), doseTest('High', {}, { looks: [2, 3] })] },
  'a graph': GRAPH,
  'a graph with own looks and a guideline': {
    tests: [{ ...GRAPH.tests[0], looks: [1, 3] }, GRAPH.tests[1]],
    graph: { ...GRAPH.graph, lookBack: false },
    stopWhen: { any: ['dose2'] },
  },
  resizing: { plannedLooks: 2, tests: [doseTest('Low'), doseTest('High', {}, { resize })] },
};

const ACTIONS = ['look', 'look', 'look', 'look', 'final', 'review', 'correct', 'overrun', 'overrun'];
const step = fc.record({
  what: fc.constantFrom(...ACTIONS),
  answer: fc.constantFrom('continue', 'continue', 'continue', 'Low', 'High', 'stop-futility', 'nothing'),
  days: fc.integer({ min: -20, max: 220 }),
});

/** Whatever is still going is stopped, and overruns. */
const ENDING = [
  { what: 'review', answer: 'stop-futility', days: 10 },
  { what: 'overrun', answer: 'continue', days: 30 },
  { what: 'correct', answer: 'nothing', days: 0 },
];

/** The chance under the null hypothesis of reaching any of a test's boundaries. */
function attainedBy(looks) {
  const { boundaries = looks.map(({ boundary }) => boundary), correlatedBy, resize: resized } = looks.at(-1);
  // The weighted statistic of a resized test has the correlation √t, whatever size was reached.
  const scaleOf = (own) => (resized ? (own.look === 1 ? own.spendingTime : 1) : own[correlatedBy]);
  const stages = looks.flatMap((own, index) =>
    boundaries[index] === null
      ? []
      : { look: own.look, information: scaleOf(own), lower: -Infinity, upper: boundaries[index] },
  );
  return stages.reduce(
    (level, stage, index) => level + independentIncrements(stages.slice(0, index), stage, 0).chance(stage.upper),
    0,
  );
}

function expectSound({ tests, graph, stopWhen, plannedLooks = 3 }, results, dropped) {
  const [now, before] = [results.at(-1), results.at(-2)];
  for (const [index, own] of now.tests.entries()) {
    const [planned, last] = [tests[index], before?.tests[index]];
    const alpha = own.alpha ?? planned.boundary.alpha;
    expect(Math.max(own.alphaSpent, attainedBy(results.map((result) => result.tests[index])))).toBeLessThan(
      alpha + 1e-7,
    );
    if (last?.rejected) expect(own).toMatchObject({ rejected: true, rejectedAt: last.rejectedAt, alpha: last.alpha });
    if (graph && last) expect(own.alpha).toBeGreaterThanOrEqual(last.alpha);
    // An extra look is none of a test's own.
    const notItsOwn = planned.looks && !now.final && (now.look >= plannedLooks || !planned.looks.includes(now.look));
    if (now.overrun || dropped.includes(planned.treatment) || notItsOwn) {
      expect(own).toMatchObject({ idle: expect.any(String), boundary: null, crossed: false });
      if (!graph) expect(own.alphaSpent).toBe(last?.alphaSpent ?? 0);
    }
    if (now.overrun && last)
      expect([own.rejected, own.alpha, own.level.held]).toEqual([last.rejected, last.alpha, last.level.held]);
  }
  if (graph) {
    // Every edge has weight 1, so no alpha is lost while a test is left.
    const open = now.tests.filter(({ rejected }) => !rejected);
    if (open.length > 0) expect(open.reduce((total, { alpha }) => total + alpha, 0)).toBeCloseTo(graph.alpha, 12);
  }
  if (stopWhen && !now.overrun) {
    const crossed = (id) => now.tests.find((own) => own.id === id).crossed;
    expect(now.guideline.met).toBe(stopWhen.all?.every(crossed) ?? stopWhen.any.some(crossed));
  }
  if (tests.some((own) => own.resize || own.boundary.rule.family === 'typed'))
    expect(now.final || now.look < plannedLooks).toBe(true);
}

test('in any order, a rejection stands, no alpha is overspent or made, an ended test stays so, and all recomputes', async () => {
  const reached = { looks: 0, refusals: 0, drops: 0, overruns: 0, corrections: 0, rejections: 0 };
  for (const [place, keys] of Object.values(PLANS).entries()) {
    const property = fc.asyncProperty(
      fc.array(step, { minLength: 2, maxLength: 9 }),
      fc.nat(999),
      async (steps, seed) => {
        const files = threeArmFiles([0.65, 0.5], seed);
        const { desk, call } = await threeArmTrial(keys, files);
        const [results, dropped] = [[], []];
        let [today, meeting, stopped] = [200, undefined, false];
        async function attempt(method, request) {
          const reply = await desk.bridge(method, { ...request, passphrase });
          expect(reply.kind, reply.message).not.toBe('fault');
          reached.refusals += Number(!reply.ok);
          return reply.value;
        }
        for (const { what, answer, days } of [...steps, ...ENDING]) {
          const cutoff = day(today + days);
          const view = await (what === 'correct'
            ? attempt('correct', { files, reason: 'A reason' })
            : what === 'review'
              ? attempt('review', { files, cutoff })
              : attempt('look', { files, cutoff, final: what === 'final', overrun: what === 'overrun' }));
          if (view && what === 'correct') {
            expect(view.result).toEqual(results.at(-1));
            reached.corrections++;
          } else if (view) {
            expect([stopped, results.some(({ final }) => final)]).toEqual([what === 'overrun', false]);
            [today, meeting] = [today + days, view.meeting];
            if (what !== 'review') results.push(view.result);
            if (what !== 'review') expectSound(keys, results, dropped);
          }
          if (!meeting || answer === 'nothing') continue;
          const dropArms = ['Low', 'High'].filter((arm) => arm === answer);
          const recommend = dropArms.length > 0 ? 'modify' : answer;
          if (!(await attempt('decide', { meeting, recommend, reason: 'A reason', dropArms }))) continue;
          dropped.push(...dropArms);
          expect([stopped, dropped.length < 2]).toEqual([false, true]);
          stopped = answer === 'stop-futility';
        }
        expect((await call('verify', { recompute: true })).corrections).toEqual([]);
        reached.looks += results.length;
        reached.drops += dropped.length;
        reached.overruns += results.filter(({ overrun }) => overrun).length;
        reached.rejections += results.at(-1)?.tests.filter(({ rejected }) => rejected).length ?? 0;
      },
    );
    await fc.assert(property, { numRuns: 3, seed: place, endOnFailure: true });
  }
  // The sequences must have gone somewhere, or they show nothing.
  for (const [what, count] of Object.entries(reached)) expect(count, what).toBeGreaterThan(2);
});
