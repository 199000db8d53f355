// Every test on one line: its arms, its estimate, and where it stands against its boundaries.
import { capitalised, fixed, NONE } from '../../base/words.ts';
import type { LookResult, TestResult } from '../../look/result.ts';
import { crossedForBenefit } from '../../look/tests/gates.ts';
import { largest } from '../../numerics/arrays.ts';
import { armNames, CONTROL } from '../../plan/arms.ts';
import type { Plan, Test } from '../../plan/schema.ts';
import { armCoding, directionOf, measureOf, nullValueOf } from '../../plan/statistics.ts';
import { looksText } from '../common/absent.ts';
import type { ResultsBlock, Spark, Tone } from '../common/document.ts';
import { complementScale, effectOf, effectScale } from '../common/effects.ts';
import { decimalsFor, whole } from '../common/format.ts';
import { shortTestName } from '../common/names.ts';
import { testsInOrder } from './order.ts';
import { testHistory } from './tests.ts';

const MOST_ARMS = 3;

/** None is a verdict. Where there are several, the first sets the colour. */
export function statusOf(test: Test, history: TestResult[]): { tone: Tone; lines: string[] } {
  const now = history[history.length - 1];
  const hasMargin = nullValueOf(test.statistic) !== 0;
  const [forBenefit, before] = [crossedForBenefit(now), history.slice(0, -1).filter(({ crossed }) => crossed)];
  const benefit = test.treatments ? 'arms differ' : hasMargin ? 'beats margin' : 'benefit';
  const marks: [Tone, string | false | null | undefined][] = [
    ['harm', now.harmCrossed && '▼ CROSSED: harm'],
    ['harm', now.crossed && !forBenefit && `▼ CROSSED: ${hasMargin ? 'short of margin' : 'harm'}`],
    ['benefit', forBenefit && now.counts && `▲ CROSSED: ${benefit}`],
    ['none', forBenefit && !now.counts && '△ crossed; does not count'],
    ['benefit', !forBenefit && now.rejected && `▲ null rejected, look ${now.rejectedAt}`],
    ['futility', now.futilityCrossed && '■ CROSSED: futility'],
  ];
  const shown = marks.flatMap(([tone, text]) => (text ? { tone, text } : []));
  const quiet = now.idle
    ? '– not tested'
    : now.z === null
      ? '– no statistic'
      : now.boundary === null
        ? '– no boundary'
        : '○ not crossed';
  return {
    tone: shown.at(0)?.tone ?? 'none',
    lines: [
      ...(shown.length > 0 ? shown.map(({ text }) => text) : [quiet]),
      ...(before.length > 0 && !now.rejected ? [`crossed at ${looksText(before.map(({ look }) => look))}`] : []),
      ...(now.level?.held === false ? ['level not guaranteed'] : []),
    ],
  };
}

/** As few decimals as keep every value on its own side of `other`. */
const decimalsApart = (values: number[], other: number, least: number) =>
  [0, 1, 2]
    .map((more) => least + more)
    .find((own) => values.every((value) => value === other || fixed(value, own) !== fixed(other, own))) ?? least + 2;

function estimateText(test: Test, now: TestResult): string {
  const [effect, interval] = [effectOf(now.estimate, now.naiveInterval), now.repeatedInterval];
  const [scale, complement] = [effectScale(test), complementScale(test)];
  const limits = interval.flatMap((limit) => limit ?? []);
  const inBrackets = (text: string) => (limits.length > 0 ? ` (${text})` : '');
  if (complement) return complement.text(effect) + inBrackets(complement.interval(interval));
  const values = [effect ?? NaN, ...limits].map(scale.shown);
  const isPlain = measureOf(test).ratio
    ? values.every((value) => value >= 0.05 && value < 100)
    : Number.isFinite(values[0]);
  if (limits.length < 2 || !isPlain) return scale.text(effect, interval) + inBrackets(scale.interval(interval));
  const least = measureOf(test).ratio ? 2 : Math.max(0, decimalsFor(values[2] - values[1]) - 1);
  const [at, from, to] = values.map((value) => fixed(value, decimalsApart(values.slice(1), scale.nullValue, least)));
  return `${at} (${from} to ${to})`;
}

function zText(test: Test, now: TestResult): string {
  const { z, boundary, harmBoundary, futilityBoundary } = now;
  const beside = (value: number, limit: number, sign = '', size = value) => {
    const decimals = decimalsApart([size], limit, 2);
    return `${fixed(value, decimals)} / ${sign}${fixed(limit, decimals)}`;
  };
  if (z === null) return NONE;
  const isTwoSided = test.boundary.sides === 2 && !test.treatments;
  // A boundary that is crossed stands with the z that crossed it.
  return [
    boundary === null ? fixed(z, 2) : beside(z, boundary, isTwoSided ? '±' : '', isTwoSided ? Math.abs(z) : z),
    now.harmCrossed && harmBoundary !== null && `harm: ${beside(now.zAgainstControl ?? z, harmBoundary)}`,
    now.futilityCrossed && futilityBoundary !== null && `futility: ${beside(z, futilityBoundary)}`,
  ]
    .filter(Boolean)
    .join('\n');
}

/** Benefit is to the left, whichever way the estimate runs. */
function sparkOf(plan: Plan, test: Test, { estimate, repeatedInterval }: TestResult): Spark | null {
  const direction = directionOf(test.statistic, plan.endpoints[test.endpoint].better);
  const towardsHarm = (effect: number | null) =>
    effect === null ? null : -direction * (effect - nullValueOf(test.statistic));
  const [at, ...ends] = [estimate, ...(direction < 0 ? repeatedInterval : repeatedInterval.toReversed())].map(
    towardsHarm,
  );
  if (ends.every((end) => end === null)) return null;
  const reach = (ends.includes(null) ? 1.5 : 1) * largest([at, ...ends].map((own) => Math.abs(own ?? 0))) || 1;
  const place = (value: number) => 0.5 + value / (2 * reach);
  return {
    at: at === null ? null : place(at),
    from: place(ends[0] ?? -reach),
    to: place(ends[1] ?? reach),
    open: [ends[0] === null, ends[1] === null],
    reference: 0.5,
  };
}

/** A look that was stored without `byArm` has the endpoint's own counts, where the test uses them all. */
function armText(plan: Plan, test: Test, now: TestResult, look: LookResult, arm: number): string {
  if (!armCoding(plan, test)[arm]) return '';
  const all = now.leftOut?.length ? undefined : look.endpoints.find(({ id }) => id === test.endpoint)?.arms[arm];
  const own =
    now.byArm?.find((figures) => figures.arm === armNames(plan)[arm]) ??
    (typeof all?.events === 'number' ? all : undefined);
  if (!own) return NONE;
  if (typeof own.events === 'number') return `${whole(own.events)}/${whole(own.subjects)}`;
  const mean = 'mean' in own ? own.mean : undefined;
  return mean === undefined
    ? `n = ${whole(own.subjects)}`
    : fixed(mean, Math.max(0, decimalsFor(4 * (now.standardError ?? 1)) - 1));
}

export function resultsTable(plan: Plan, results: LookResult[]): ResultsBlock {
  const [look, tests] = [results[results.length - 1], testsInOrder(plan)];
  const compared = [...armNames(plan).keys()].filter((arm) => tests.some((test) => armCoding(plan, test)[arm]));
  // With more arms, the treatments share a column and each line names its own.
  const isShared = compared.length > MOST_ARMS;
  const lines = tests.map((test) => {
    const history = testHistory(test.id, results);
    const [now, { importance, unit }] = [history[history.length - 1], plan.endpoints[test.endpoint]];
    const [{ tone, lines: status }, { name, complement, timed }] = [statusOf(test, history), measureOf(test)];
    const measure = test.treatments ? 'all arms at once' : (complement ?? name) + (timed ? `, ${unit}` : '');
    const own = compared.filter((arm) => armCoding(plan, test)[arm]);
    const figuresOf = (arm: number) => armText(plan, test, now, look, arm);
    const pair = own.length === 2 && own[0] === CONTROL;
    const which = isShared && pair ? `; ${armNames(plan)[own[1]]}` : '';
    return {
      cells: [
        `${importance === 'primary' ? 'PRIMARY ' : ''}${capitalised(shortTestName(plan, test))}\n${measure}${which}`,
        ...(isShared ? (pair ? own.map(figuresOf) : [NONE, NONE]) : compared.map(figuresOf)),
        estimateText(test, now),
        zText(test, now),
        status.join('\n'),
      ],
      mark: { tone, spark: sparkOf(plan, test, now), primary: importance === 'primary' },
    };
  });
  const numeric = (title: string) => ({ title, numeric: true });
  const arms = isShared ? [plan.arms.control, 'Treatment'] : compared.map((arm) => armNames(plan)[arm]);
  const margins = tests.some(({ statistic }) => nullValueOf(statistic) !== 0);
  return {
    type: 'results',
    caption: `By arm: events / subjects analysed, or the unadjusted mean. Each interval is drawn on its own scale, with benefit to the left of the line of no difference${margins ? ' or of the margin' : ''}. Boundaries advise; the board decides.`,
    columns: [
      { title: 'Endpoint' },
      ...arms.map(numeric),
      numeric('Estimate (repeated interval)'),
      numeric('z / boundary'),
      { title: 'Boundary' },
    ],
    rows: lines.map(({ cells }) => cells),
    marks: lines.map(({ mark }) => mark),
    sparkAfter: arms.length + 1,
  };
}
