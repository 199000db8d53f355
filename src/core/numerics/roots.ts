const MOST_STEPS = 200;

/** The root of a continuous function whose signs differ at the two ends, by Chandrupatla's method (1997). */
export function findRoot(f: (x: number) => number, from: number, to: number, tolerance = 1e-10): number {
  // The root lies between a, the latest point, and b; c is the point dropped last.
  let [a, fa, b, fb] = [from, f(from), to, f(to)];
  if (fa === 0) return a;
  if (fb === 0) return b;
  if (!(Math.sign(fa) * Math.sign(fb) < 0)) throw new Error(`No root lies between ${from} and ${to}.`);
  let share = Math.min(0.99, Math.max(0.01, fa / (fa - fb) || 0.5));
  for (let step = 0; step < MOST_STEPS; step++) {
    const x = a + share * (b - a);
    const fx = f(x);
    // Beside a pole the next step looks tiny though the root is far, so the last must have brought the function down.
    const falling = step > 0 && Math.abs(fx) < Math.abs(fa) / 2;
    const [c, fc] = Math.sign(fx) === Math.sign(fa) ? [a, fa] : [b, fb];
    if (Math.sign(fx) !== Math.sign(fa)) [b, fb] = [a, fa];
    [a, fa] = [x, fx];
    if (fa === 0 || Math.abs(b - a) < tolerance) return a;
    const [xi, phi] = [(a - b) / (c - b), (fa - fb) / (fc - fb)];
    const smooth = phi ** 2 < xi && (1 - phi) ** 2 < 1 - xi;
    // Inverse quadratic interpolation where the three points allow it, and otherwise bisection.
    share = smooth
      ? (fa / (fb - fa)) * (fc / (fb - fc)) + ((c - a) / (b - a)) * (fa / (fc - fa)) * (fb / (fc - fb))
      : 0.5;
    if (smooth && falling && Math.abs(share * (b - a)) < tolerance) return a + share * (b - a);
    share = Math.min(1 - 1e-9, Math.max(1e-9, share));
  }
  throw new Error('The search for a root did not converge.');
}

/**
 * The root of an increasing function, searching outward from a guess in steps that double.
 * Undefined if there is none within `furthest` of the guess, or the function is undefined on the way.
 */
export function findRootFrom(
  f: (x: number) => number,
  guess: number,
  step: number,
  furthest: number,
  tolerance = 1e-10,
): number | undefined {
  const known = new Map<number, number>();
  const remembered = (x: number) => known.get(x) ?? known.set(x, f(x)).get(x) ?? NaN;
  const side = Math.sign(remembered(guess));
  if (side === 0) return guess;
  for (let [near, distance] = [guess, step]; distance <= 2 * furthest; distance *= 2) {
    const far = guess - side * Math.min(distance, furthest);
    if (Number.isNaN(remembered(far))) return undefined;
    if (Math.sign(remembered(far)) !== side) return findRoot(remembered, near, far, tolerance);
    near = far;
  }
  return undefined;
}
