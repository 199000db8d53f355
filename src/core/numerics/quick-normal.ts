// The normal law to about seven digits, several times sooner. For telling sides apart; no figure that is shown comes from it.

/** P(Z > z), within 2e-7 of itself however far out: the fit of Press and others, Numerical Recipes, section 6.2. */
export function quickTail(z: number): number {
  const t = 1 / (1 + Math.abs(z) * (Math.SQRT1_2 / 2));
  const late = 0.27886807 + t * (-1.13520398 + t * (1.48851587 + t * (-0.82215223 + t * 0.17087277)));
  const fit = -1.26551223 + t * (1.00002368 + t * (0.37409196 + t * (0.09678418 + t * (-0.18628806 + t * late))));
  const tail = (t / 2) * Math.exp(fit - (z * z) / 2);
  return z < 0 ? 1 - tail : tail;
}

/** The z with P(Z > z) = tail, within 3e-7: Abramowitz and Stegun's 26.2.23, and then a step of Halley's method. */
export function quickDeviate(tail: number): number {
  const least = Math.min(tail, 1 - tail);
  const t = Math.sqrt(-2 * Math.log(least));
  const guess = t - (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
  const step = (quickTail(guess) - least) * Math.sqrt(2 * Math.PI) * Math.exp((guess * guess) / 2);
  const z = guess + step / (1 - (guess * step) / 2);
  return tail > 0.5 ? -z : z;
}
