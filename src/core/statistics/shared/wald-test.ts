import { Matrix } from 'ml-matrix';
import type { SurvivalRows } from '../../endpoints/time-to-event/survival-rows.ts';
import type { CoxModel } from '../../models/cox/model.ts';
import { invertPositive } from '../../numerics/matrices.ts';
import {
  type Comparison,
  type Counts,
  fromEstimate,
  NO_CONTRAST,
  type StatisticInput,
  unavailable,
} from '../comparison.ts';
import { fromScore } from './score.ts';

/** The standard error of a log hazard ratio with eight events in each arm, or four in one of them. */
const IMPRECISE = 0.5;

const NO_ESTIMATE = {
  infinite: "The estimate is infinite, as when one arm has no events, so Wald's test cannot be made.",
  unconverged: 'The fit does not converge.',
};

/** Wald's test is silent just where the arms differ most, and so is its harm boundary. */
export function withOneSidedEvents(
  comparison: Comparison,
  { subject, event }: Pick<SurvivalRows, 'subject' | 'event'>,
  { codeOf, coding }: Pick<StatisticInput<unknown, unknown>, 'codeOf' | 'coding'>,
): Comparison {
  if (comparison.reason !== NO_ESTIMATE.infinite || coding.filter(Boolean).length > 2) return comparison;
  const codes = subject.flatMap((own, row) => (event[row] ? (codeOf(own) ?? []) : []));
  if (codes.some((code) => code !== codes[0])) return comparison;
  const arm = codes[0] === coding[0]?.[0] ? 'control' : 'treatment';
  const caution = `${codes.length === 1 ? 'The one event is' : `All ${codes.length} events are`} on ${arm}, which no boundary of this test can show.`;
  return { ...comparison, cautions: [caution] };
}

/** Wald's test on a model's full fit. `span` is the range of the treatment variable. */
export function waldTest(model: CoxModel, counts: Counts, { margin = 0, span = 1 }): Comparison {
  const noted = { ...counts, notes: [...counts.notes, ...model.notes] };
  if (!model.identifiable) return unavailable(noted, NO_CONTRAST);
  const fit = model.fullFit();
  if (typeof fit === 'string') return unavailable(noted, NO_ESTIMATE[fit]);
  const { estimates, covariance, modelled } = fit;
  // A sandwich vanishes where the fit is perfect.
  const information = estimates.every((_, at) => covariance.get(at, at) > 1e-7 * modelled.get(at, at))
    ? invertPositive(covariance)
    : undefined;
  if (!information) return unavailable(noted, 'There are too few events to give a variance.');
  if (fit.atLimit)
    noted.notes.push(
      "A covariate's coefficient is infinite, as when one of its levels has no events. The test is taken at that limit.",
    );
  const cautions = modelled.diag().some((variance) => Math.sqrt(variance) * span > IMPRECISE)
    ? ["There are too few events for Wald's test and its interval to be more than rough."]
    : [];
  const comparison =
    estimates.length > 1
      ? fromScore(noted, information.mmul(Matrix.columnVector(estimates)), information)
      : fromEstimate(noted, estimates[0], covariance.get(0, 0), { margin });
  return { ...comparison, cautions };
}
