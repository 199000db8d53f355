// Laws that recursion does not reach: any correlation between looks, and the chi-square of several parameters.
// Both draw the earlier looks given the latest. Each draw then stays inside on an interval of the latest
// statistic, whose chance is exact, so the far tail is as accurate as the middle.
import { inverse, Matrix } from 'ml-matrix';
import { indices, sum } from '../numerics/arrays.ts';
import { chiSquareQuantile, chiSquareTail, normalTail } from '../numerics/distributions.ts';
import { normalLattice } from '../numerics/lattice.ts';
import { symmetricRoot } from '../numerics/matrices.ts';
import { type Crossing, type Law, type Moment, withTies } from './law.ts';

const SHIFTS = 8;
const POINTS = 4096;

/** From the tail chances at the two ends of each draw's interval, and the boundary's own. */
function crossingOver(
  dimensions: number,
  interval: (normals: Float64Array) => [number, number],
  tailAt: (boundary: number) => number,
): Crossing {
  const ends = indices(SHIFTS).map((shift) => Array.from(normalLattice(dimensions, POINTS, shift), interval));
  const estimates = (boundary: number) => {
    const tail = tailAt(boundary);
    return ends.map(
      (draws) => draws.reduce((total, [start, end]) => total + Math.max(0, Math.min(tail, start) - end), 0) / POINTS,
    );
  };
  const chance = (boundary: number) => sum(estimates(boundary)) / SHIFTS;
  return {
    chance,
    error(boundary) {
      const mean = chance(boundary);
      return (
        mean *
          Math.sqrt(sum(estimates(boundary).map((estimate) => (estimate / mean - 1) ** 2)) / (SHIFTS * (SHIFTS - 1))) ||
        0
      );
    },
  };
}

const dot = (a: ArrayLike<number>, b: ArrayLike<number>) => {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
};

/** Normal statistics with this correlation between two looks. */
export function correlatedLaw(correlation: (look: number, other: number) => number): Law {
  const law: Law = (earlier, now, drift) => {
    const tailAt = (boundary: number) => normalTail(boundary - drift * Math.sqrt(now.information));
    if (earlier.length === 0) return { chance: tailAt };
    const slopes = earlier.map(({ look }) => correlation(look, now.look));
    const covariance = earlier.map((a, i) =>
      earlier.map((b, j) => correlation(a.look, b.look) - slopes[i] * slopes[j]),
    );
    const root = symmetricRoot(new Matrix(covariance)).to2DArray();
    const interval = (normals: Float64Array): [number, number] => {
      let [from, to] = [-Infinity, Infinity];
      earlier.forEach(({ information, lower, upper }, i) => {
        const rest = drift * Math.sqrt(information) + dot(root[i], normals);
        const slope = slopes[i] || Number.MIN_VALUE;
        const [a, b] = [(lower - rest) / slope, (upper - rest) / slope];
        [from, to] = [Math.max(from, Math.min(a, b)), Math.min(to, Math.max(a, b))];
      });
      return [normalTail(from), normalTail(to)];
    };
    return crossingOver(earlier.length, interval, tailAt);
  };
  return Object.assign(law, { byInfluence: true });
}

/** A chi-square statistic is monitored as the z with the same two-sided p-value. */
export const chiSquareOf = (z: number, degrees: number) => chiSquareQuantile(Math.min(1, 2 * normalTail(z)), degrees);

/** Gu and Ying (3), under the null, from each look's information matrix. */
export const chiSquareLaw = (informationAt: (look: number) => number[][]) =>
  withTies((earlier, now) => {
    if (earlier.length === 0) return { chance: normalTail };
    const degrees = informationAt(now.look).length;
    const matrixAt = ({ look, information }: Moment) =>
      now.bySize ? Matrix.eye(degrees).mul(information) : new Matrix(informationAt(look));
    const roots = [...earlier, now].map((moment) => symmetricRoot(matrixAt(moment)));
    // Their recursion (5) read backwards: the standardised score is x_l = B x_{l+1} + (I − BB′)^½ e.
    const steps = earlier.map(({ upper }, index) => {
      const back = roots[index].mmul(inverse(roots[index + 1]));
      const noise = symmetricRoot(Matrix.eye(degrees).sub(back.mmul(back.transpose())));
      return { back: back.to2DArray(), noise: noise.to2DArray(), limit: chiSquareOf(upper, degrees) };
    });
    const interval = (normals: Float64Array): [number, number] => {
      const first = [...normals.subarray(0, degrees)];
      let direction = first.map((value) => value / Math.hypot(...first));
      let rest = first.map(() => 0);
      let [from, to] = [0, Infinity];
      steps.toReversed().forEach(({ back, noise, limit }, index) => {
        const fresh = normals.subarray((index + 1) * degrees);
        const before = { direction, rest };
        direction = back.map((row) => dot(row, before.direction));
        rest = back.map((row, i) => dot(row, before.rest) + dot(noise[i], fresh));
        // |radius × direction + rest|² ≤ limit is a quadratic in the latest look's radius.
        const [a, b, c] = [dot(direction, direction), dot(direction, rest), dot(rest, rest) - limit];
        const half = Math.sqrt(Math.max(0, b * b - a * c));
        [from, to] = [Math.max(from, (-b - half) / a), Math.min(to, (-b + half) / a)];
      });
      return to > from ? [chiSquareTail(from ** 2, degrees) / 2, chiSquareTail(to ** 2, degrees) / 2] : [0, 0];
    };
    return crossingOver(degrees * (earlier.length + 1), interval, normalTail);
  });
