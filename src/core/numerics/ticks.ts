import { indices } from './arrays.ts';

/** Round values from zero that reach `end` in about six steps. */
export function ticksReaching(end: number): number[] {
  if (!(end > 0)) return [0, 1];
  const power = 10 ** Math.floor(Math.log10(end / 7));
  const step = power * ([1, 2, 3, 4, 5, 6].find((factor) => factor * power * 7 >= end) ?? 10);
  return indices(Math.ceil(end / step - 1e-9) + 1).map((index) => Number((index * step).toPrecision(12)));
}
