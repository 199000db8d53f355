// Saying, in every report from then on, that the false-positive rate is not guaranteed.
import { fixed, series } from '../../base/words.ts';
import type { Level, LookResult } from '../../look/result.ts';
import { componentsOf } from '../../plan/components.ts';
import type { Band, Plan } from '../../plan/schema.ts';
import { alert, type Block } from '../common/document.ts';
import { componentName, quotedTest } from '../common/names.ts';
import { byReasons } from './forecast.ts';
import { boundaryText } from './test-sentences.ts';

type Outcome = (boundary: number, crossed: boolean) => string;

function furtherClauses({
  crossed,
  crossedAt,
  harmBoundary,
  harmCrossed,
  counts,
  rejected,
}: NonNullable<Level['asLocked']>): string {
  return [
    crossed && counts === false && ', to no effect, since its gate would be shut',
    rejected !== undefined && `, and it would ${rejected ? '' : 'not '}stand rejected`,
    crossedAt && `, having crossed at look ${crossedAt}`,
    typeof harmBoundary === 'number' &&
      `, and its harm boundary (${fixed(harmBoundary, 3)}) would ${harmCrossed ? '' : 'not '}be crossed`,
  ]
    .filter(Boolean)
    .join('');
}

function lockedText(doubts: { name: string; asLocked: Level['asLocked']; outcome: Outcome }[]): string[] {
  const clauses = doubts.flatMap(({ name, asLocked, outcome }) => {
    if (!asLocked) return [];
    const { boundary, crossed } = asLocked;
    return `${name} would have ${boundary === null ? 'no boundary at this look' : outcome(boundary, crossed)}${furtherClauses(asLocked)}`;
  });
  return clauses.length > 0 ? [`Under the locked plan, ${clauses.join('; ')}.`] : [];
}

const bandName = (plan: Plan, band: Band) =>
  `the band of ${series(componentsOf(plan, band).map((own) => `“${componentName(plan, own)}”`))}`;

function exclusionText(plan: Plan, band: Band, crossed: boolean): string {
  const values = componentsOf(plan, band).flatMap(({ nullValue }) => nullValue ?? []);
  if (values.length === 0) return '';
  return `, and would ${crossed ? '' : 'not '}exclude ${values.some(Boolean) ? 'its margin' : 'zero'}`;
}

/** `statements` are signed, and say that the choices were made by people blind to the results. */
export function levelBlocks(plan: Plan, { tests, bands }: LookResult, statements: string[]): Block[] {
  const all = [
    ...tests.map(({ id, level }, index) => ({
      name: `the test of ${quotedTest(plan, id)}`,
      level,
      outcome: (boundary: number, crossed: boolean) =>
        `the boundary ${boundaryText(plan.tests[index], { boundary })}, and would ${crossed ? '' : 'not '}cross it`,
    })),
    ...bands.map(({ level }, index) => ({
      name: bandName(plan, plan.bands[index]),
      level,
      outcome: (boundary: number, crossed: boolean) =>
        `the critical value ${fixed(boundary, 3)}${exclusionText(plan, plan.bands[index], crossed)}`,
    })),
  ];
  const doubts = all.flatMap(({ level, ...own }) => (level?.held === false ? [{ ...own, ...level }] : []));
  const texts = byReasons(doubts).map(([reasons, own]) =>
    [
      `The false-positive rate of ${series(own.map(({ name }) => name))} is not guaranteed.`,
      reasons,
      ...lockedText(own),
    ].join(' '),
  );
  return (texts.length > 0 ? [...texts, ...statements] : []).map(alert);
}
