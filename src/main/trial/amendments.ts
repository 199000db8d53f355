// A signed change to the locked plan, and what it costs.
import type { Request, Responses, Upload } from '../../core/api.ts';
import { refusal } from '../../core/errors.ts';
import { forecastAmendment } from '../../core/look/forecast.ts';
import { checkAmendment } from '../../core/plan/amendment.ts';
import { requireNotEnded } from '../../core/plan/sequence.ts';
import { changesTable } from '../../core/present/amendments.ts';
import { forecastTexts } from '../../core/present/level.ts';
import { MEANINGS } from '../../core/present/meanings.ts';
import { sha256 } from '../store/cipher.ts';
import type { Job } from './environment.ts';
import { planRecord, reasonRecord, standingOf, statementRecords } from './ledger.ts';
import { readPlanFile } from './plans.ts';
import { remappingsOf } from './remapping.ts';
import type { Session } from './session.ts';

function allowedAmendment(session: Session, upload: Upload) {
  const standing = standingOf(session);
  if (!standing.locked) throw refusal('Only a locked plan is amended.', 'Replace the draft instead.');
  requireNotEnded(standing);
  const { looks } = standing;
  const { text, plan } = readPlanFile(upload, looks.length > 0 ? standing.plan : undefined);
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
