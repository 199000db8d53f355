// Methods that were corrected after results had been stored with them. A stored result is never rewritten, so
// recomputing it may give other figures. Each correction says which, and in which trials; any other difference is a fault.
import { differ, type Difference, isUnder } from '../../base/differences.ts';
import { familyOf, isTiedToPlannedLooks } from '../../boundaries/families/index.ts';
import { hasGrown } from '../../boundaries/growth.ts';
import { horizonOf } from '../../boundaries/horizon.ts';
import { independentIncrements } from '../../boundaries/recursion.ts';
import type { Plan, Test } from '../../plan/schema.ts';
import { isAtEdge, nullValueOf } from '../../plan/statistics.ts';
import { traitsOf } from '../../statistics/index.ts';
import type { LookResult, ReviewResult, TestResult } from '../result.ts';
import { clipperOf } from '../tests/intervals.ts';
import { powerOf } from '../tests/monitor.ts';
import { designSteps, rulesOf } from '../../plan/test-rules.ts';

/** The edition of the methods. It is stored with each result, and goes up with each release that corrects one. */
export const METHODS = 3;

/** The edition that corrected the readers. Where one reads a file otherwise than before, its finding names the correction. */
export const READERS = 2;

/** A meeting as it was stored, and as it is computed today. */
export interface Recomputed {
  plan: Plan;
  earlier: LookResult[];
  stored: LookResult | ReviewResult;
  fresh: LookResult | ReviewResult;
}

export interface Correction {
  name: string;
  /** The first edition that has it. */
  edition: number;
  /** The difference's path starts within the result. */
  explains(difference: Difference, meeting: Recomputed): boolean;
}

interface OneTest {
  plan: Plan;
  test: Test;
  /** As stored, this look last. */
  looks: TestResult[];
  fresh: TestResult;
}

/** For figures of one test, named by their key within it. */
const ofTest =
  (explains: (figure: string, own: OneTest, difference: Difference) => boolean): Correction['explains'] =>
  (difference, { plan, earlier, stored, fresh }) => {
    const [part, place, figure] = difference.path;
    if (part !== 'tests' || !('tests' in stored) || !('tests' in fresh)) return false;
    const index = Number(place);
    const looks = [...earlier, stored].map(({ tests }) => tests[index]);
    return explains(figure, { plan, test: plan.tests[index], looks, fresh: fresh.tests[index] }, difference);
  };

const HARM = ['harmBoundary', 'harmAlphaSpent', 'harmCrossed'];
const FUTILITY = ['futilityBoundary', 'betaSpent', 'futilityCrossed'];
const EFFICACY = [
  ...['boundary', 'boundaryError', 'alphaSpent', 'crossed', 'closed', 'chiSquare'],
  ...['repeatedInterval', 'scoreInterval', 'repeatedPValue', 'conditionalPower', 'inference'],
];

const failedToGrow = (looks: TestResult[]) =>
  looks
    .filter(({ information }) => information > 0)
    .some((look, index, all) => index > 0 && !hasGrown(look.information, all[index - 1].information));

function lackedFutility({ plan, test, looks }: OneTest): boolean {
  const { boundary, design } = test;
  const family = familyOf(boundary.rule);
  // The drift for beta comes from the design's looks, so one of those without a share moves every boundary.
  const unshared =
    Boolean(family.shares?.(boundary.rule).includes(0)) ||
    designSteps(plan, test, design?.information ?? []).some(
      ({ final, spendingTime: t }) => !final && !(t && t > 0.01 && t < 1),
    );
  const lacking = looks.some(
    ({ z, final, closed, futilityBoundary }) => z !== null && !final && !closed && futilityBoundary === null,
  );
  return boundary.futility !== undefined && (lacking || unshared || family.window?.(boundary.rule).least !== undefined);
}

const vanished = ofTest((figure, own, { path }) => {
  const { test, looks } = own;
  if (figure === 'chiSquare' && path[3] !== 'boundary') return false;
  const { boundary, closed } = looks[looks.length - 1];
  if (failedToGrow(looks) || (boundary === null && !closed && own.fresh.boundary !== null))
    return [...EFFICACY, ...HARM, ...FUTILITY].includes(figure);
  if (HARM.includes(figure)) return looks[looks.length - 1].harmBoundary === null;
  return lackedFutility(own) && [...FUTILITY, ...(test.boundary.futility?.binding ? EFFICACY : [])].includes(figure);
});

/** Where the design's information alone decided the stored power, that must still give it. */
function wasUnderTheDesign({ plan, test, looks }: OneTest): boolean {
  const { conditionalPower: stored, sensitivity } = looks[looks.length - 1];
  const { rule, harm, futility } = test.boundary;
  if (
    !stored ||
    futility?.binding ||
    [rule, harm?.rule, futility?.rule].some((own) => own && isTiedToPlannedLooks(own))
  )
    return true;
  const rules = { ...rulesOf(plan, test, independentIncrements, sensitivity), paced: false };
  const now = looks[looks.length - 1];
  const { basis, steps } = horizonOf(rules, now);
  // A designed look whose spending time had passed had no boundary then, and has one now.
  if (basis !== 'design' || steps.some(({ spendingTime }) => !hasGrown(spendingTime ?? 0, now.spendingTime ?? 0)))
    return true;
  const power = powerOf(rules, looks);
  if (typeof power === 'string') return true;
  return (['design', 'trend', 'null', 'predictive'] as const).every((key) => Math.abs(power[key] - stored[key]) < 1e-6);
}

const horizonOfTest = ofTest((figure, own) => {
  if (figure === 'conditionalPower') return wasUnderTheDesign(own);
  const { futility } = own.test.boundary;
  const byPower = futility !== undefined && familyOf(futility.rule).byPower !== undefined;
  return figure === 'projected' || (byPower && FUTILITY.includes(figure));
});

const clippedInTest = ofTest((figure, { test, looks }, { before, after, path }) => {
  const { stopsShort } = traitsOf(test.statistic);
  const atTheEdge =
    figure === 'subgroups' || looks.some(({ estimate }) => estimate !== null && isAtEdge(test, estimate));
  if (stopsShort && atTheEdge && after === null) return figure !== 'z' && figure !== 'boundary';
  const limit = figure === 'inference' ? path[3] !== 'pValue' : /interval/i.test(path.slice(2).join());
  return limit && typeof before === 'number' && clipperOf(test, { ones: [0, 0] })(before) === after;
});

const LIMITS = ['bands.*.components.*.curve.*', 'endpoints.*.risks.differences.*'];

function clippedOnCurve({ path, before, after }: Difference): boolean {
  if (typeof before !== 'number' || !LIMITS.some((pattern) => isUnder(path, pattern))) return false;
  return path.at(-1) === 'lower'
    ? (after === 0 || after === -1) && before < after
    : path.at(-1) === 'upper' && after === 1 && before > 1;
}

function redescribed({ path }: Difference, { stored, fresh }: Recomputed): boolean {
  if (path[0] !== 'conduct' || !path.includes('baseline')) return false;
  const place = Number(path[path.indexOf('baseline') + 1]);
  const [was, is] = [stored, fresh].map(({ conduct }) => conduct.all.baseline.at(place)?.levels === undefined);
  return was !== is;
}

const regrouped = ofTest((figure, { looks, fresh }) => {
  const [was, is] = [looks[looks.length - 1], fresh].map(({ subgroups }) => subgroups.map(({ level }) => level));
  return figure === 'subgroups' && differ(was, is);
});

/** docs/corrections.md describes each, under the same name. The first that explains a difference is given it. */
export const CORRECTIONS: Correction[] = [
  { name: 'Every boundary is kept', edition: 2, explains: vanished },
  {
    name: 'The horizon is the planned end',
    edition: 2,
    explains: (difference, meeting) => difference.path[0] === 'projection' || horizonOfTest(difference, meeting),
  },
  {
    name: 'Harm is judged against control',
    edition: 2,
    explains: ofTest((figure, { test }) => figure === 'harmCrossed' && nullValueOf(test.statistic) !== 0),
  },
  {
    name: 'No inference after a reversal',
    edition: 2,
    explains: ofTest(
      (figure, { looks }, { path, after }) =>
        figure === 'inference' && path.length === 3 && after === null && looks.some(({ crossed }) => crossed),
    ),
  },
  {
    name: 'Only a standing crossing for benefit opens a gate',
    edition: 2,
    explains: ofTest(
      (figure, { test, looks }) =>
        test.after !== undefined &&
        (figure === 'counts' || (figure === 'inference' && looks.some(({ crossed }) => crossed))),
    ),
  },
  {
    name: 'Repeated intervals and p-values keep their meaning',
    edition: 2,
    explains: ofTest((figure, { fresh }, { after }) =>
      figure === 'repeatedPValue'
        ? after === null
        : ['repeatedInterval', 'scoreInterval'].includes(figure) && fresh.repeatedMultiple !== fresh.boundary,
    ),
  },
  {
    name: 'Limits stay within the possible range',
    edition: 2,
    explains: (difference, meeting) => clippedOnCurve(difference) || clippedInTest(difference, meeting),
  },
  {
    name: 'Severities are in the order of their scale',
    edition: 2,
    explains: ({ path }, { stored, fresh }) =>
      path[0] === 'safety' &&
      (path[1] === 'severities' || path.includes('bySeverity')) &&
      differ(stored.safety?.severities, fresh.safety?.severities),
  },
  {
    name: 'Categories and quantities are told apart',
    edition: 2,
    explains: (difference, meeting) => redescribed(difference, meeting) || regrouped(difference, meeting),
  },
  {
    name: 'A level that is not held is said',
    edition: 2,
    explains: ({ path, before }) => before === undefined && path[2] === 'level',
  },
  {
    name: 'Futility parts again from efficacy',
    edition: 3,
    explains: ofTest(
      (figure, { looks }) =>
        FUTILITY.includes(figure) &&
        looks.slice(0, -1).some(({ boundary, futilityBoundary }) => boundary !== null && futilityBoundary === boundary),
    ),
  },
];
