// One sample's Kaplan-Meier and Aalen-Johansen estimates, with their variances.

/** The times at which its subjects left follow-up, in any order. */
export type Exits = Record<'events' | 'competing' | 'censored', number[]>;

/** A time at which there was an event of either kind. */
export interface Step {
  time: number;
  atRisk: number;
  events: number;
  competing: number;
  /** The share free of both kinds, and the cumulative incidence of the first, just after it. */
  survival: number;
  incidence: number;
}

export interface Estimated {
  estimate: number;
  variance: number;
}

/** `beyond` more subjects were followed past all of the exits. */
export function lifeTable(exits: Exits, beyond = 0): Step[] {
  const [own, other, censored] = [exits.events, exits.competing, exits.censored].map((times) =>
    new Float64Array(times).sort(),
  );
  const subjects = own.length + other.length + censored.length + beyond;
  const steps: Step[] = [];
  let [i, j, k, survival, incidence] = [0, 0, 0, 1, 0];
  while (i < own.length || j < other.length) {
    const time = Math.min(i < own.length ? own[i] : Infinity, j < other.length ? other[j] : Infinity);
    while (k < censored.length && censored[k] < time) k++;
    const step = { time, atRisk: subjects - i - j - k, events: 0, competing: 0, survival, incidence };
    for (; i < own.length && own[i] === time; i++) step.events++;
    for (; j < other.length && other[j] === time; j++) step.competing++;
    step.incidence = incidence = Math.min(1, incidence + (survival * step.events) / step.atRisk);
    step.survival = survival *= 1 - (step.events + step.competing) / step.atRisk;
    steps.push(step);
  }
  return steps;
}

/** d / (Y (Y − d)). Where nobody is left, what it would multiply is zero. */
function greenwoodTerm({ atRisk, events, competing }: Step): number {
  const left = atRisk - events - competing;
  return left > 0 ? (events + competing) / (atRisk * left) : 0;
}

export function finalSurvival(steps: Step[]): Estimated {
  const estimate = steps.at(-1)?.survival ?? 1;
  return { estimate, variance: estimate ** 2 * steps.reduce((total, step) => total + greenwoodTerm(step), 0) };
}

/** The area under the survival curve up to `end`, which no step is beyond. */
export function areaUpTo(steps: Step[], end: number): Estimated {
  let [area, variance, until] = [0, 0, end];
  for (let index = steps.length - 1; index >= 0; index--) {
    const { time, survival } = steps[index];
    area += survival * Math.max(0, until - time);
    variance += area ** 2 * greenwoodTerm(steps[index]);
    until = time;
  }
  return { estimate: area + until, variance };
}

/**
 * The sum of subjects' squared influence terms on the incidence F, after each step. A step adds to a subject's term
 * S(u−) (dN₁ − d₁/Y) / Y − ΔF × H, where H sums (dN − d/Y) / (Y − d) over the steps before it. Different steps' parts are
 * orthogonal over the subjects. `uncentred` terms, which are a band's, have S(u−) dN₁ / Y and dN / Y in their place.
 */
export function incidenceVariances(steps: Step[], uncentred?: 'uncentred'): number[] {
  let [variance, covariance, ofH, before, competed] = [0, 0, 0, 1, 0];
  return steps.map((step) => {
    const { atRisk, events, competing, survival } = step;
    const weight = before / atRisk;
    const rise = events * weight;
    variance += rise * (rise * ofH - 2 * covariance + weight * (uncentred ? 1 : 1 - events / atRisk));
    covariance += rise * (1 / atRisk - ofH);
    ofH += uncentred ? (events + competing) / atRisk ** 2 : greenwoodTerm(step);
    before = survival;
    competed += competing;
    // An incidence of 1 has no variance, but rounding would leave a trace.
    return !uncentred && survival === 0 && competed === 0 ? 0 : variance;
  });
}

export const finalIncidence = (steps: Step[]): Estimated => ({
  estimate: steps.at(-1)?.incidence ?? 0,
  variance: incidenceVariances(steps).at(-1) ?? 0,
});
