// Hu and Lagakos (1999), section 6: a log hazard ratio that is constant on each planned interval, from one Cox
// model with an effect for each. A subject's influence terms are their score residuals times the inverse information.
import type { Curve } from '../../bands/arm-curve.ts';
import type { Subjects } from '../../data/subjects.ts';
import { countUpTo } from '../../data/times.ts';
import { coxDesign, type Spells } from '../../models/cox/design.ts';
import { CoxModel } from '../../models/cox/model.ts';
import { readAt, regressorsOf } from '../../models/regressors.ts';
import { indices, sum } from '../../numerics/arrays.ts';
import type { TimeToEventData } from './keys.ts';
import { survivalRows, type SurvivalRows } from './survival-rows.ts';

export interface HazardRatioCurve {
  intervals: number[];
  covariates: string[];
  categorical: string[];
}

/** Each subject's spell in each of these pieces. Pieces are strata, and hold their start but not their end. */
function spellsIn(rows: SurvivalRows, starts: number[], pieces: number[]): Spells {
  const spells = pieces.flatMap((piece, stratum) =>
    indices(rows.subject.length).flatMap((row) => {
      const endsIn = countUpTo(starts, rows.time[row]) - 1;
      return endsIn < piece ? [] : [{ row, stratum, event: endsIn === piece && rows.event[row] }];
    }),
  );
  return {
    subject: spells.map(({ row }) => rows.subject[row]),
    time: spells.map(({ row }) => rows.time[row]),
    event: spells.map(({ event }) => event),
    stratum: spells.map(({ stratum }) => stratum),
  };
}

export function hazardRatioCurve(
  snapshot: Subjects,
  data: TimeToEventData,
  arms: number[],
  { intervals, covariates, categorical }: HazardRatioCurve,
): Curve {
  const treated = (subject: number) => Number(snapshot.arm[subject] === arms[0]);
  const rows = survivalRows(
    { snapshot, data, codeOf: (subject) => (arms.includes(snapshot.arm[subject]) ? [] : undefined) },
    [],
    covariates,
  );
  const regressors = covariates.flatMap((name) =>
    regressorsOf(name, snapshot.columns[name], rows.subject, categorical),
  );
  const fitOn = (pieces: number[], adjusted: boolean) => {
    const spells = spellsIn(rows, intervals, pieces);
    const codeOf = (subject: number, spell: number) =>
      pieces.map((_, stratum) => (stratum === spells.stratum[spell] ? treated(subject) : 0));
    const fit = spells.event.includes(true)
      ? new CoxModel(coxDesign(spells, codeOf, adjusted ? readAt(regressors, spells.subject) : [])).fullFit()
      : '';
    return typeof fit === 'string' ? undefined : fit;
  };
  const pieces = indices(intervals.length).filter((piece) => fitOn([piece], false));
  const fit = fitOn(pieces, true);
  const influence = [...(fit?.influence() ?? [])];
  const placeAt = (time: number) => (fit ? pieces.indexOf(countUpTo(intervals, time) - 1) : -1);
  return {
    jumps: intervals,
    at(time) {
      const place = placeAt(time);
      if (!fit || place < 0) return { estimate: NaN, variance: 0, processVariance: 0 };
      return {
        estimate: fit.estimates[place],
        variance: fit.covariance.get(place, place),
        processVariance: sum(influence.map(([, terms]) => terms[place] ** 2)),
      };
    },
    writeProcess: (circuit) => (time) => {
      const [cell, multiplier, place] = [circuit.newCell(), circuit.multipliersFor(snapshot.ids), placeAt(time)];
      for (const [subject, terms] of influence) circuit.add(cell, multiplier(subject), terms[place]);
      return { cell, scale: 1 };
    },
  };
}
