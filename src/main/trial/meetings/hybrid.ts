// Hybrid resampling, once the trial has ended. It is seeded, so it is computed when asked for and not stored.
import { isCancellation } from '../../../core/base/errors.ts';
import { shapeOf } from '../../../core/endpoints/index.ts';
import type { Snapshot } from '../../../core/endpoints/snapshot.ts';
import { type Hybrid, hybridInterval } from '../../../core/inference/hybrid.ts';
import type { HybridModel } from '../../../core/inference/hybrid-replicates.ts';
import { hybridAnalysis, hybridModel } from '../../../core/look/tests/hybrid-model.ts';
import type { Test } from '../../../core/plan/schema.ts';
import type { Dossier } from '../../../core/present/meeting/meeting.ts';
import { testHistory } from '../../../core/present/meeting/tests.ts';
import type { Look } from '../../../core/rules/meetings.ts';
import { type Job, onWorkers, UNWATCHED } from '../session/environment.ts';
import { snapshotOf, versionSlot } from '../session/ledger.ts';
import type { Session } from '../session/session.ts';

/** Beyond these, fewer replicates keep the wait to seconds. */
const MANY_EVENTS = 2000;
const MANY_SUBJECTS = 2000;

const CANCELLED = 'its computation was cancelled; open the look again to compute it';

const known = new WeakMap<Session, Map<string, Dossier['hybrids']>>();

type DataOf = (look: Look) => Snapshot;

/** A table of counts costs by its events, and strata by their subjects; a fit of Cox's model costs several times more. */
function replicatesOf(model: HybridModel, events: number): number {
  if (!('strata' in model)) return events > MANY_EVENTS ? 2000 : 10_000;
  const [few, many] = 'cox' in model.analysis ? [1000, 2000] : [2000, 10_000];
  return model.arm.length > MANY_SUBJECTS ? few : many;
}

async function hybridOf(
  session: Session,
  looks: Look[],
  test: Test,
  dataOf: DataOf,
  job: Job,
): Promise<Hybrid | string> {
  if (looks.at(-1)?.result.overrun) return 'it repeats the stopping rule, which does not describe overrunning data';
  const analysis = hybridAnalysis(test);
  if (typeof analysis === 'string') return analysis;
  const history = testHistory(
    test.id,
    looks.map(({ result }) => result),
  );
  const now = history[history.length - 1];
  if (now.level?.held === false) return 'no one stopping rule describes the trial';
  const stopped = history.slice(0, now.inference?.look ?? 0);
  if (stopped.length === 0) return now.absent?.inference ?? 'the test has no statistic';
  const model = hybridModel(looks[looks.length - 1].plan, test, stopped, dataOf(looks[stopped.length - 1]));
  if (typeof model === 'string') return model;
  const standardError = stopped[stopped.length - 1].standardError ?? 0;
  const replicates = replicatesOf(model, stopped[stopped.length - 1].events ?? 0);
  const onFraction = (fraction: number) => job.onProgress({ label: `Hybrid resampling for ${test.id}`, fraction });
  onFraction(0);
  return onWorkers(session, job, (compute) =>
    hybridInterval(model, standardError, compute, { replicates, onFraction }),
  );
}

/** By test of a time to event. A string says why there is none, which may be that the job was cancelled. */
export async function computeHybrids(
  session: Session,
  looks: Look[],
  dataOf: DataOf,
  job: Job,
  hybrids: Dossier['hybrids'] = {},
): Promise<Dossier['hybrids']> {
  const last = looks[looks.length - 1];
  const missing = () =>
    last.plan.tests.filter(
      ({ id, endpoint }) => shapeOf(last.plan.endpoints[endpoint]) === 'survival' && !Object.hasOwn(hybrids, id),
    );
  try {
    for (const test of missing()) hybrids[test.id] = await hybridOf(session, looks, test, dataOf, job);
    return hybrids;
  } catch (error) {
    if (!isCancellation(error)) throw error;
    return { ...hybrids, ...Object.fromEntries(missing().map(({ id }) => [id, CANCELLED])) };
  }
}

/** Of committed looks, once a session. */
export function hybridsOf(session: Session, looks: Look[], job = UNWATCHED): Promise<Dossier['hybrids']> {
  const [slot, own] = [
    versionSlot(looks[looks.length - 1]),
    known.get(session) ?? new Map<string, Dossier['hybrids']>(),
  ];
  const hybrids = own.get(slot) ?? {};
  known.set(session, own.set(slot, hybrids));
  return computeHybrids(session, looks, (look) => snapshotOf(session, look), job, hybrids);
}
