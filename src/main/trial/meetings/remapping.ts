// An amendment may say anew where the data are found. It keeps the level only if it reproduces the earlier looks.
import { type Chosen, remappedEndpoints } from '../../../core/look/level/choices.ts';
import type { Sitting } from '../../../core/look/result.ts';
import { componentsOf } from '../../../core/plan/components.ts';
import type { Plan } from '../../../core/plan/schema.ts';
import { endpointsOfTest } from '../../../core/plan/statistics.ts';
import type { Look } from '../../../core/rules/meetings.ts';
import type { Upload } from '../../../core/service/api.ts';
import { reproduces } from '../../../core/transfer/reproduction.ts';
import type { Job } from '../session/environment.ts';
import { snapshotOf, sourcesOf } from '../session/ledger.ts';
import type { Session } from '../session/session.ts';

/** A look, taken or coming. An amendment's preview has no files yet. */
interface Transfer extends Omit<Chosen, 'remapped'> {
  files?: () => Upload[];
}

/** Without what is only described, which older files may lack. */
function analysedPart(plan: Plan, endpoints = Object.keys(plan.endpoints)): Plan {
  const wanted = ({ endpoint }: { endpoint: string }) => endpoints.includes(endpoint);
  const bands = plan.bands.filter((band) => componentsOf(plan, band).some(wanted));
  return {
    ...plan,
    baseline: [],
    safety: undefined,
    disposition: undefined,
    endpoints: Object.fromEntries(endpoints.map((id) => [id, plan.endpoints[id]])),
    tests: plan.tests
      .filter((test) => endpointsOfTest(test).some((id) => endpoints.includes(id)))
      .map((test) => ({ ...test, subgroups: [] })),
    bands,
  };
}

async function read(plan: Plan, cutoff: string, files: Upload[], job: Job) {
  const { onImportThread } = await import('../../compute/pool.ts');
  return onImportThread('snapshot', { plan, cutoff, files }, job);
}

async function isReproduced(session: Session, look: Look, endpoint: string, { plan, files }: Transfer, job: Job) {
  for (const source of [() => sourcesOf(session, look), files]) {
    const again = source && (await read(analysedPart(plan, [endpoint]), look.result.cutoff, source(), job));
    if (again && reproduces(again, snapshotOf(session, look), endpoint)) return true;
  }
  return false;
}

/** A mapping can spare the earlier looks and still pick among the new data, which the old one could read as they were. */
async function readsOtherwise(old: Plan, { plan, cutoff, files }: Transfer, endpoint: string, job: Job) {
  if (!cutoff || !files) return false;
  const before = await read(analysedPart(old, [endpoint]), cutoff, files(), job);
  const after = before && (await read(analysedPart(plan, [endpoint]), cutoff, files(), job));
  return Boolean(before && after && !reproduces(after, before, endpoint));
}

type Remapping = Chosen & Pick<Sitting, 'lockedData'>;

/** For each of the earlier looks, and then the coming one. No file is read unless a mapping was amended. */
export async function remappingsOf(
  session: Session,
  earlier: Look[],
  coming: Transfer,
  job: Job,
): Promise<Remapping[]> {
  const transfers: Transfer[] = [
    ...earlier.map((look) => ({
      plan: look.plan,
      cutoff: look.result.cutoff,
      takenOn: look.takenOn,
      files: () => sourcesOf(session, look),
    })),
    coming,
  ];
  const found: Remapping[] = [];
  for (const [index, transfer] of transfers.entries()) {
    const { plan, cutoff, takenOn, files } = transfer;
    const remapped: string[] = [];
    for (const endpoint of index > 0 ? remappedEndpoints(transfers[index - 1].plan, plan) : []) {
      for (const look of earlier.slice(0, index)) {
        if (remapped.includes(endpoint) || (await isReproduced(session, look, endpoint, transfer, job))) continue;
        remapped.push(endpoint);
      }
      if (!remapped.includes(endpoint) && (await readsOtherwise(transfers[index - 1].plan, transfer, endpoint, job)))
        remapped.push(endpoint);
    }
    const departed = remapped.length > 0 || found.some((own) => own.remapped?.length);
    const lockedData =
      departed && cutoff && files
        ? ((await read(analysedPart(transfers[0].plan), cutoff, files(), job)) ?? null)
        : undefined;
    found.push({ plan, cutoff, takenOn, remapped, lockedData });
  }
  return found;
}
