// Hu and Lagakos (1999), example 2: the mean count (2.3) and its influence terms (2.10). Subject i's term is
// A_i(s) − G(min(s, C_i)), where A_i sums 1/Y over their own events, G sums d/Y², and C_i ends their follow-up.
import { type ArmCurve, groupByTime } from '../../bands/arm-curve.ts';
import type { Subjects } from '../../data/subjects.ts';
import { countFrom, countUpTo } from '../../data/times.ts';
import { indices } from '../../numerics/arrays.ts';
import type { RecurrentData } from './keys.ts';

/** Below this share of its parts, a sum of squares is cancellation error. */
const ROUNDING = 1e-10;

export function meanCountCurve(snapshot: Subjects, data: RecurrentData, arm: number): ArmCurve {
  const { followUp } = data;
  const leaving = indices(followUp.length).filter((subject) => snapshot.arm[subject] === arm);
  leaving.sort((a, b) => followUp[a] - followUp[b]);
  const exits = leaving.map((subject) => followUp[subject]);
  const groups = groupByTime(
    indices(data.subject.length).filter((row) => snapshot.arm[data.subject[row]] === arm),
    data.time,
  );
  const jumps = groups.map(({ time }) => time);

  const own = new Float64Array(followUp.length);
  const states = [{ events: 0, mean: 0, variance: 0, dispersion: 1 }];
  let [mean, expected, gone, goneSquares, ownSum, ownSquares] = [0, 0, 0, 0, 0, 0];
  for (const { time, rows } of groups) {
    const y = countFrom(exits, time);
    for (; gone < exits.length - y; gone++) {
      const a = own[leaving[gone]];
      goneSquares += (a - expected) ** 2;
      ownSum -= a;
      ownSquares -= a * a;
    }
    for (const subject of rows.map((row) => data.subject[row])) {
      ownSquares += (2 * own[subject] + 1 / y) / y;
      ownSum += 1 / y;
      own[subject] += 1 / y;
    }
    mean += rows.length / y;
    expected += rows.length / y ** 2;
    const variance = goneSquares + ownSquares - 2 * expected * ownSum + y * expected ** 2;
    const events = states[states.length - 1].events + rows.length;
    const robust = variance > ROUNDING * ownSquares ? variance : 0;
    states.push({ events, mean, variance: robust, dispersion: robust / expected });
  }

  return {
    subjects: leaving.length,
    jumps,
    exits,
    at(time) {
      const { events, mean: estimate, variance, dispersion } = states[countUpTo(jumps, time)];
      const atRisk = countFrom(exits, time);
      return {
        estimate,
        variance,
        processVariance: variance,
        atRisk,
        events,
        dispersion,
        cumulative: { mean: estimate, variance },
      };
    },
    writeProcess(circuit) {
      const [cell, atRiskSum] = [circuit.newCell(), circuit.newCell()];
      const multiplier = circuit.multipliersFor(snapshot.ids);
      let written = 0;
      let left = exits.length - countFrom(exits, jumps.at(0) ?? Infinity);
      for (const subject of leaving.slice(left)) circuit.add(atRiskSum, multiplier(subject), 1);
      return (time) => {
        for (const count = countUpTo(jumps, time); written < count; written++) {
          const [{ rows }, y] = [groups[written], countFrom(exits, jumps[written])];
          for (; left < exits.length - y; left++) circuit.add(atRiskSum, multiplier(leaving[left]), -1);
          for (const row of rows) circuit.add(cell, multiplier(data.subject[row]), 1 / y);
          circuit.add(cell, atRiskSum, -rows.length / y ** 2);
        }
        return { cell, scale: 1 };
      };
    },
  };
}
