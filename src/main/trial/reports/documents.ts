// The signed documents that are neither reports nor letters: the plan and the minutes.
import { refusal } from '../../../core/base/errors.ts';
import { MEANINGS } from '../../../core/present/common/meanings.ts';
import { minutesReport } from '../../../core/present/report/minutes.ts';
import { planReport } from '../../../core/present/report/plan-report.ts';
import type { Request, Written } from '../../../core/service/api.ts';
import { codedIf, storedDossier } from '../meetings/views.ts';
import { simulationSections } from '../plan/simulations.ts';
import type { Job } from '../session/environment.ts';
import { amendmentsOf, currentPlan, lockOf } from '../session/ledger.ts';
import type { Session } from '../session/session.ts';
import { issue } from './reports.ts';

export function exportPlan(session: Session, { passphrase, ...options }: Request<'planReport'>, job: Job) {
  session.requireSignature('plan-exported', passphrase);
  const { file } = session;
  const lock = lockOf(file);
  const report = planReport({
    ...currentPlan(file),
    lock,
    amendments: amendmentsOf(session),
    simulations: simulationSections(file),
  });
  const kind = lock ? 'plan' : 'draft plan';
  return issue(session, report, { ...options, action: 'plan-exported', kind, meaning: MEANINGS.plan }, job);
}

export function exportMinutes(
  session: Session,
  { passphrase, open = false, coded, ...options }: Request<'minutes'>,
  job: Job,
): Promise<Written> {
  const sitting = open ? 'open' : 'closed';
  const action = `${sitting}-minutes-exported` as const;
  session.requireSignature(action, passphrase);
  const dossier = storedDossier(session, { meeting: options.meeting });
  if (!dossier.notes?.minutes.some(({ topic }) => topic.startsWith(sitting)))
    throw refusal(`Nothing is recorded of the ${sitting} session.`, 'Write its attendance or minutes first.');
  // In the open minutes, a letter in place of an arm's name could give away the code.
  const report = minutesReport(codedIf(coded && !open, session, dossier), open);
  return issue(session, report, { ...options, action, kind: `${sitting} minutes`, meaning: MEANINGS.minutes }, job);
}
