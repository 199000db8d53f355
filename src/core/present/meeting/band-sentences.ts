import { possibleRange } from '../../bands/limits.ts';
import { fixed, series, significant } from '../../base/words.ts';
import { shapeOf } from '../../endpoints/index.ts';
import { DROPPED } from '../../look/dropped.ts';
import type { ComponentResult, Stretch } from '../../look/result.ts';
import { armNames } from '../../plan/arms.ts';
import type { Component } from '../../plan/components.ts';
import type { Plan } from '../../plan/schema.ts';
import { decimalsFor } from '../common/format.ts';
import { curveName, domainName, higherIsBetter, timeText } from '../common/names.ts';

const MOST_STRETCHES = 3;

function stretchesText(stretches: Stretch[], unit: string, separateTimes: number[] | undefined): string {
  if (separateTimes) {
    const times = separateTimes.filter((time) => stretches.some(({ from, to }) => from <= time && time <= to));
    return `at ${series(times.map(timeText))} ${unit}`;
  }
  if (stretches.length > MOST_STRETCHES) {
    return `in ${stretches.length} stretches between ${timeText(stretches[0].from)} and ${timeText(stretches[stretches.length - 1].to)} ${unit}`;
  }
  return `${series(stretches.map(({ from, to }) => (from === to ? `at ${timeText(from)}` : `from ${timeText(from)} to ${timeText(to)}`)))} ${unit}`;
}

export const isOnSeparateTimes = (plan: Plan, component: Component, { domain }: ComponentResult) =>
  shapeOf(plan.endpoints[component.endpoint]) === 'mean' || (domain !== null && 'at' in domain);

/** One plain sentence on what a band shows of one curve. */
export function bandSentence(plan: Plan, component: Component, result: ComponentResult): string {
  const endpoint = plan.endpoints[component.endpoint];
  const { unit } = endpoint;
  const [arm, control] = component.arms.map((index) => armNames(plan)[index]);
  const spoken = result.curve.flatMap(({ time, lower, upper }) =>
    lower === null || upper === null ? [] : [{ time, lower, upper }],
  );
  const last = spoken.at(-1);
  if (result.dropped)
    return `This curve has been dropped from the band.${result.silence && result.silence !== DROPPED ? ` ${result.silence}` : ''}`;
  if (!last)
    return `The band says nothing of this curve at this look. ${result.silence ?? 'It has no critical value.'}`;
  const { nullValue } = component;
  if (nullValue === null) {
    const limits = [last.lower, last.upper]
      .map((limit) => fixed(limit, decimalsFor(last.upper - last.lower)))
      .join(' and ');
    return `At ${timeText(last.time)} ${unit}, the ${curveName(plan, component)} in ${arm} lies between ${limits}.`;
  }
  const value = nullValue === 0 ? 'zero' : `the margin of ${significant(nullValue, 6)}`;
  const times = isOnSeparateTimes(plan, component, result) ? result.curve.map(({ time }) => time) : undefined;
  const unspoken = (times ?? (component.hazardRatio ? result.curve.map(({ time }) => time) : [])).filter(
    (time) => !spoken.some((point) => point.time === time),
  );
  const gap =
    unspoken.length > 0
      ? ` It says nothing ${times ? 'at' : 'in the intervals from'} ${domainName({ at: unspoken }, unit)}, where there is no standard error.`
      : '';
  if (result.stretches.length === 0) {
    if (nullValue < possibleRange(component, shapeOf(endpoint))[0])
      return `The band's test does not reject ${value}, though a mean count cannot be negative and its limits are cut off at zero.${gap}`;
    const what = nullValue === 0 && control ? 'a difference between the arms' : 'a departure from it';
    const where = gap
      ? `${times ? 'at' : 'in the intervals from'} ${domainName({ at: spoken.map(({ time }) => time) }, unit)}`
      : `throughout its domain (${domainName(result.domain, unit)})`;
    return `The band contains ${value} ${where}, so it does not establish ${what}.${gap}`;
  }
  const clauses = (['above', 'below'] as const).flatMap((side) => {
    const stretches = result.stretches.filter((stretch) => stretch.side === side);
    if (stretches.length === 0) return [];
    const better = (side === 'above') === higherIsBetter(endpoint, component);
    const meaning =
      nullValue === 0 && control
        ? `in favour of ${better ? arm : control}`
        : `on the ${better ? 'better' : 'worse'} side for ${arm}`;
    return [`${side} ${value} ${stretchesText(stretches, unit, times)}, ${meaning}`];
  });
  // A margin that is excluded somewhere is not thereby excluded everywhere, which non-inferiority would need.
  const touches = spoken.some(({ lower, upper }) => lower <= nullValue && nullValue <= upper);
  return `The band lies ${clauses.join(', and ')}${nullValue !== 0 && touches ? '; elsewhere it contains the margin' : ''}.${gap}`;
}
