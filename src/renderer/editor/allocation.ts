// A plan holds its allocation only through its information: an event brings p(1 − p), with a share p treated.
import { sizedBy } from './catalogue.ts';
import { listAt, textAt, valueAt } from './fields.ts';

/** A test with any of these keys is not sized by a formula. */
export const BEYOND_FORMULA = ['scores', 'looks', 'statistic.rho', 'statistic.gamma', 'statistic.weight'];

/** Above 1, since a ratio and its inverse bring the same. Information rounded by hand tells only a whole ratio. */
export function impliedAllocation(test: unknown): number | undefined {
  const at = (key: string) => valueAt(test, key.split('.'));
  const isPlain = !BEYOND_FORMULA.some(at);
  const isByEvents = at('boundary.spendingTime.scale') === 'events';
  if (!isPlain || !isByEvents || sizedBy(textAt(test, ['statistic', 'kind'])) !== 'events') return undefined;
  const each = Number(listAt(test, ['design', 'information']).at(-1)) / Number(at('boundary.spendingTime.planned'));
  const ratio = (1 - 2 * each + Math.sqrt(1 - 4 * each)) / (2 * each);
  const brings = (own: number, within: number) => own > 1 && Math.abs(own / (1 + own) ** 2 / each - 1) < within;
  const [whole, exact] = [Math.round(ratio), Number(ratio.toPrecision(3))];
  if (brings(whole, 0.01)) return whole;
  return brings(exact, 1e-9) ? exact : undefined;
}
