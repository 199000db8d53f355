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
    step.incidence = incidence += (survival * step.events) / step.atRisk;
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
 * A step at u gives a subject the influence a (dN₁ − d₁/Y) − b (dN − d/Y) on F(t), with a = S(u−) / Y and
 * b = (F(t) − F(u)) / (Y − d). Different steps' terms are orthogonal over the subjects, so their squares add.
 */
export function finalIncidence(steps: Step[]): Estimated {
  const estimate = steps.at(-1)?.incidence ?? 0;
  let [variance, before] = [0, 1];
  for (const { atRisk, events, competing, survival, incidence } of steps) {
    const left = atRisk - events - competing;
    const a = before / atRisk;
    const b = left > 0 ? (estimate - incidence) / left : 0;
    // The terms take three values, so their sum of squares is one over pairs, which cannot round below zero.
    variance += (events * left * (a - b) ** 2 + events * competing * a ** 2 + competing * left * b ** 2) / atRisk;
    before = survival;
  }
  return { estimate, variance };
}
