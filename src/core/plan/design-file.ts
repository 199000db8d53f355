// `dsmb bounds`: a boundary with its information, outside any trial.
import * as z from 'zod';
import { familyOf, spendsByTime } from '../boundaries/families/index.ts';
import { judgeAll, type Rules, stagesToCome, type Step, withBetaDrift } from '../boundaries/monitor.ts';
import { conditionalPower, powersAt } from '../boundaries/power.ts';
import { independentIncrements } from '../boundaries/recursion.ts';
import { equivalentStage, finalStep, finalVerdict, isFirstStage, resizeOf, weighting } from '../boundaries/resize.ts';
import { figureOf, whyAbsent } from '../inference/absent.ts';
import { repeatedPValue } from '../inference/repeated-p.ts';
import { sequentialPValue } from '../inference/sequential-p.ts';
import { stagewise } from '../inference/stagewise.ts';
import { parseJson } from '../keys/parse.ts';
import { increasing, type Problems } from '../keys/problems.ts';
import { normalDeviate } from '../numerics/distributions.ts';
import { boundaryProblems, exactnessProblems } from './boundary-problems.ts';
import { ownLookProblems } from './rule-problems.ts';
import { boundarySchema, ownLooksSchema, resizeSchema } from './schema.ts';
import { turnOf } from './turns.ts';

export const designSchema = boundarySchema.omit({ spendingTime: true }).extend({
  information: z.array(z.number().min(0).max(1e100)).min(1).max(100),
  spendingTime: z.array(z.number().min(0)).optional(),
  /** Events, or n₁n₀ / (n₁ + n₀). The correlations come from it once information fails to grow. */
  size: z.array(z.number().positive()).optional(),
  z: z.array(z.number().min(-100).max(100)).min(1).optional(),
  /** θ in E z = θ√I. */
  effect: z.number().positive().optional(),
  level: z.number().min(0.5).lt(1).default(0.95),
  looks: ownLooksSchema.optional(),
  resize: resizeSchema.optional(),
});

export type Design = z.output<typeof designSchema>;

export function* designProblems(design: Design): Problems {
  const { information, spendingTime, z: observed, futility } = design;
  yield* boundaryProblems('', design, information.length, true);
  yield* exactnessProblems('', design, false);
  if (!(information[information.length - 1] > 0)) yield { key: 'information', message: 'must end above zero' };
  if (spendingTime && spendingTime.length !== information.length)
    yield { key: 'spendingTime', message: 'needs one fraction a look' };
  if (spendingTime && !increasing([...new Set(spendingTime)]))
    yield { key: 'spendingTime', message: 'must not go down' };
  if (design.size && design.size.length !== information.length)
    yield { key: 'size', message: 'needs one figure a look' };
  if (observed && observed.length > information.length)
    yield { key: 'z', message: 'has more values than there are looks' };
  yield* ownLookProblems('', information.length, design.looks, design);
  if (design.resize && (information.length !== 2 || design.sides === 2 || !design.size || design.looks))
    yield { key: 'resize', message: 'is for a one-sided design of two looks, with the "size" of each' };
  if (design.resize && design.size && !increasing(design.size))
    yield { key: 'size', message: 'must grow, for resizing' };
  if (futility && familyOf(futility.rule).byPower?.(futility.rule) === 'design' && design.effect === undefined) {
    yield { key: 'effect', message: 'is required for conditional power under the design' };
  }
}

export const parseDesign = (text: string, file: string) =>
  parseJson(text, file, 'design', designSchema, designProblems);

export function rulesOfDesign(design: Design) {
  const { information, z: observed = [], futility, alpha, sides, looks } = design;
  const last = information[(looks?.at(-1) ?? information.length) - 1];
  const steps = information.map((own, index): Step => ({
    look: index + 1,
    ...turnOf({ plannedLooks: information.length }, design, index + 1, index === information.length - 1),
    information: own,
    size: design.size?.[index],
    spendingTime: design.spendingTime?.[index] ?? own / last,
    z: null,
  }));
  // Without an effect, the one that the last look's information implies (Lai and Su, 2.2).
  const drift =
    design.effect ?? (normalDeviate(alpha / sides) + normalDeviate(futility?.beta ?? 0.1)) / Math.sqrt(last);
  const rules: Rules = withBetaDrift({
    boundary: design,
    plannedLooks: steps.length,
    law: independentIncrements,
    looks,
    design: { steps: steps.filter(({ idle }) => !idle), drift },
  });
  return { rules, last, steps: steps.map((step, index) => ({ ...step, z: observed.at(index) ?? null })) };
}

/** The first look's `size` is what it reached, and the second's information and z are those of the total in the end. */
function resized(design: Design, rules: Rules, steps: Step[]) {
  const [first] = judgeAll(rules, [], steps.slice(0, 1));
  // The final boundary does not rest on the first z, so it is given before there is one.
  const foreseen = { ...first, z: 0 };
  if (!design.resize || !isFirstStage(foreseen)) return { steps, resize: null };
  if (!isFirstStage(first)) return { steps: [steps[0], finalStep(foreseen)], resize: null };
  const [{ boundary }, { size = 0 }, { z }] = [finalVerdict(rules, first), first, steps[1]];
  const planned = Number((size / first.spendingTime).toPrecision(12));
  const resize = boundary === null ? null : resizeOf(design.resize, first, boundary, size, planned);
  const weights = weighting(first, steps[1]);
  const weighted =
    weights && z !== null
      ? { z: weights.weighted(first.z, z), driftFactor: weights.driftFactor, earlierFactor: weights.earlierFactor }
      : {};
  const grown =
    resize && boundary !== null && equivalentStage(first, boundary, (first.information * resize.planned) / size);
  return { steps: [steps[0], { ...finalStep(first), ...weighted }], resize, toCome: grown ? [grown] : undefined };
}

export function computeBounds(design: Design) {
  const { z: observed = [], futility } = design;
  const { rules, last, steps: given } = rulesOfDesign(design);
  const { steps, resize, toCome } = resized(design, rules, given);
  const looks = judgeAll(rules, [], steps);
  const seen = looks.slice(0, observed.length);
  const now = seen.at(-1);
  const remaining = now && now.information < last && !now.final ? (toCome ?? stagesToCome(rules, seen)) : [];
  const inference = now && stagewise(rules, seen, design);
  const repeated = seen.map((_, index) => repeatedPValue(rules, seen.slice(0, index + 1)));
  const position =
    now && remaining.length > 0 && now.information > 0
      ? { z: observed[seen.length - 1], information: now.information }
      : null;
  return {
    boundaries: looks.map(({ boundary }) => boundary),
    futilityBoundaries: futility ? looks.slice(0, -1).map(({ futilityBoundary }) => futilityBoundary) : null,
    harmBoundaries: design.harm ? looks.map(({ harmBoundary }) => harmBoundary) : null,
    alphaSpent: looks.map(({ alphaSpent }) => alphaSpent),
    inference: figureOf(inference ?? null),
    repeatedPValues: repeated.map(figureOf),
    sequentialPValue:
      design.sides === 1 && spendsByTime(design.rule) && !futility?.binding ? sequentialPValue(rules, seen, []) : null,
    resize,
    absent: { inference: whyAbsent(inference), repeatedPValues: repeated.map(whyAbsent) },
    conditionalPower: position && {
      design: design.effect === undefined ? null : conditionalPower(position, remaining, design.effect),
      ...powersAt(position, remaining),
    },
    looks: looks.map((look, index) => ({ ...look, information: given[index].information })),
  };
}

export type Bounds = ReturnType<typeof computeBounds>;
