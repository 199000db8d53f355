import { countBelow, indices } from '../../numerics/arrays.ts';
import type { Regressor } from '../regressors.ts';

/** Spells at risk on (start, time], each ending in an event or not. Without starts, each is at risk from time 0 on. */
export interface Spells {
  subject: number[];
  start?: number[];
  time: number[];
  event: boolean[];
  /** Numbered from 0. */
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
  lingering?: Lingering;
}

/** In Fine and Gray's model a row stays at risk after its competing event, with weight `ofRow` × `ofTime`. */
export interface Lingering {
  ofRow: Float64Array;
  ofTime: Float64Array;
  /** Each row's time. They ascend. */
  time: number[];
}

function numberEventTimes({ start, time, event, stratum }: Spells) {
  const rows = time.length;
  const byStratum: number[][] = [];
  for (let row = 0; row < rows; row++) (byStratum[stratum[row]] ??= []).push(row);
  const [from, to, eventAt] = [new Int32Array(rows), new Int32Array(rows), new Int32Array(rows).fill(-1)];
  const [all, stratumStart] = [new Float64Array(rows), new Int32Array(rows)];
  let numbered = 0;
  for (const own of Object.values(byStratum)) {
    const offset = numbered;
    let end = offset;
    for (const row of own) if (event[row]) all[end++] = time[row];
    all.subarray(offset, end).sort();
    for (let at = offset; at < end; at++) if (at === offset || all[at] !== all[at - 1]) all[numbered++] = all[at];
    const times = all.subarray(offset, numbered);
    const upTo = (value: number) => {
      const below = countBelow(times, value);
      return offset + below + Number(below < times.length && times[below] === value);
    };
    for (const row of own) {
      from[row] = start ? upTo(start[row]) : offset;
      to[row] = upTo(time[row]);
      if (event[row]) eventAt[row] = to[row] - 1;
    }
    stratumStart.fill(offset, offset, numbered);
  }
  return { from, to, eventAt, stratumStart: stratumStart.subarray(0, numbered) };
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
  for (let spell = 0; spell < rows; spell++) next[to[spell] + 1]++;
  for (let end = 1; end < next.length; end++) next[end] += next[end - 1];
  const x = new Float64Array(rows * width);
  for (let spell = 0; spell < rows; spell++) {
    const row = (place[spell] = next[to[spell]]++);
    const code = codeOf(spells.subject[spell], spell);
    for (let column = 0; code && column < treatments; column++) x[row * width + column] = code[column];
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
