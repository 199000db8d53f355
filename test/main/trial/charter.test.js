// Amending a charter's rules after a look, and the letter after resizing, on the CGD data.
import { expect, test } from 'vitest';
import { asUpload, failsAs, lookNumber, newTrial, passphrase, quickPlan } from '../../support/desk.js';
import { pdfText } from '../../support/pdf.js';

const boundary = { sides: 1, rule: { family: 'pocock' }, spendingTime: { scale: 'events', planned: 44 } };
const testNamed = (id, rest) => ({
  id,
  endpoint: quickPlan().tests[0].endpoint,
  statistic: { kind: 'rank' },
  boundary,
  ...rest,
});
const typed = (...values) => ({ family: 'typed', scale: 'z', values });

const charter = () => ({
  ...quickPlan(),
  tests: [
    testNamed('first'),
    testNamed('second', { statistic: { kind: 'cox-score' }, looks: [1, 3] }),
    testNamed('stated', {
      boundary: { alpha: 0.025, sides: 1, rule: typed(4, 3.5, 'rest'), futility: { rule: typed(0, 0, null) } },
    }),
  ],
  graph: {
    alpha: 0.025,
    weights: { first: 0.001, second: 0.001 },
    edges: [{ from: 'first', to: 'second', weight: 1 }],
  },
  stopWhen: { all: ['first', 'stated'] },
});

function amended(change) {
  const plan = structuredClone(charter());
  change(plan);
  return asUpload(plan);
}

test('each amendment is previewed with the tests whose level it costs, or is refused', async () => {
  const { call, look, decide } = await newTrial({ plan: charter() });
  await look(1);
  await decide(1);
  const doubted = async (change) =>
    (await call('compareAmendment', { plan: amended(change) })).level.doubts.map(({ name }) => name.slice(5)).sort();
  expect(await doubted((plan) => (plan.graph.weights.first = 0.9))).toEqual(['first', 'second']);
  expect(await doubted((plan) => (plan.tests[1].looks = [1, 2, 3]))).toEqual(['first', 'second']);
  expect(await doubted((plan) => (plan.tests[2].boundary.rule.values[1] = 2.5))).toEqual(['stated']);
  expect(await doubted((plan) => (plan.tests[2].boundary.futility.rule.values[1] = 0.5))).toEqual([]);
  expect(await doubted((plan) => (plan.stopWhen = { any: ['stated'] }))).toEqual(['first', 'second', 'stated']);
  for (const [change, message] of [
    [(plan) => (plan.graph.alpha = 0.05), /raises the total alpha/],
    [(plan) => (plan.tests[1].looks = [2, 3]), /at a look that has been taken/],
    [(plan) => (plan.tests[2].boundary.rule.values[0] = 3), /a stated value/],
  ])
    await expect(doubted(change)).rejects.toEqual(failsAs('refused', message));

  await call('amend', { plan: amended((plan) => (plan.graph.weights.first = 0.9)), reason: 'A reason', passphrase });
  const [first] = (await look(2)).result.tests;
  expect(first).toMatchObject({ rejected: true, level: { held: false, asLocked: { rejected: false } } });
  expect((await call('verify', { recompute: true })).corrections).toEqual([]);
});

test("the sponsor's letter gives the new total, and nothing else of the look", async () => {
  const resize = { look: 1, zone: [0, 1], power: 0.999_999, atMost: 1.25 };
  const tests = [
    testNamed('first', { boundary: { ...boundary, alpha: 0.025, rule: { family: 'obrien-fleming' } }, resize }),
  ];
  const { look, decide, enrol } = await newTrial({
    plan: { ...quickPlan(), plannedLooks: 2, schedule: undefined, tests },
  });
  await look(1);
  await decide(1);
  const chair = await enrol('chair', 'board-member', true);
  const letter = pdfText((await chair.call('letter', { meeting: lookNumber(1), passphrase })).file);
  // The cap: 1.25 × 44.
  expect(letter).toMatch(/The final analysis is to be at 55 events/);
  expect(letter).not.toMatch(/zone|power|promising/);
});

test('a letter that recommends stopping names no final analysis', async () => {
  const resize = { look: 1, zone: [0.36, 0.9], power: 0.9, atMost: 1.25 };
  const tests = [testNamed('first', { boundary: { ...boundary, alpha: 0.025 }, resize })];
  const { look, decide, enrol } = await newTrial({
    plan: { ...quickPlan(), plannedLooks: 2, schedule: undefined, tests },
  });
  expect((await look(1)).result.tests[0].resize).toBeDefined();
  await decide(1, 'stop-efficacy');
  const chair = await enrol('chair', 'board-member', true);
  expect(pdfText((await chair.call('letter', { meeting: lookNumber(1), passphrase })).file)).not.toMatch(
    /final analysis/,
  );
});
