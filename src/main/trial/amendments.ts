// A signed change to the locked plan, and what it costs.
import type { Request, Responses, Upload } from '../../core/api.ts';
import { refusal } from '../../core/errors.ts';
import { forecastAmendments } from '../../core/look/forecast.ts';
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

const NEW_FILES_MAY_REPRODUCE =
  'The new mapping does not reproduce the earlier looks from their stored files. It costs nothing if the next transfer, cut at their dates, does.';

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
  const chosen = await remappingsOf(session, looks, { plan }, job);
  const level = forecastAmendments(chosen);
  const warnings = [...forecastTexts(level), ...(chosen.at(-1)?.remapped?.length ? [NEW_FILES_MAY_REPRODUCE] : [])];
  return { ...changesTable(changes), level, warnings };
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
