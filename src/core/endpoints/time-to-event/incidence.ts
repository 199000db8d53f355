// Aalen and Johansen's (1978) cumulative incidence, with Lin's (1997) multiplier process.
import { type ArmCurve, groupByTime } from '../../bands/arm-curve.ts';
import type { Subjects } from '../../data/subjects.ts';
import { countFrom, countUpTo } from '../../data/times.ts';
import { incidenceVariances, lifeTable, type Step } from '../../models/life-table.ts';
import { indices, sum } from '../../numerics/arrays.ts';
import type { TimeToEventData } from './keys.ts';

/** The cumulative subdistribution hazard, −log(1 − F), after each number of steps from 0. */
function hazardsOf(steps: Step[], variances: number[]) {
  const hazards = [{ mean: 0, variance: 0 }];
  steps.forEach(({ incidence, events }, index) => {
    const before = hazards[index];
    // Where F reaches 1 the logarithm fails, so the last events are counted one after another.
    const last = (power: number) => sum(indices(events).map((gone) => 1 / (events - gone) ** power));
    hazards.push(
      incidence > 0 && variances[index] === 0
        ? { mean: before.mean + last(1), variance: before.variance + last(2) }
        : { mean: -Math.log1p(-incidence), variance: variances[index] / (1 - incidence) ** 2 },
    );
  });
  return hazards;
}

export function incidenceCurve(snapshot: Subjects, data: TimeToEventData, arm: number): ArmCurve {
  const rows = indices(data.subject.length).filter((row) => snapshot.arm[data.subject[row]] === arm);
  const timesOf = (some: number[] = []) => some.map((row) => data.time[row]);
  const exits = Float64Array.from(timesOf(rows)).sort();
  const {
    events = [],
    competing = [],
    censored,
  } = Object.groupBy(rows, (row) => (data.event[row] ? 'events' : data.competing?.[row] ? 'competing' : 'censored'));
  const steps = lifeTable({ events: timesOf(events), competing: timesOf(competing), censored: timesOf(censored) });
  const [times, eventTimes] = [steps.map(({ time }) => time), Float64Array.from(timesOf(events)).sort()];
  const [variances, processVariances] = [incidenceVariances(steps), incidenceVariances(steps, 'uncentred')];
  const hazards = hazardsOf(steps, variances);
  const after = (count: number) => (count > 0 ? steps[count - 1] : { survival: 1, incidence: 0 });
  return {
    subjects: rows.length,
    jumps: steps.filter((step) => step.events > 0).map(({ time }) => time),
    exits,
    at(time) {
      const [count, atRisk] = [countUpTo(times, time), countFrom(exits, time)];
      const before = after(times.length - countFrom(times, time));
      return {
        estimate: after(count).incidence,
        variance: variances[count - 1] ?? 0,
        processVariance: processVariances[count - 1] ?? 0,
        atRisk,
        riskSet: atRisk && (atRisk * (1 - before.incidence)) / before.survival,
        events: countUpTo(eventTimes, time),
        cumulative: hazards[count],
      };
    },
    writeProcess(circuit) {
      const groups = groupByTime(
        [...events, ...competing].sort((a, b) => data.time[a] - data.time[b]),
        data.time,
      );
      const [cell, anyKind, multiplier] = [circuit.newCell(), circuit.newCell(), circuit.multipliersFor(snapshot.ids)];
      let written = 0;
      return (time) => {
        for (const count = countUpTo(times, time); written < count; written++) {
          const { atRisk, events: own } = steps[written];
          const weight = after(written).survival / atRisk;
          // An earlier event of either kind leaves fewer to have this one.
          if (own > 0) circuit.add(cell, anyKind, -own * weight);
          for (const row of groups[written].rows) {
            if (data.event[row]) circuit.add(cell, multiplier(data.subject[row]), weight);
            circuit.add(anyKind, multiplier(data.subject[row]), 1 / atRisk);
          }
        }
        return { cell, scale: 1 };
      };
    },
  };
}
