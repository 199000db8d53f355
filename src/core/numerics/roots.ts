const MOST_STEPS = 200;

/** The root of a continuous function whose signs differ at the two ends, by Ridders' method. */
export function findRoot(f: (x: number) => number, from: number, to: number, tolerance = 1e-10): number {
  let [a, b, fa, fb] = [from, to, f(from), f(to)];
  if (fa === 0) return a;
  if (fb === 0) return b;
  if (!(Math.sign(fa) * Math.sign(fb) < 0)) throw new Error(`No root lies between ${from} and ${to}.`);
  let previous = Infinity;
  for (let step = 0; step < MOST_STEPS; step++) {
    const middle = (a + b) / 2;
    const fm = f(middle);
    const x = middle + ((middle - a) * Math.sign(fa - fb) * fm) / Math.sqrt(fm * fm - fa * fb);
    const fx = f(x);
    if (fx === 0 || Math.abs(x - previous) < tolerance || Math.abs(b - a) < tolerance) return x;
    previous = x;
    if (Math.sign(fx) !== Math.sign(fm)) [a, fa, b, fb] = [middle, fm, x, fx];
    else if (Math.sign(fx) !== Math.sign(fa)) [b, fb] = [x, fx];
    else [a, fa] = [x, fx];
  }
  throw new Error('The search for a root did not converge.');
}
