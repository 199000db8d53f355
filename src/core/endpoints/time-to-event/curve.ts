// Hu and Lagakos (1999), example 3: estimates (2.4) and (2.5), influence terms Ŝ(s) dN / Y of (2.11).
import { type ArmCurve, groupByTime } from '../../bands/arm-curve.ts';
import type { Subjects } from '../../data/subjects.ts';
import { countFrom, countUpTo } from '../../data/times.ts';
import { indices } from '../../numerics/arrays.ts';
import type { Estimator } from '../definition.ts';
import type { TimeToEventData } from './keys.ts';

/**
 * Σ d/Y understates the cumulative hazard where many events tie, as when they are found at visits. Once
 * the gap passes this share of a standard error, tied events are counted one after another instead.
 */
const TOLERABLE_TIE_BIAS = 0.25;

interface Hazard {
  mean: number;
  variance: number;
}

export function survivalCurve(snapshot: Subjects, data: TimeToEventData, arm: number, estimator: Estimator): ArmCurve {
  const rows = indices(data.subject.length).filter((row) => snapshot.arm[data.subject[row]] === arm);
  const exits = Float64Array.from(rows.map((row) => data.time[row])).sort();
  const eventRows = rows.filter((row) => data.event[row]).sort((a, b) => data.time[a] - data.time[b]);
  const groups = groupByTime(eventRows, data.time);
  const jumps = groups.map(({ time }) => time);
  const states = [
    { events: 0, product: 1, greenwood: 0, hazard: { mean: 0, variance: 0 }, untied: { mean: 0, variance: 0 } },
  ];
  for (const { time, rows: events } of groups) {
    const [before, d, y] = [states[states.length - 1], events.length, countFrom(exits, time)];
    const oneMore = ({ mean, variance }: Hazard, _: number, gone: number) => ({
      mean: mean + 1 / (y - gone),
      variance: variance + 1 / (y - gone) ** 2,
    });
    states.push({
      events: before.events + d,
      product: before.product * (1 - d / y),
      greenwood: before.greenwood + (d < y ? d / (y * (y - d)) : 0),
      hazard: { mean: before.hazard.mean + d / y, variance: before.hazard.variance + d / y ** 2 },
      untied: events.reduce(oneMore, before.untied),
    });
  }
  const survivalAfter = (count: number) =>
    estimator === 'kaplan-meier' ? states[count].product : Math.exp(-states[count].hazard.mean);
  return {
    subjects: rows.length,
    jumps,
    exits,
    at(time) {
      const count = countUpTo(jumps, time);
      const [estimate, { events, greenwood, hazard, untied }] = [survivalAfter(count), states[count]];
      const biased = untied.mean - hazard.mean > TOLERABLE_TIE_BIAS * Math.sqrt(hazard.variance);
      return {
        estimate,
        variance: estimate ** 2 * greenwood,
        processVariance: estimate ** 2 * hazard.variance,
        atRisk: countFrom(exits, time),
        events,
        cumulative: biased ? untied : hazard,
      };
    },
    writeProcess(circuit) {
      const [cell, multiplier] = [circuit.newCell(), circuit.multipliersFor(snapshot.ids)];
      let written = 0;
      return (time) => {
        for (const count = countUpTo(jumps, time); written < count; written++) {
          const share = 1 / countFrom(exits, jumps[written]);
          for (const row of groups[written].rows) circuit.add(cell, multiplier(data.subject[row]), share);
        }
        // An event lowers survival; the sign matters where a joint band has other kinds of curve.
        return { cell, scale: -survivalAfter(written) };
      };
    },
  };
}
