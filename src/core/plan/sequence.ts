// The rules between looks.
import { badInput, refusal } from '../errors.ts';
import { hasCrossing, type Look, type Recommend, stops } from '../meetings.ts';
import { isTiedToPlannedLooks } from './boundary-problems.ts';
import type { Plan } from './schema.ts';

export type Stage = 'draft' | 'ready' | 'awaiting-recommendation' | 'stopped' | 'final';

export interface Standing {
  plan: Plan;
  locked: boolean;
  looks: Look[];
}

export function stageOf({ locked, looks }: Standing): Stage {
  const last = looks.at(-1);
  if (!locked) return 'draft';
  if (!last) return 'ready';
  if (!last.recommendation) return 'awaiting-recommendation';
  if (stops(last.recommendation.recommend)) return 'stopped';
  return last.result.final ? 'final' : 'ready';
}

export function requireNotEnded(standing: Standing): void {
  const remedy = 'Its results and reports can still be read and exported.';
  const { length } = standing.looks;
  if (standing.looks.at(-1)?.result.final)
    throw refusal(`Nothing follows a final look, and look ${length} was final.`, remedy);
  if (stageOf(standing) === 'stopped')
    throw refusal(`Nothing follows a stop, and the board stopped the trial at look ${length}.`, remedy);
}

export function requireLaterCutoff({ looks }: Standing, cutoff: string): void {
  const last = looks.at(-1)?.result;
  if (!last || cutoff > last.cutoff) return;
  throw refusal(`Cut-offs must increase, and look ${last.look} was cut at ${last.cutoff}.`, 'Give a later cut-off.');
}

export function requireReady(standing: Standing): void {
  if (!standing.locked)
    throw refusal('No look may be prepared or taken before the plan is locked.', 'Lock the plan first.');
  requireNotEnded(standing);
  if (stageOf(standing) === 'awaiting-recommendation') {
    const remedy = `Record the recommendation of look ${standing.looks.length} first.`;
    throw refusal("A look needs the previous look's recommendation.", remedy);
  }
}

/** The test or band that has no share for another interim look, if there is one. */
export function needsFinalLook({ plan, looks }: Standing): string | undefined {
  if (looks.length + 1 < plan.plannedLooks) return undefined;
  const spenders = [
    ...plan.tests.flatMap(({ id, boundary: { rule, harm, futility } }) =>
      [rule, harm?.rule, futility?.rule].map((own) => ({ id, rule: own })),
    ),
    ...plan.bands,
  ];
  return spenders.find(({ rule }) => rule && isTiedToPlannedLooks(rule))?.id;
}

export function requireLookAllowed(standing: Standing, cutoff: string, final: boolean): void {
  requireReady(standing);
  requireLaterCutoff(standing, cutoff);
  const exhausted = final ? undefined : needsFinalLook(standing);
  if (exhausted === undefined) return;
  throw refusal(
    `The plan divides the alpha of "${exhausted}" among ${standing.plan.plannedLooks} looks, so it has none for another interim look.`,
    'Take this look as the final one.',
  );
}

export function committedLook({ looks }: Standing, number: number): Look {
  const look = looks.find(({ result }) => result.look === number);
  if (look) return look;
  const remedy = looks.length === 0 ? 'Take the first look.' : `The latest is look ${looks.length}.`;
  throw refusal(`No comparison is shown before it is committed, and there is no look ${number}.`, remedy);
}

export function requireRecommendationAllowed(look: Look, recommend: Recommend, reason: string): void {
  if (look.recommendation) {
    throw refusal(
      `Look ${look.result.look} has its recommendation, and a recommendation is never changed.`,
      'Take the next look to record another.',
    );
  }
  if (reason === '' && !stops(recommend) && !look.result.final && hasCrossing(look.result)) {
    throw refusal('Continuing past a crossing needs a reason.', "Give the board's reason.");
  }
  if (reason.length > 20_000) throw badInput('The reason is longer than 20,000 characters.');
}
