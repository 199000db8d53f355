import { countBelow, indices } from '../../numerics/arrays.ts';
import type { Regressor } from '../regressors.ts';

/** Spells at risk on (start, time], each ending in an event or not. Without starts, each is at risk from time 0 on. */
export interface Spells {
  subject: number[];
  start?: number[];
  time: number[];
  event: boolean[];
  stratum: number[];
}

/** Event times are numbered through the strata in turn, so a spell's time at risk is a range of numbers. */
export interface CoxDesign {
  rows: number;
  /** The treatment variables come first. */
  names: string[];
  treatments: number;
  /** rows × names, by row. */
  x: Float64Array;
  subject: Int32Array;
  from: Int32Array;
  to: Int32Array;
  /** −1 for a spell that ends without an event. */
  eventAt: Int32Array;
  /** For each event time, its stratum's first. */
  stratumStart: Int32Array;
}

function numberEventTimes({ start, time, event, stratum }: Spells) {
  const rows = time.length;
  const byStratum = Map.groupBy(indices(rows), (row) => stratum[row]);
  const [from, to, eventAt] = [new Int32Array(rows), new Int32Array(rows), new Int32Array(rows).fill(-1)];
  const stratumStart: number[] = [];
  for (const own of byStratum.values()) {
    const times = new Float64Array(own.filter((row) => event[row]).map((row) => time[row]))
      .sort()
      .filter((value, index, all) => value !== all[index - 1]);
    const offset = stratumStart.length;
    const upTo = (value: number) => {
      const below = countBelow(times, value);
      return offset + below + Number(times[below] === value);
    };
    for (const row of own) {
      from[row] = start ? upTo(start[row]) : offset;
      to[row] = upTo(time[row]);
      if (event[row]) eventAt[row] = to[row] - 1;
    }
    times.forEach(() => stratumStart.push(offset));
  }
  return { from, to, eventAt, stratumStart: Int32Array.from(stratumStart) };
}

/** Each regressor is read at a spell's index. */
export function coxDesign(
  spells: Spells,
  codeOf: (subject: number, spell: number) => number[] | undefined,
  regressors: Regressor[],
): CoxDesign {
  const rows = spells.time.length;
  const treatments = codeOf(spells.subject[0], 0)?.length ?? 1;
  const width = treatments + regressors.length;
  const { from, to, eventAt, stratumStart } = numberEventTimes(spells);
  // In time order, so that every pass over the spells walks through the event times once.
  const place = new Int32Array(rows);
  const next = new Int32Array(stratumStart.length + 2);
  for (const end of to) next[end + 1]++;
  for (let end = 1; end < next.length; end++) next[end] += next[end - 1];
  const x = new Float64Array(rows * width);
  for (let spell = 0; spell < rows; spell++) {
    const row = (place[spell] = next[to[spell]]++);
    x.set(codeOf(spells.subject[spell], spell) ?? [], row * width);
    for (let column = 0; column < regressors.length; column++)
      x[row * width + treatments + column] = regressors[column].at(spell);
  }
  const ordered = (values: ArrayLike<number>) => {
    const moved = new Int32Array(rows);
    for (let spell = 0; spell < rows; spell++) moved[place[spell]] = values[spell];
    return moved;
  };
  const names = [...indices(treatments).map(() => 'treatment'), ...regressors.map(({ name }) => name)];
  return {
    rows,
    names,
    treatments,
    x,
    subject: ordered(spells.subject),
    from: ordered(from),
    to: ordered(to),
    eventAt: ordered(eventAt),
    stratumStart,
  };
}
