// The plan's life: draft and lock.
import { requireAdmissible } from '../../../core/plan/admission.ts';
import { parsePlan } from '../../../core/plan/parse.ts';
import type { Plan } from '../../../core/plan/schema.ts';
import { tablesOf } from '../../../core/plan/tables.ts';
import { planWarnings } from '../../../core/plan/warnings.ts';
import { MEANINGS } from '../../../core/present/common/meanings.ts';
import { declarationText } from '../../../core/present/common/names.ts';
import { amendmentBlocks } from '../../../core/present/plan/amendments.ts';
import { planSections } from '../../../core/present/plan/plan.ts';
import type { PlanView, Request, Upload } from '../../../core/service/api.ts';
import { decodeText } from '../../import/text.ts';
import { sha256 } from '../../store/cipher.ts';
import {
  amendmentsOf,
  currentPlan,
  declarationsFor,
  meetingHeaders,
  planRecord,
  requireDraft,
} from '../session/ledger.ts';
import type { Session } from '../session/session.ts';
import { simulationSections } from './simulations.ts';

/** `inForce` is the plan that it amends, once a look has been taken. */
export function readPlanFile({ file, bytes }: Upload, inForce?: Plan) {
  const text = decodeText(bytes, file);
  const plan = parsePlan(text, file);
  requireAdmissible(plan, file, inForce);
  return { text, plan };
}

export function replaceDraft(session: Session, { plan }: Request<'replaceDraft'>): void {
  session.require('plan-drafted');
  const { text } = readPlanFile(plan);
  session.commit(() => {
    requireDraft(session.file);
    return { action: 'plan-drafted', detail: { plan: sha256(text) }, records: [planRecord(session.file, text)] };
  });
}

export function lockPlan(session: Session, { passphrase }: Request<'lock'>): void {
  session.requireSignature('plan-locked', passphrase);
  session.commit(() => {
    requireDraft(session.file);
    requireAdmissible(currentPlan(session.file).plan, 'The draft');
    return {
      action: 'plan-locked',
      detail: { plan: currentPlan(session.file).sha256, meaning: MEANINGS.lock },
      records: [{ kind: 'lock', slot: '', clear: {} }],
    };
  });
}

export function readPlan(session: Session): PlanView {
  const { plan, text, version, sha256: hash } = currentPlan(session.file);
  const next = (meetingHeaders(session.file, 'result').at(-1)?.meeting.number ?? 0) + 1;
  const declared = session.hasDataKey ? declarationsFor(session, next).map(declarationText) : [];
  const amendments = amendmentsOf(session).flatMap(amendmentBlocks);
  const sections = [
    ...planSections(plan),
    ...simulationSections(session.file),
    ...(amendments.length > 0 ? [{ title: 'Amendments', blocks: amendments }] : []),
  ];
  return {
    plan,
    text,
    version,
    sha256: hash,
    sections,
    tables: tablesOf(plan),
    declared,
    warnings: planWarnings(plan),
  };
}
