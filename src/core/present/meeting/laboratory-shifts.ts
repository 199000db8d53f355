// Subjects whose values have left the reference range.
import { NONE } from '../../base/words.ts';
import type { LaboratoryPart } from '../../data/laboratory.ts';
import type { TestDetail } from '../../look/summaries/laboratory.ts';
import { largest, sum } from '../../numerics/arrays.ts';
import { CONTROL } from '../../plan/arms.ts';
import { type Block, detail, figures, table, words } from '../common/document.ts';
import { countOf, whole } from '../common/format.ts';

const SIDES = [
  { limit: 'high', name: 'Newly high', count: 'newlyHigh', unjudged: 'unjudgedHigh' },
  { limit: 'low', name: 'Newly low', count: 'newlyLow', unjudged: 'unjudgedLow' },
] as const;

const MOST_SHIFTS = { laboratory: 10, vitals: 4 };

export interface Shift {
  test: TestDetail;
  side: (typeof SIDES)[number];
  /** By arm. Those who cannot be judged are not in `judged`, where they would pass for normal. */
  arms: { count: number; judged: number; unjudged: number }[];
}

/** Each treatment's difference from control, in standard errors of the pooled proportion. */
export const deviatesOf = ({ arms }: Shift) =>
  arms.slice(1).map(({ count, judged }) => {
    const control = arms[CONTROL];
    const pooled = (count + control.count) / (judged + control.judged);
    const variance = pooled * (1 - pooled) * (1 / judged + 1 / control.judged);
    return (count / judged - control.count / control.judged) / Math.sqrt(variance) || 0;
  });

export const shiftsOf = (details: TestDetail[]): Shift[] =>
  details.flatMap((test) =>
    SIDES.filter(({ limit }) => test.limits[limit]).map((side) => ({
      test,
      side,
      arms: test.arms.map((own) => ({
        count: own[side.count],
        judged: own.subjects - own[side.unjudged],
        unjudged: own[side.unjudged],
      })),
    })),
  );

/** As in "6/84 (7%)". */
export const fractionOf = (count: number, total: number) =>
  total === 0 ? NONE : countOf(count, total).replace(/^[\d,]+/, `$&/${whole(total)}`);

const unjudgedIn = ({ arms }: Shift) => sum(arms.map(({ unjudged }) => unjudged));

const armColumns = (part: LaboratoryPart, arms: string[], what: 'count' | 'unjudged') =>
  arms.map((name, arm) =>
    figures<Shift>(
      name,
      ({ arms: { [arm]: own } }) => (what === 'count' ? fractionOf(own.count, own.judged) : whole(own.unjudged)),
      ({ test, side, arms: { [arm]: own } }) =>
        what === 'count' && own.judged === 0 ? null : { part, what: side[what], names: [test.test], arm },
    ),
  );

const NAMES = [words<Shift>('Test', ({ test }) => test.label), words<Shift>('Shift', ({ side }) => side.name)];

export function shiftBlocks(part: LaboratoryPart, details: TestDetail[], arms: string[]): Block[] {
  const all = shiftsOf(details);
  if (all.length === 0) return [];
  const doubtful = all.filter((shift) => unjudgedIn(shift) > 0);
  const shiftTable = (shifts: Shift[], which: string) =>
    table(
      `Shifts out of range: subjects who were not beyond a limit at baseline and were later, of those with both values who can be judged.${which}`,
      shifts,
      [
        ...NAMES,
        ...armColumns(part, arms, 'count'),
        ...(shifts.some(unjudgedIn) ? [figures<Shift>('Not judged', (shift) => whole(unjudgedIn(shift)))] : []),
      ],
    );
  const distance = (shift: Shift) => largest(deviatesOf(shift).map(Math.abs));
  const chosen = all.toSorted((a, b) => distance(b) - distance(a)).slice(0, MOST_SHIFTS[part]);
  const rule = ` These are the ${chosen.length} of ${all.length} that differ most from control, in standard errors. Among so many, some differ by chance.`;
  const why =
    'Subjects whose shift cannot be judged: a limit is lacking, a value is only a bound, or values of the baseline day disagree.';
  return [
    ...(chosen.length < all.length
      ? [shiftTable(chosen, rule), ...detail(shiftTable(all, ''))]
      : [shiftTable(all, '')]),
    ...(doubtful.length > 0 ? detail(table(why, doubtful, [...NAMES, ...armColumns(part, arms, 'unjudged')])) : []),
  ];
}
