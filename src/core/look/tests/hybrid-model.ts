// The fitted world that hybrid resampling draws from.
import { writtenIn } from '../../boundaries/families/index.ts';
import { futilityBinds } from '../../boundaries/monitor.ts';
import { dayOf } from '../../data/dates.ts';
import { countUpTo, DAYS_PER_UNIT } from '../../data/times.ts';
import { populationOf, type Snapshot } from '../../endpoints/snapshot.ts';
import { startOf, timeSinceEntry } from '../../endpoints/source.ts';
import { survivalRows, type SurvivalRows } from '../../endpoints/time-to-event/survival-rows.ts';
import type { HybridModel } from '../../inference/hybrid-replicates.ts';
import type { SubjectsModel } from '../../inference/hybrid-subjects.ts';
import { coxDesign } from '../../models/cox/design.ts';
import { CoxModel } from '../../models/cox/model.ts';
import { readAt, regressorsOf } from '../../models/regressors.ts';
import { countBelow, distinctAscending, indices, sum } from '../../numerics/arrays.ts';
import type { Plan, Test } from '../../plan/schema.ts';
import { armCoding, directionOf, measureOf } from '../../plan/statistics.ts';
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

/** How a replicate is analysed. A string says why the test can have no hybrid interval, whatever its data. */
export function hybridAnalysis(test: Test): SubjectsModel['analysis'] | string {
  const { sameAsRank, sameAsCox, timeDependent, margin } = traitsOf(test.statistic);
  const analysis = sameAsRank ? { rank: sameAsRank } : sameAsCox && { cox: sameAsCox, margin };
  if (test.scores || test.treatments) return 'it covers comparisons of one treatment with control';
  if (test.resize) return 'it does not repeat the resizing, or the weighted z';
  if (test.boundary.alpha === 0) return 'it does not repeat the other tests of the graph, which set the level';
  if (test.looks) return "it does not repeat a test's own looks";
  if (test.boundary.spendingTime?.scale === 'test')
    return 'it does not repeat the test whose spending time is borrowed';
  if (writtenIn(test.boundary.rule)?.scale === 'effect')
    return 'it does not repeat a boundary that is stated on the effect';
  if (timeDependent) return "it would need the time-dependent covariates beyond each subject's real follow-up";
  return (
    analysis ??
    `it gives the hazard ratio of a rank test or a Cox test, and this test estimates the ${measureOf(test).name}`
  );
}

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
  return { times: Float64Array.from(times), hazard: Float64Array.from(hazard), lost: Float64Array.from(lost) };
}

/** Each stratum's own baseline, one after another, where subjects have these relative risks. */
function fitStrata({ time, event, stratum }: SurvivalRows, risk: number[]) {
  const [times, hazard, tied, starts]: number[][] = [[], [], [], [0]];
  // Strata are numbered as they are first met.
  for (const own of Map.groupBy(indices(time.length), (row) => stratum[row]).values()) {
    const steps: { time: number; events: number; atRisk: number }[] = [];
    let [atRisk, total] = [0, 0];
    for (const [at, rows] of [...Map.groupBy(own, (row) => time[row])].sort(([a], [b]) => b - a)) {
      atRisk += sum(rows.map((row) => risk[row]));
      const events = rows.filter((row) => event[row]).length;
      if (events > 0) steps.push({ time: at, events, atRisk });
    }
    for (const step of steps.reverse()) {
      times.push(step.time);
      hazard.push((total += step.events / step.atRisk));
      tied.push(Number(step.events > 1));
    }
    starts.push(times.length);
  }
  return {
    times: Float64Array.from(times),
    hazard: Float64Array.from(hazard),
    tied: Uint8Array.from(tied),
    starts: Int32Array.from(starts),
  };
}

/** Each subject's regressors, the arm first, and their relative risk as a control under the full fit. */
function fitRisks(test: Test, snapshot: Snapshot, rows: SurvivalRows, arm: Uint8Array, estimate: number) {
  const { covariates, categorical, sameAsCox } = traitsOf(test.statistic);
  const regressors = readAt(
    covariates.flatMap((name) => regressorsOf(name, snapshot.columns[name], rows.subject, categorical)),
    rows.subject,
  );
  const design = coxDesign(rows, (_, row) => [arm[row]], regressors);
  const beta = new CoxModel(design, sameAsCox).profile(estimate)?.fit.beta;
  if (!beta) return undefined;
  const x = rows.subject.map((_, row) => [arm[row], ...regressors.map(({ at }) => at(row))]);
  const logRisks = x.map((own) => sum(own.map((value, column) => (column > 0 ? beta[column] * value : 0))));
  const mean = sum(logRisks) / logRisks.length;
  return {
    x: Float64Array.from(x.flat()),
    names: design.names,
    risk: Float64Array.from(logRisks, (own) => Math.exp(own - mean)),
  };
}

/** `looks` end with the one at which the test stopped, and `snapshot` is that look's. A string says why there is no model. */
export function hybridModel(plan: Plan, test: Test, looks: HeldTest[], snapshot: Snapshot): HybridModel | string {
  const [analysis, data, endpoint] = [
    hybridAnalysis(test),
    snapshot.endpoints[test.endpoint],
    plan.endpoints[test.endpoint],
  ];
  const { estimate, standardError } = looks[looks.length - 1];
  if (typeof analysis === 'string') return analysis;
  if (!('event' in data)) return 'it covers times to an event';
  if (estimate === null || standardError === null) return 'the hazard ratio has no finite estimate';
  if (looks.slice(0, -1).some(({ crossed }) => crossed))
    return 'the trial went on past a crossing, which its stopping rule does not describe';
  const [coding, isMember] = [armCoding(plan, test), populationOf(snapshot, test.id)];
  const codeOf = (subject: number) => (isMember(subject) ? coding[snapshot.arm[subject]] : undefined);
  const { strata, covariates } = traitsOf(test.statistic);
  const rows = survivalRows({ snapshot, data, codeOf }, strata, covariates);
  const arm = Uint8Array.from(rows.subject, (subject) => codeOf(subject)?.[0] ?? 0);
  const entry = Float64Array.from(rows.subject, (subject) => startOf(data, snapshot, subject));
  const day = 1 / DAYS_PER_UNIT[endpoint.unit];
  const window = (row: number, cutoff: number) => timeSinceEntry(cutoff, entry[row], endpoint);
  const end = dayOf(snapshot.cutoff);
  const exits = rows.time.map((time, row) => ({
    arm: arm[row],
    time,
    event: rows.event[row],
    lost: !rows.event[row] && time < window(row, end) - 1.5 * day,
  }));
  const pooled = fitCurves(exits, estimate);
  const direction = directionOf(test.statistic, endpoint.better);
  const binds = futilityBinds(test, looks.slice(0, -1));
  const entries = entry.slice().sort();
  const trialOn = (timesOf: (row: number) => Float64Array) => ({
    arm,
    estimate,
    direction,
    boundary: test.boundary,
    plannedLooks: plan.plannedLooks,
    looks: looks.map(({ cutoff, final, z, information, boundary, futilityBoundary }) => {
      const cut = dayOf(cutoff);
      const between: [number, number] = [futilityBoundary ?? -Infinity, boundary ?? Infinity];
      return {
        cutoff,
        final,
        subjects: countBelow(entries, cut + 1),
        reach: Int32Array.from(entry, (start, row) => (start > cut ? 0 : countUpTo(timesOf(row), window(row, cut)))),
        observed: z === null ? 0 : (direction * z) / Math.sqrt(information),
        between: binds ? between : undefined,
      };
    }),
  });
  if ('rank' in analysis && strata.length === 0)
    return { ...trialOn(() => pooled.times), ...pooled, options: analysis.rank };

  const fit = fitRisks(test, snapshot, rows, arm, estimate);
  if (!fit) return 'the fit of the covariates does not converge';
  const { starts, ...baselines } = fitStrata(
    rows,
    exits.map((exit, row) => fit.risk[row] * Math.exp(estimate * exit.arm)),
  );
  return {
    ...trialOn((row) => baselines.times.subarray(starts[rows.stratum[row]], starts[rows.stratum[row] + 1])),
    ...baselines,
    ...fit,
    lost: baselines.times.map((time) => pooled.lost[countBelow(pooled.times, time)]),
    strata: { of: Int32Array.from(rows.stratum), starts },
    analysis,
  };
}
