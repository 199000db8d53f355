import { expect, test } from 'vitest';
import { shareText } from '../../../src/core/present/common/shares.ts';
import { graphAfterLook, plannedGraph } from '../../../src/core/present/plan/graph-figure.ts';
import { previewPlan } from '../../../src/core/present/plan/preview.ts';
import { ENDPOINTS, smallPlan } from '../../support/plans.js';

function holm(ids) {
  const weight = 1 / (ids.length - 1);
  const boundary = { sides: 1, rule: { family: 'pocock' }, spendingTime: { scale: 'events', planned: 100 } };
  return smallPlan({
    plannedLooks: 2,
    tests: ids.map((id) => ({ id, endpoint: 'death', statistic: { kind: 'rank' }, boundary })),
    graph: {
      alpha: 0.03,
      weights: Object.fromEntries(ids.map((id) => [id, 1 / ids.length])),
      edges: ids.flatMap((from) => ids.filter((to) => to !== from).map((to) => ({ from, to, weight }))),
    },
  });
}

test("after a rejection, Holm's graph of three is drawn as Holm's graph of two", () => {
  const open = { alphaBefore: 0.01, alpha: 0.015, rejectedAt: null };
  const { charts } = graphAfterLook(holm(['a', 'b', 'c']), [
    open,
    { alphaBefore: 0.01, alpha: 0.01, rejectedAt: 2 },
    open,
  ]);
  // (1/2 + 1/4) / (1 − 1/4) = 1.
  expect(charts[0].graph.edges).toEqual([
    { from: 0, to: 2, text: '1' },
    { from: 2, to: 0, text: '1' },
  ]);
  expect(charts[0].graph.nodes.slice(0, 2)).toMatchObject([
    { level: 'Level was 0.01, now 0.015', state: 'Not rejected', rejected: false },
    { level: 'Level 0.01, as before', state: 'Rejected at look 2', rejected: true },
  ]);
});

test('a weight that many arrows share is said once', () => {
  const [{ caption, charts }] = plannedGraph(holm([...'abcdefgh']));
  expect(caption).toContain('carries 1/7 of');
  expect(charts[0].graph.edges.map(({ text }) => text)).toEqual(Array(56).fill(undefined));
});

test('a share is never rounded to all or nothing', () => {
  expect([1, 0.25, 2 / 3, 0.999999, 1e-6].map(shareText)).toEqual(['1', '0.25', '2/3', '0.999999', '0.000001']);
});

test('the graph, and a test in it with a borrowed clock, preview as they will once the rest is finished', () => {
  const plan = holm(['a', 'b']);
  plan.tests[1].boundary = { ...plan.tests[1].boundary, spendingTime: { scale: 'test', test: 'a' } };
  const finished = previewPlan(plan);
  const unfinished = previewPlan({
    ...plan,
    trial: {},
    arms: {},
    endpoints: { death: ENDPOINTS.death, later: {} },
    tests: [...plan.tests, {}],
    stopWhen: { all: [] },
  });
  expect(finished.problems).toEqual([]);
  expect(finished.charts[1][0].caption).toContain('a level of 0.015');
  expect(unfinished.charts).toEqual([...finished.charts, []]);
  expect(unfinished.graph).toEqual(plannedGraph(plan));
});
