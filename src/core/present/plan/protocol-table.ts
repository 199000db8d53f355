// A test's foreseen boundaries as a protocol prints them: z, the nominal p-value and the effect.
import { capitalised, fixed, NONE, significant } from '../../base/words.ts';
import { type AnyRule, writtenIn } from '../../boundaries/families/index.ts';
import type { Judged } from '../../boundaries/monitor.ts';
import { allocationOf } from '../../boundaries/split.ts';
import { normalTail } from '../../numerics/distributions.ts';
import { informationMismatch } from '../../plan/design-information.ts';
import type { Plan, Test } from '../../plan/schema.ts';
import { directionOf, nullValueOf } from '../../plan/statistics.ts';
import { traitsOf } from '../../statistics/index.ts';
import { type Block, figures, note, table, type TableColumn } from '../common/document.ts';
import { complementScale, effectScale } from '../common/effects.ts';
import { percent, whole } from '../common/format.ts';

type Count = 'boundary' | 'futility' | 'harm';

function effectColumn(plan: Plan, test: Test, zOf: (look: Judged) => number | null, count: Count) {
  const { statistic } = test;
  const { split } = traitsOf(statistic);
  const [scale, complement] = [effectScale(test), complementScale(test)];
  if (split) {
    const { name, text } = complement ?? scale;
    const treated = ({ cases }: Judged) => cases?.[count] ?? null;
    return [
      figures<Judged>('On treatment', (look) => whole(treated(look))),
      figures<Judged>(capitalised(name), (look) => {
        const [own, all] = [treated(look), look.cases?.total ?? 0];
        return own === null || own === all ? NONE : text(Math.log(own / (all - own) / allocationOf(split)));
      }),
    ];
  }
  if (!tellsEffects(test)) return [];
  // Harm is judged against control, whatever the margin.
  const origin = count === 'harm' ? 0 : nullValueOf(statistic);
  const direction = directionOf(statistic, plan.endpoints[test.endpoint].better);
  return [
    figures<Judged>(capitalised(scale.name), (look) => {
      const z = zOf(look);
      return scale.text(z === null ? null : origin + (direction * z) / Math.sqrt(look.information));
    }),
  ];
}

const isSized = (test: Test) => test.design !== undefined && informationMismatch(test)?.unit === undefined;

/** Only a design of the right size says what effect a z stands for. */
export function tellsEffects(test: Test): boolean {
  const { weighted, driftIsEstimated } = traitsOf(test.statistic);
  return isSized(test) && !weighted && !driftIsEstimated && !test.treatments;
}

/** Or what z a boundary will be that is stated as an estimate. */
export const hasForeseenZ = (test: Test, rule?: AnyRule) => writtenIn(rule)?.scale !== 'effect' || isSized(test);

export function protocolTables(plan: Plan, test: Test, looks: Judged[]): Block[] {
  const { alpha, sides, spendingTime: clock, futility, harm } = test.boundary;
  const counted = clock?.scale === 'events' || clock?.scale === 'subjects' ? clock : undefined;
  const when: TableColumn<Judged>[] = [
    figures('Look', ({ look }) => String(look)),
    figures(counted ? capitalised(counted.scale) : 'Spending time', ({ spendingTime, cases }) => {
      const share = spendingTime ?? null;
      if (!counted || share === null) return percent(share);
      return `${whole(cases?.total ?? Math.round(share * counted.planned))} (${percent(share)})`;
    }),
  ];
  function rows(caption: string, zOf: (look: Judged) => number | null, count: Count, tails: number): Block {
    const { rule } = { boundary: test.boundary, futility, harm }[count] ?? test.boundary;
    if (!hasForeseenZ(test, rule))
      return note(
        `The boundary for ${count === 'boundary' ? 'benefit' : count} is an estimate. Its z and p need the design's information.`,
      );
    const p = (z: number | null) => z && Math.abs(tails) * normalTail(Math.sign(tails) * z);
    return table(caption, looks, [
      ...when,
      figures('z', (look) => fixed(zOf(look), 3)),
      figures('p', (look) => significant(zOf(look) === 0 ? Math.abs(tails) / 2 : p(zOf(look)), 3)),
      ...effectColumn(plan, test, zOf, count),
    ]);
  }
  return [
    rows(
      `Boundary for benefit at a level of ${significant(alpha, 6)}; p is ${sides === 2 ? 'two' : 'one'}-sided`,
      (look) => look.boundary,
      'boundary',
      sides,
    ),
    ...(futility
      ? [rows('Boundary for futility; p is one-sided', (look) => look.futilityBoundary, 'futility', 1)]
      : []),
    ...(harm ? [rows('Boundary for harm; p is one-sided, for harm', (look) => look.harmBoundary, 'harm', -1)] : []),
    note('These are foreseen. Each look works out its own boundary, from the data that it has.'),
  ];
}
