// Whether a design's information is of the size that the rest of its test implies.
import { familyOf } from '../boundaries/families/index.ts';
import { informationPerCase } from '../boundaries/split.ts';
import { normalDeviate } from '../numerics/distributions.ts';
import { traitsOf } from '../statistics/index.ts';
import type { Test } from './schema.ts';
import { nullValueOf } from './statistics.ts';

type Design = NonNullable<Test['design']>;

/** What one part of the test says of its last information, and the range that agrees with it. */
interface Yardstick {
  says: string;
  /** Absent where it gives only a limit. */
  expected?: number;
  least: number;
  most: number;
}

export interface Mismatch {
  message: string;
  /** What the figures look like, if not information. */
  unit?: string;
  /** The figures can only be fractions, and a futility boundary would be wrong for it. */
  spoilsFutility: boolean;
}

const rounded = (value: number) => Number(value.toPrecision(3));
const isWeighted = ({ statistic }: Test) => Boolean(traitsOf(statistic).weighted);

function byPlannedInformation({ boundary: { spendingTime } }: Test): Yardstick | undefined {
  if (spendingTime?.scale !== 'information') return undefined;
  const { planned } = spendingTime;
  return {
    says: `the test plans information of ${planned}`,
    expected: planned,
    least: 0.8 * planned,
    most: 1.25 * planned,
  };
}

/** An event brings p(1 − p) with a share p treated: a quarter at 1:1, and just over half of that at 5:1. */
function byPlannedEvents(test: Test): Yardstick | undefined {
  const { statistic, boundary, scores } = test;
  const { perEvent, split } = traitsOf(statistic);
  if (boundary.spendingTime?.scale !== 'events' || scores) return undefined;
  const { planned } = boundary.spendingTime;
  if (split) {
    const expected = planned * informationPerCase(split);
    return {
      says: `${planned} cases bring ${rounded(expected)}`,
      expected,
      least: 0.75 * expected,
      most: 1.35 * expected,
    };
  }
  if (!perEvent) return undefined;
  const [quarter, most] = [planned / 4, (1.15 * planned) / 4];
  return perEvent === 'under a quarter'
    ? { says: `${planned} events bring less than ${rounded(quarter)}`, least: 0, most }
    : { says: `${planned} events bring about ${rounded(quarter)} at 1:1`, expected: quarter, least: quarter / 2, most };
}

/** A single look needs ((z(α) + z(β)) / effect)². Interim looks add up to about 60%, and seldom more than 30%. */
function byPower(test: Test, { effect, power }: Design, suspect: boolean): Yardstick | undefined {
  const { statistic, boundary } = test;
  // Their information is not that of the effect.
  if (isWeighted(test) || traitsOf(statistic).driftIsEstimated) return undefined;
  // With so few cases that the effect is large, the normal law is no guide to an exact test.
  if (traitsOf(statistic).split && Math.abs(effect - nullValueOf(statistic)) > 1) return undefined;
  const drift = normalDeviate(boundary.alpha / boundary.sides) - normalDeviate(power);
  const expected = (drift / (effect - nullValueOf(statistic))) ** 2;
  const [least, most] = (suspect ? [0.9, 1.3] : [0.75, 2]).map((factor) => factor * expected);
  return { says: `an effect of ${effect} with power ${power} needs about ${rounded(expected)}`, expected, least, most };
}

/** Otherwise only the ratios of the figures enter a futility boundary, or nothing of them. */
function sizeDecidesFutility(test: Test): boolean {
  const { futility, spendingTime } = test.boundary;
  if (!futility) return false;
  const family = familyOf(futility.rule);
  if (family.atEqualSteps) return isWeighted(test);
  if (!family.byPower) return futility.beta !== undefined;
  return isWeighted(test) || !(spendingTime?.scale === 'events' || spendingTime?.scale === 'subjects');
}

/** Doses in large units can give any information. */
const cannotEndAtOne = ({ statistic, scores }: Test) => !scores && Boolean(traitsOf(statistic).cannotEndAtOne);

function likelyUnit({ boundary: { spendingTime } }: Test, last: number): string | undefined {
  if (last === 1) return 'fractions';
  if (
    spendingTime &&
    'planned' in spendingTime &&
    spendingTime.scale !== 'information' &&
    last === spendingTime.planned
  )
    return `numbers of ${spendingTime.scale}`;
  return last === 100 ? 'percentages' : undefined;
}

export function informationMismatch(test: Test): Mismatch | undefined {
  const { design } = test;
  if (!design) return undefined;
  const last = design.information[Math.min(design.information.length, test.looks?.at(-1) ?? Infinity) - 1];
  const unit = likelyUnit(test, last);
  const yardsticks = [
    byPlannedInformation(test),
    byPlannedEvents(test),
    byPower(test, design, unit !== undefined),
  ].filter((yardstick) => yardstick !== undefined);
  const failed = yardsticks.filter(({ least, most }) => last < least || last > most);
  const sizes = yardsticks.flatMap(({ expected }) => expected ?? []);
  const impossible = last === 1 && cannotEndAtOne(test);
  if (failed.length === 0 && !impossible && !(last === 1 && sizes.length === 0)) return undefined;

  const farOff = sizes.some((size) => size > 2 || size < 0.5);
  const plainlyFractions = impossible || (last === 1 && farOff);
  const evidence = failed.length > 0 ? `, but ${yardsticks.map(({ says }) => says).join(', and ')}` : '';
  const right = failed.find(({ expected }) => expected !== undefined)?.expected;
  const advice =
    right === undefined
      ? "Give the variance of the test's score that is expected at each look"
      : `Information is 1 / the variance of the estimate: in these proportions, about ${design.information.map((own) => rounded((own * right) / last)).join(', ')}`;
  return {
    message: `ends at ${last}${evidence}. ${unit ? `The figures look like ${unit}. ` : ''}${advice}. Futility and conditional power depend on the design`,
    unit,
    spoilsFutility: plainlyFractions && sizeDecidesFutility(test),
  };
}
