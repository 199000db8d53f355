// A whole look on dummy arms. It opens no sealed record: of the real looks it takes only their cut-offs, which are in the clear.
import { randomInt } from 'node:crypto';
import { refusal } from '../../../core/base/errors.ts';
import { analyseLook } from '../../../core/look/analyse.ts';
import { METHODS } from '../../../core/look/editions/corrections.ts';
import type { LookInput } from '../../../core/look/result.ts';
import { ruleWithoutRoom } from '../../../core/plan/extra-looks.ts';
import { MEANINGS } from '../../../core/present/common/meanings.ts';
import type { Dossier } from '../../../core/present/meeting/meeting.ts';
import { closedReport } from '../../../core/present/report/reports.ts';
import type { Look } from '../../../core/rules/meetings.ts';
import type { Request, Responses, Written } from '../../../core/service/api.ts';
import { SOFTWARE } from '../../resources.ts';
import { personOf } from '../people/users.ts';
import { issue } from '../reports/reports.ts';
import { type Job, onWorkers } from '../session/environment.ts';
import { currentPlan, lookNumber, meetingHeaders } from '../session/ledger.ts';
import type { Session } from '../session/session.ts';
import { computeHybrids } from './hybrid.ts';
import { dataErrors, describedSources, todayOf } from './transfers.ts';
import { viewOfDossier } from './views.ts';

/** Held for its report, until the user signs out. */
const latest = new WeakMap<Session, Dossier>();

export async function rehearse(
  session: Session,
  request: Request<'rehearse'>,
  job: Job,
): Promise<Responses['rehearse']> {
  session.require('rehearsal-run');
  latest.delete(session);
  const [{ cutoff, files }, { plan, version }, today] = [request, currentPlan(session.file), todayOf(session)];
  const before = meetingHeaders(session.file, 'result')
    .filter((look) => look.revision === 1 && !look.final && look.cutoff < cutoff)
    .map((look) => look.cutoff);
  const number = before.length + 1;
  const final = Boolean(request.final) || ruleWithoutRoom(plan, number) !== undefined;
  const { onImportThread } = await import('../../compute/pool.ts');
  const { findings, snapshots } = await onImportThread(
    'rehearsal',
    { plan, look: number, cutoff, mustBeFinal: false, today, files, earlier: before, seed: randomInt(2 ** 48 - 1) },
    job,
  );
  session.commit({ action: 'rehearsal-run', detail: { cutoff } });
  if (snapshots.length === 0) throw dataErrors(findings);

  const earlier: LookInput['earlier'] = [];
  await onWorkers(session, job, async (compute) => {
    for (const [index, snapshot] of snapshots.entries()) {
      const isLast = index === before.length;
      const sitting = { plan, snapshot, declarations: [], takenOn: isLast ? today : undefined };
      const input = { ...sitting, final: final && isLast, earlier: [...earlier] };
      earlier.push({ ...sitting, result: await analyseLook(input, compute, job.onProgress) });
    }
  });
  const common = {
    by: personOf(session.user),
    time: session.environment.now().toISOString(),
    software: SOFTWARE,
    methods: METHODS,
    plan,
    planVersion: version,
    revision: 1,
    sources: describedSources(files),
    findings,
    declarations: [],
    acknowledgement: null,
    correction: null,
    supersededBy: null,
    recommendation: null,
  };
  const looks = earlier.map(({ result, snapshot }, index): Look => ({
    ...common,
    meeting: lookNumber(index + 1),
    entry: index,
    result,
    labels: snapshot.labels,
  }));
  const hybrids = final ? await computeHybrids(session, looks, ({ entry }) => snapshots[entry], job) : {};
  const dossier = {
    held: looks[before.length],
    before: looks.at(-2),
    looks,
    replaced: [],
    amendments: [],
    ended: final,
    hybrids,
    rehearsal: true,
  };
  latest.set(session, dossier);
  return { ...viewOfDossier(dossier, 1), rehearsal: true };
}

export function exportRehearsal(
  session: Session,
  { passphrase, ...options }: Request<'rehearsalReport'>,
  job: Job,
): Promise<Written> {
  session.requireSignature('rehearsal-exported', passphrase);
  const dossier = latest.get(session);
  if (!dossier)
    throw refusal('A rehearsal is not stored, and there has been none since you signed in.', 'Rehearse first.');
  const order = { action: 'rehearsal-exported', kind: 'rehearsal', meaning: MEANINGS.rehearsal } as const;
  return issue(session, closedReport(dossier), { ...options, ...order }, job);
}
