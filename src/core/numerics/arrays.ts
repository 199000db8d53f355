export const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

/** Unlike Math.max(...values), safe for long arrays. */
export const largest = (values: readonly number[]) => values.reduce((a, b) => Math.max(a, b), -Infinity);

export const smallest = (values: readonly number[]) => values.reduce((a, b) => Math.min(a, b), Infinity);

export function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let row = 0; row < a.length; row++) total += a[row] * b[row];
  return total;
}

export function indices(length: number): number[] {
  const all = [];
  for (let index = 0; index < length; index++) all.push(index);
  return all;
}

export const distinctAscending = (values: Iterable<number>) => [...new Set(values)].sort((a, b) => a - b);

/** How many of the ascending values are below x. */
export function countBelow(ascending: ArrayLike<number>, x: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] < x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A stable counting sort of places, by keys that are whole numbers below `bound`. */
export function orderedBy(places: Iterable<number>, keys: number[], bound: number): Int32Array {
  const [starts, order] = [new Int32Array(bound + 1), new Int32Array(keys.length)];
  for (const key of keys) starts[key + 1]++;
  for (let key = 1; key < bound; key++) starts[key] += starts[key - 1];
  for (const place of places) order[starts[keys[place]]++] = place;
  return order;
}
