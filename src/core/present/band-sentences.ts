import type { BandResult, ComponentResult, Stretch } from '../look/result.ts';
import { armNames } from '../plan/arms.ts';
import type { Component } from '../plan/components.ts';
import type { Plan } from '../plan/schema.ts';
import { series, significant } from './format.ts';
import { CURVE_NAMES, domainName, higherIsBetter, timeText } from './names.ts';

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
  plan.endpoints[component.endpoint].kind === 'repeated' || (domain !== null && 'at' in domain);

/** One plain sentence on what a band shows of one curve. */
export function bandSentence(plan: Plan, component: Component, band: BandResult, result: ComponentResult): string {
  const endpoint = plan.endpoints[component.endpoint];
  const { unit } = endpoint;
  const [arm, control] = component.arms.map((index) => armNames(plan)[index]);
  const last = result.curve.findLast(({ lower }) => lower !== null);
  if (result.dropped) return 'This curve has been dropped from the band.';
  if (!last) return `The band says nothing of this curve at this look. ${band.notes.at(0) ?? ''}`.trim();
  const { nullValue } = component;
  if (nullValue === null) {
    const limits = `${significant(last.lower, 3)} and ${significant(last.upper, 3)}`;
    return `At ${timeText(last.time)} ${unit}, the ${CURVE_NAMES[endpoint.kind]} in ${arm} lies between ${limits}.`;
  }
  const value = nullValue === 0 ? 'zero' : `the margin of ${significant(nullValue, 6)}`;
  if (result.stretches.length === 0) {
    const what = nullValue === 0 && control ? 'a difference between the arms' : 'a departure from it';
    return `The band contains ${value} throughout its domain (${domainName(result.domain, unit)}), so it does not establish ${what}.`;
  }
  const times = isOnSeparateTimes(plan, component, result) ? result.curve.map(({ time }) => time) : undefined;
  const clauses = (['above', 'below'] as const).flatMap((side) => {
    const stretches = result.stretches.filter((stretch) => stretch.side === side);
    if (stretches.length === 0) return [];
    const better = (side === 'above') === higherIsBetter(endpoint);
    const meaning =
      nullValue === 0 && control
        ? `in favour of ${better ? arm : control}`
        : `on the ${better ? 'better' : 'worse'} side for ${arm}`;
    return [`${side} ${value} ${stretchesText(stretches, unit, times)}, ${meaning}`];
  });
  // A margin that is excluded somewhere is not thereby excluded everywhere, which non-inferiority would need.
  const touches = result.curve.some(
    ({ lower, upper }) => lower !== null && upper !== null && lower <= nullValue && nullValue <= upper,
  );
  return `The band lies ${clauses.join(', and ')}${nullValue !== 0 && touches ? '; elsewhere it contains the margin' : ''}.`;
}
