// From a plan file to a locked plan.
import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import type { PlanView, Request } from '../../core/api.ts';
import { tablesOf } from '../../core/data/cut.ts';
import { refusal } from '../../core/errors.ts';
import { parsePlan } from '../../core/plan/parse.ts';
import { declarationText } from '../../core/present/names.ts';
import { planSections } from '../../core/present/plan.ts';
import { MEANINGS } from '../../core/present/meanings.ts';
import { decodeText } from '../import/text.ts';
import { newKey, sha256 } from '../store/cipher.ts';
import { requireNoFile, TrialFile } from '../store/trial-file.ts';
import type { Environment } from './environment.ts';
import { currentPlan, declarationsFor, lockOf, planRecord } from './ledger.ts';
import { Session } from './session.ts';
import { makeUser, userRecord } from './users.ts';

function validPlanText({ file, bytes }: Request<'replaceDraft'>['plan']): string {
  const text = decodeText(bytes, file);
  parsePlan(text, file);
  return text;
}

export async function createTrial(
  { file, plan, statistician }: Request<'createTrial'>,
  environment: Environment,
  example?: string,
): Promise<Session> {
  const [path, text] = [resolve(file), validPlanText(plan)];
  requireNoFile(path);
  const [uid, dataKey, now] = [randomUUID(), newKey(), environment.now()];
  const { record, secrets, keyring } = await makeUser(statistician, 'statistician', {
    uid,
    dataKey,
    now,
    scryptCost: environment.scryptCost,
  });
  TrialFile.create(path, uid, (created) =>
    created.append({ ...record, trailKey: secrets.trailKey }, now, {
      action: 'trial-created',
      detail: { plan: sha256(text), ...(example && { example }) },
      records: [userRecord(created, record), planRecord(1, text)],
      keyrings: [keyring],
    }),
  );
  return new Session(TrialFile.open(path), environment, record.user, secrets, statistician.passphrase);
}

function requireDraft(file: TrialFile): void {
  if (lockOf(file))
    throw refusal(
      'The plan is already locked, and a locked plan is never replaced.',
      'Go on to check the data and take a look.',
    );
}

export function replaceDraft(session: Session, { plan }: Request<'replaceDraft'>): void {
  session.require('plan-drafted');
  const text = validPlanText(plan);
  session.commit(() => {
    requireDraft(session.file);
    return {
      action: 'plan-drafted',
      detail: { plan: sha256(text) },
      records: [planRecord(currentPlan(session.file).version + 1, text)],
    };
  });
}

export function lockPlan(session: Session, { passphrase }: Request<'lock'>): void {
  session.requireSignature('plan-locked', passphrase);
  session.commit(() => {
    requireDraft(session.file);
    const { version, sha256: plan } = currentPlan(session.file);
    return {
      action: 'plan-locked',
      detail: { plan, meaning: MEANINGS.lock },
      records: [{ kind: 'lock', slot: '', clear: { version } }],
    };
  });
}

export function readPlan(session: Session): PlanView {
  const { plan, sha256: hash } = currentPlan(session.file);
  const declared = declarationsFor(session, session.file.records('result').length + 1).map(declarationText);
  return { plan, sha256: hash, sections: planSections(plan), tables: tablesOf(plan), declared };
}
