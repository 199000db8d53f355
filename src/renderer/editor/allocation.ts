// A plan holds its allocation only through its information: an event brings p(1 − p), with a share p treated.
import { listAt, textAt, valueAt } from './fields.ts';

export const BY_SCHOENFELD = ['rank', 'cox-score', 'cox-wald', 'fine-gray'];

/** Above 1, since a ratio and its inverse bring the same. Information rounded by hand tells only a whole ratio. */
export function impliedAllocation(test: unknown): number | undefined {
  const at = (key: string) => valueAt(test, key.split('.'));
  const isPlain = !['scores', 'looks', 'statistic.rho', 'statistic.gamma', 'statistic.weight'].some(at);
  const isByEvents = at('boundary.spendingTime.scale') === 'events';
  if (!isPlain || !isByEvents || !BY_SCHOENFELD.includes(textAt(test, ['statistic', 'kind']))) return undefined;
  const each = Number(listAt(test, ['design', 'information']).at(-1)) / Number(at('boundary.spendingTime.planned'));
  const ratio = (1 - 2 * each + Math.sqrt(1 - 4 * each)) / (2 * each);
  const brings = (own: number, within: number) => own > 1 && Math.abs(own / (1 + own) ** 2 / each - 1) < within;
  const [whole, exact] = [Math.round(ratio), Number(ratio.toPrecision(3))];
  if (brings(whole, 0.01)) return whole;
  return brings(exact, 1e-9) ? exact : undefined;
}
