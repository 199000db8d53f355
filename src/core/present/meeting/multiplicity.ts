// What the tests come to together: the graph that passes alpha, and the guideline for stopping.
import { NONE, series } from '../../base/words.ts';
import type { LookResult, TestResult } from '../../look/result.ts';
import { crossedForBenefit } from '../../look/tests/gates.ts';
import type { Plan } from '../../plan/schema.ts';
import { guidelineTests } from '../../plan/turns.ts';
import { type Block, figures, table, words } from '../common/document.ts';
import { pValue } from '../common/format.ts';
import { guidelineName, quotedTest, testName } from '../common/names.ts';
import { alphaText, graphAfterLook } from '../plan/graph-figure.ts';

export function graphBlocks(plan: Plan, { tests }: LookResult): Block[] {
  if (!plan.graph) return [];
  const rows = tests.flatMap((result, index) =>
    result.alpha === undefined ? [] : { ...result, test: plan.tests[index] },
  );
  type Row = (typeof rows)[number];
  const pValues = [
    figures<Row>('Sequential p', (row) => pValue(row.sequentialPValue ?? null)),
    figures<Row>('Adjusted p', (row) => pValue(row.adjustedPValue ?? null)),
  ];
  const reading = plan.graph.lookBack
    ? ` The sequential p allows for the looks, and is read against the test's level. The adjusted p allows for the other tests too, and is read against ${plan.graph.alpha}.`
    : '';
  const caption = `The graph shares a one-sided alpha of ${plan.graph.alpha}. A rejected test passes its level on, and is shown with the level at which it was rejected.${reading}`;
  return [
    table(caption, rows, [
      words('Test', ({ test }) => testName(plan, test)),
      figures('Level before this look', ({ alphaBefore }) => alphaText(alphaBefore)),
      figures('Level now', ({ alpha }) => alphaText(alpha)),
      ...(plan.graph.lookBack ? pValues : []),
      words('Rejected', ({ rejectedAt }) => (rejectedAt ? `at look ${rejectedAt}` : NONE)),
    ]),
    graphAfterLook(plan, rows),
  ];
}

/** For a test in the graph. */
export function rejectionSentence({ alpha, rejectedAt, rejectedBy, look }: TestResult): string | false {
  if (alpha === undefined) return false;
  if (!rejectedAt) return alpha > 0 && `It is not rejected at its level of ${alphaText(alpha)}.`;
  const when = rejectedAt === look ? 'is rejected at this look' : `was rejected at look ${rejectedAt}`;
  const how =
    rejectedBy === rejectedAt ? '' : `, because its z at look ${rejectedBy} reaches the boundary of that level`;
  return `Its null hypothesis ${when}, at a level of ${alphaText(alpha)}${how}.`;
}

export function guidelineText(plan: Plan, { guideline, tests }: LookResult): string | undefined {
  if (!guideline) return undefined;
  const crossed = tests.filter(
    (test) => guidelineTests(plan).includes(test.id) && test.counts && crossedForBenefit(test),
  );
  const now =
    crossed.length === 0
      ? 'None does at this look'
      : `At this look ${series(crossed.map(({ id }) => quotedTest(plan, id)))} ${crossed.length > 1 ? 'do' : 'does'}`;
  return `${guideline.met ? 'Met' : 'Not met'}. It asks that ${guidelineName(plan)}. ${now}.`;
}
