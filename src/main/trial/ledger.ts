// The trial's state, read from its records, and the records that add to it.
import type { Snapshot } from '../../core/data/snapshot.ts';
import type { Look, Recommendation, Signed } from '../../core/meetings.ts';
import type { Declaration } from '../../core/plan/declarations.ts';
import { parsePlan } from '../../core/plan/parse.ts';
import type { Plan } from '../../core/plan/schema.ts';
import type { Standing } from '../../core/plan/sequence.ts';
import { sha256 } from '../store/cipher.ts';
import type { NewRecord, TrialFile } from '../store/trial-file.ts';
import type { Session } from './session.ts';
import { signatureOf } from './users.ts';

export const lookName = (look: number) => `look ${look}`;

export const sealedJson = (kind: string, slot: string, content: object, clear: object = {}): NewRecord => ({
  kind,
  slot,
  clear,
  secret: Buffer.from(JSON.stringify(content)),
});

export interface PlanVersion {
  version: number;
  /** As the user wrote it. */
  text: string;
  sha256: string;
  plan: Plan;
}

export const planRecord = (version: number, text: string): NewRecord => ({
  kind: 'plan',
  slot: String(version),
  clear: { text },
});

export function currentPlan(file: TrialFile): PlanVersion {
  const records = file.records('plan');
  const { text } = JSON.parse(records[records.length - 1].clear) as { text: string };
  return { version: records.length, text, sha256: sha256(text), plan: parsePlan(text, 'The stored plan') };
}

export function lockOf(file: TrialFile): Signed | null {
  const lock = file.records('lock').at(0);
  return lock ? signatureOf(file, lock.entry) : null;
}

/** What a look's `result` record seals. */
export type StoredLook = Pick<Look, 'result' | 'sources' | 'findings' | 'acknowledgement' | 'declarations'>;

export type StoredRecommendation = Pick<Recommendation, 'recommend' | 'reason'>;

function recordIn(file: TrialFile, kind: string, slot: string) {
  return file.records(kind).find((record) => record.slot === slot);
}

function recommendationOf(session: Session, meeting: string): Recommendation | null {
  const record = recordIn(session.file, 'recommendation', meeting);
  if (!record) return null;
  const { by, time } = signatureOf(session.file, record.entry);
  return { ...session.json<StoredRecommendation>(record.id), by, time };
}

export function standingOf(session: Session): Standing {
  const { file } = session;
  return file.read(() => ({
    plan: currentPlan(file).plan,
    locked: lockOf(file) !== null,
    looks: file.records('result').map(({ id, entry, slot }) => ({
      ...session.json<StoredLook>(id),
      ...signatureOf(file, entry),
      recommendation: recommendationOf(session, slot),
    })),
  }));
}

export function snapshotOf(session: Session, look: number): Snapshot {
  const record = recordIn(session.file, 'snapshot', lookName(look));
  if (!record) throw new Error(`Look ${look} has no snapshot.`);
  return session.json<Snapshot>(record.id);
}

/** The files of a look, in the order of its `sources`. */
export function sourceBytesOf(session: Session, look: number): Buffer[] {
  const records = session.file.records('source').filter(({ slot }) => slot.startsWith(`${lookName(look)}/`));
  return records.map(({ id }) => session.bytes(id));
}

export function declarationsFor(session: Session, look: number): Declaration[] {
  const records = session.file.records('declaration').filter(({ slot }) => slot.startsWith(`${lookName(look)}/`));
  return records.map(({ id }) => session.json<Declaration>(id));
}
