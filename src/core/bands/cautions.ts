// The situations in which simulation shows a band covering less than its level; see docs/bands.md.
import { largest } from '../numerics/arrays.ts';
import type { CurveShape } from './arm-curve.ts';
import type { ContrastPoint, CurveOptions } from './contrast.ts';

/** Events in each arm below which estimate ± c × se is not to be trusted. */
const FEW_EVENTS = 10;
/** Beyond this ratio of the arms' sizes, sparse events and skewed values no longer cancel under no effect. */
const BALANCED = 1.25;
/** The skewness of a mean, γ / √n, beyond which one correction term is not enough. */
const SKEWED = 0.2;
/** With fewer subjects, and counts this many times as variable as Poisson's, one arm's variance is itself too uncertain. */
const [FEW_SUBJECTS, OVERDISPERSED] = [200, 1.25];

const time = (value: number) => Number(value.toPrecision(4));

/** The skewness of one arm's mean, γ / √n, or of a difference of means: third cumulants subtract. */
function skewnessOf({ arms, standardError }: ContrastPoint): number {
  const [first, second = 0] = arms.map(
    ({ skewness = 0, variance, atRisk }) => (skewness * variance ** 1.5) / Math.sqrt(atRisk),
  );
  return (first - second) / standardError ** 3;
}

export function cautionFor(
  options: CurveOptions,
  shape: CurveShape,
  points: ContrastPoint[],
  unit: string,
): string | undefined {
  const spoken = points.filter(({ standardError }) => standardError > 0);
  const oneArm = options.arms.length === 1;
  if (spoken.length === 0 || options.hazardRatio) return undefined;
  const sizes = spoken[0].arms.map(({ atRisk }) => atRisk);
  const unequal = Math.max(...sizes) > BALANCED * Math.min(...sizes);
  if (shape === 'mean') {
    const skew = largest(spoken.map((point) => Math.abs(skewnessOf(point))));
    if (unequal && skew > SKEWED)
      return 'The measurements are skewed and the arms differ in size, so the band can exclude zero by chance more often than its level allows.';
    if (oneArm && skew > SKEWED)
      return 'The measurements are skewed for so few subjects, so the band may cover less than its level.';
    const few = options.limits === 'linear' && spoken.some(({ arms }) => arms.some(({ atRisk }) => atRisk < 100));
    return few ? 'Linear limits on fewer than 100 measurements cover less than their level.' : undefined;
  }
  if (oneArm && shape === 'count' && options.limits === 'gamma') {
    const [{ estimate, variance, events = 0 }] = spoken[spoken.length - 1].arms;
    // A Poisson count's squared relative error is 1 / events.
    if (spoken[0].arms[0].atRisk < FEW_SUBJECTS && (variance * events) / estimate ** 2 > OVERDISPERSED)
      return 'A few subjects have many of the events, so with an arm this small the band may cover less than its level.';
  }
  if (options.limits !== 'linear') return undefined;
  if (oneArm) return "Linear limits on one arm's curve cover well under their level.";
  const isSparse = ({ arms }: (typeof spoken)[number]) => arms.some(({ events = 0 }) => events < FEW_EVENTS);
  if (!isSparse(spoken[0])) return undefined;
  const end = spoken.find((point) => !isSparse(point));
  return (
    `${end ? `Before ${time(end.time)} ${unit}` : 'Throughout the domain'}, an arm has fewer than ${FEW_EVENTS} events. ` +
    (unequal
      ? 'With arms of unequal size, the band can exclude zero there by chance more often than its level allows.'
      : 'The limits there can be too narrow if the arms truly differ.')
  );
}
