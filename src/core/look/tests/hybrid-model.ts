// The fitted world that hybrid resampling draws from.
import { futilityBinds } from '../../boundaries/monitor.ts';
import { dayOf } from '../../data/dates.ts';
import { countUpTo, DAYS_PER_UNIT } from '../../data/times.ts';
import { populationOf, type Snapshot } from '../../endpoints/snapshot.ts';
import { startOf, timeSinceEntry } from '../../endpoints/source.ts';
import type { HybridModel } from '../../inference/hybrid-replicates.ts';
import { countBelow, distinctAscending, indices, sum } from '../../numerics/arrays.ts';
import type { Plan, Test } from '../../plan/schema.ts';
import { armCoding, directionOf } from '../../plan/statistics.ts';
import { traitsOf } from '../../statistics/index.ts';
import type { TestResult } from '../result.ts';

export type HeldTest = Pick<
  TestResult,
  | 'z'
  | 'information'
  | 'estimate'
  | 'standardError'
  | 'final'
  | 'crossed'
  | 'boundary'
  | 'futilityBoundary'
  | 'futilityCrossed'
> & { cutoff: string };

const rankOptionsOf = ({ statistic, scores, treatments }: Test) =>
  scores || treatments ? undefined : traitsOf(statistic).sameAsRank;

interface Exit {
  arm: number;
  time: number;
  event: boolean;
  lost: boolean;
}

/** Breslow's baseline (14), and the Kaplan-Meier curve of loss to follow-up, at the event times. */
function fitCurves(exits: Exit[], estimate: number) {
  const byTime = Map.groupBy(exits, ({ time }) => time);
  const riskOf = (own: Exit[]) => sum(own.map(({ arm }) => Math.exp(estimate * arm)));
  const [times, hazard, lost]: number[][] = [[], [], []];
  let [risk, atRisk, total, kept] = [riskOf(exits), exits.length, 0, 1];
  for (const time of distinctAscending(byTime.keys())) {
    const own = byTime.get(time) ?? [];
    const [events, losses] = [own.filter(({ event }) => event).length, own.filter((exit) => exit.lost).length];
    if (events > 0) {
      times.push(time);
      hazard.push((total += events / risk));
      lost.push(1 - kept);
    }
    if (losses > 0) kept *= 1 - losses / (atRisk - events);
    [risk, atRisk] = [risk - riskOf(own), atRisk - own.length];
  }
  return { times, hazard: Float64Array.from(hazard), lost: Float64Array.from(lost) };
}

/** `looks` end with the one at which the test stopped, and `snapshot` is that look's. A string says why there is no model. */
export function hybridModel(plan: Plan, test: Test, looks: HeldTest[], snapshot: Snapshot): HybridModel | string {
  const [options, data, endpoint] = [
    rankOptionsOf(test),
    snapshot.endpoints[test.endpoint],
    plan.endpoints[test.endpoint],
  ];
  const { estimate, standardError } = looks[looks.length - 1];
  if (!options || !('event' in data)) return 'it covers rank tests of two arms, without strata, covariates or a margin';
  if (estimate === null || standardError === null) return 'the hazard ratio has no finite estimate';
  if (looks.slice(0, -1).some(({ crossed }) => crossed))
    return 'the trial went on past a crossing, which its stopping rule does not describe';
  const [coding, isMember] = [armCoding(plan, test), populationOf(snapshot, test.id)];
  const rows = indices(data.subject.length).filter(
    (row) => isMember(data.subject[row]) && coding[snapshot.arm[data.subject[row]]],
  );
  const start = (row: number) => startOf(data, snapshot, data.subject[row]);
  const day = 1 / DAYS_PER_UNIT[endpoint.unit];
  const window = (row: number, cutoff: number) => timeSinceEntry(cutoff, start(row), endpoint);
  const end = dayOf(snapshot.cutoff);
  const exits = rows.map((row) => ({
    arm: coding[snapshot.arm[data.subject[row]]]?.[0] ?? 0,
    time: data.time[row],
    event: data.event[row],
    lost: !data.event[row] && data.time[row] < window(row, end) - 1.5 * day,
  }));
  const { times, hazard, lost } = fitCurves(exits, estimate);
  const direction = directionOf(test.statistic, endpoint.better);
  const binds = futilityBinds(test, looks.slice(0, -1));
  const entries = Float64Array.from(rows, start).sort();
  return {
    arm: Uint8Array.from(exits, ({ arm }) => arm),
    hazard,
    lost,
    estimate,
    options,
    direction,
    boundary: test.boundary,
    plannedLooks: plan.plannedLooks,
    looks: looks.map(({ cutoff, final, z, information, boundary, futilityBoundary }) => {
      const cut = dayOf(cutoff);
      return {
        cutoff,
        final,
        subjects: countBelow(entries, cut + 1),
        reach: Int32Array.from(rows, (row) => (start(row) > cut ? 0 : countUpTo(times, window(row, cut)))),
        observed: z === null ? 0 : (direction * z) / Math.sqrt(information),
        between: binds ? [futilityBoundary ?? -Infinity, boundary ?? Infinity] : undefined,
      };
    }),
  };
}
