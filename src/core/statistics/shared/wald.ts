// Wald's test of a log ratio fitted by maximum likelihood.
import { counted } from '../../data/findings.ts';
import type { ArmEffect } from '../../models/arm-effect.ts';
import { type Comparison, type Counts, fromEstimate, unavailable } from '../comparison.ts';
import type { Regression } from './regression.ts';

/** Less gives a standard error over 10, and so an interval of seventeen orders of magnitude. */
const LEAST_INFORMATION = 0.01;
/** The usual rule (Peduzzi and others, 1996). */
const FOR_EACH_COEFFICIENT = 10;
/** With fewer in a cell, the standard error grows faster than the estimate (Hauck and Donner, 1977). */
const FEW_IN_AN_ARM = 5;

/** The estimate is infinite when the arms differ most, and a reader must not take the lack of a z for calm. */
export const withoutFiniteEstimate = (counts: Counts, reason: string): Comparison => ({
  ...unavailable(counts, reason),
  cautions: ['The arms may differ greatly: while this lasts, the test can show neither benefit nor harm.'],
});

/** The covariates and then the arm, which is centred so that neither arm is the fit's favourite. */
export const columnsOf = ({ covariates, arm }: Regression) => [...covariates, arm.map((own) => own - 0.5)];

interface Options {
  margin?: number;
  /** The subjects who carry the information, and what follows "subjects" to describe them. */
  telling: [count: number, described: string];
  /** The fewest that an arm has of events, or of subjects without one. */
  fewest?: [count: number, described: string];
}

export function waldTest(
  counts: Counts,
  regression: Regression,
  fit: ArmEffect | undefined,
  { margin, telling: [telling, described], fewest }: Options,
): Comparison {
  const notes = [...counts.notes, ...regression.notes];
  if (!fit) return unavailable({ ...counts, notes }, 'The fit does not converge.');
  if (fit.information < LEAST_INFORMATION) {
    return withoutFiniteEstimate(
      { ...counts, notes },
      'The effect has no finite estimate: the arms, alone or with the covariates, separate the outcomes or nearly so.',
    );
  }
  if (fit.separated) {
    notes.push(
      "A covariate's coefficient is infinite, as when everyone in one of its levels has the lowest or the highest outcome. The test is taken at that limit.",
    );
  }
  const coefficients = regression.covariates.length + 1;
  const cautions =
    telling < FOR_EACH_COEFFICIENT * coefficients
      ? [
          `The fit rests on ${counted(telling, 'subject')} ${described}, for ${counted(coefficients, 'coefficient')}. With under ${FOR_EACH_COEFFICIENT} for each, its estimate and normal approximation are unreliable.`,
        ]
      : [];
  if (fewest && fewest[0] < FEW_IN_AN_ARM)
    cautions.push(`An arm has only ${fewest[1]}. With so few, Wald's z understates a large difference.`);
  return { ...fromEstimate({ ...counts, notes }, fit.estimate, 1 / fit.information, { margin }), cautions };
}
