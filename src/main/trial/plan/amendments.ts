// A signed change to the locked plan, and what it costs.
import { refusal } from '../../../core/base/errors.ts';
import { forecastAmendment } from '../../../core/look/level/forecast.ts';
import { MEANINGS } from '../../../core/present/common/meanings.ts';
import { forecastTexts } from '../../../core/present/meeting/forecast.ts';
import { changesTable } from '../../../core/present/plan/amendments.ts';
import { checkAmendment } from '../../../core/rules/amendment.ts';
import { armsLeft, droppedArms, requireNotEnded } from '../../../core/rules/sequence.ts';
import type { Request, Responses, Upload } from '../../../core/service/api.ts';
import { sha256 } from '../../store/cipher.ts';
import { remappingsOf } from '../meetings/remapping.ts';
import type { Job } from '../session/environment.ts';
import { planRecord, reasonRecord, standingOf, statementRecords } from '../session/ledger.ts';
import type { Session } from '../session/session.ts';
import { readPlanFile } from './plans.ts';

function allowedAmendment(session: Session, upload: Upload) {
  const standing = standingOf(session);
  if (!standing.locked) throw refusal('Only a locked plan is amended.', 'Replace the draft instead.');
  requireNotEnded(standing);
  const { looks } = standing;
  const { text, plan } = readPlanFile(upload, looks.length > 0 ? standing.plan : undefined);
  const lost = droppedArms(standing).find(({ arm }) => !plan.arms.treatments.includes(arm));
  if (lost)
    throw refusal(
      `"${lost.arm}" was dropped at ${lost.at}, and its safety is still reported.`,
      'Keep it among the treatments, under that name.',
    );
  if (armsLeft(plan, droppedArms(standing)).length === 0)
    throw refusal('The amendment would leave no treatment that goes on.', 'Recommend a stop instead.');
  return { text, plan, looks, changes: checkAmendment(standing, plan) };
}

export async function compareAmendment(
  session: Session,
  request: Request<'compareAmendment'>,
  job: Job,
): Promise<Responses['compareAmendment']> {
  session.require('plan-amended');
  const { plan, looks, changes } = allowedAmendment(session, request.plan);
  const level = forecastAmendment(await remappingsOf(session, looks, { plan }, job));
  return { ...changesTable(changes), level, warnings: forecastTexts(level) };
}

export async function amendPlan(session: Session, request: Request<'amend'>, job: Job): Promise<Responses['amend']> {
  session.requireSignature('plan-amended', request.passphrase);
  const compared = await compareAmendment(session, request, job);
  const { file } = session;
  session.commit(() => {
    const { text } = allowedAmendment(session, request.plan);
    return {
      action: 'plan-amended',
      detail: { plan: sha256(text), meaning: MEANINGS.amend },
      records: [
        planRecord(file, text),
        ...statementRecords(file, request.decidedBlind),
        reasonRecord(file, request.reason),
      ],
    };
  });
  return compared;
}
