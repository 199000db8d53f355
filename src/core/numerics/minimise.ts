import { indices, sum } from './arrays.ts';

const MOST_SIMPLEX_STEPS = 4000;

/** A local minimum of a smooth function of a few variables (Nelder and Mead, 1965); undefined if it does not settle. */
export function minimiseSmooth(f: (x: number[]) => number, start: number[], size: number): number[] | undefined {
  const vertex = (x: number[]) => ({ x, value: f(x) });
  let simplex = [start, ...indices(start.length).map((axis) => start.with(axis, start[axis] + size))].map(vertex);
  for (let step = 0; step < MOST_SIMPLEX_STEPS; step++) {
    simplex.sort((a, b) => a.value - b.value);
    const [best, next, worst] = [simplex[0], simplex[start.length - 1], simplex[start.length]];
    if (worst.value - best.value <= 1e-14 * (1 + Math.abs(best.value))) return best.x;
    const centre = start.map((_, axis) => sum(simplex.slice(0, -1).map(({ x }) => x[axis])) / start.length);
    const along = (share: number) => vertex(centre.map((value, axis) => value + share * (value - worst.x[axis])));
    const reflected = along(1);
    const tried =
      reflected.value < best.value
        ? along(2)
        : reflected.value < next.value
          ? reflected
          : along(reflected.value < worst.value ? 0.5 : -0.5);
    const better = tried.value < reflected.value ? tried : reflected;
    if (better.value < worst.value) simplex[start.length] = better;
    else simplex = simplex.map(({ x }) => vertex(x.map((value, axis) => (value + best.x[axis]) / 2)));
  }
  return undefined;
}

/**
 * The minimum of a convex function within `radius` of the origin, from subgradients alone, by the ellipsoid
 * method. The ellipsoid is centre + shape × (unit ball); keeping its factor avoids losing positive definiteness.
 */
export function minimiseConvex(
  subgradient: (x: number[]) => number[],
  dimensions: number,
  radius: number,
  tolerance: number,
): number[] {
  const n = dimensions;
  let centre = indices(n).map(() => 0);
  let shape = centre.map((_, row) => centre.with(row, radius));
  const across = n === 1 ? 1 : n / Math.sqrt(n * n - 1);
  // Each step shrinks the volume by at least exp(−1 / (2n + 2)).
  for (let step = 0; step < 2 * n * (n + 1) * Math.log(radius / tolerance); step++) {
    const gradient = subgradient(centre);
    const local = centre.map((_, column) => sum(shape.map((row, i) => row[column] * gradient[i])));
    const length = Math.hypot(...local);
    if (!(length > 0)) break;
    const axis = shape.map((row) => sum(row.map((value, column) => value * local[column])) / length);
    centre = centre.map((value, i) => value - axis[i] / (n + 1));
    shape = shape.map((row, i) =>
      row.map((value, column) => across * value + ((n / (n + 1) - across) * axis[i] * local[column]) / length),
    );
  }
  return centre;
}
