// The trial's state, read from its records. A meeting's records have slots such as "look 2/1", for its first version.
import { differences } from '../../../core/base/differences.ts';
import { refusal } from '../../../core/base/errors.ts';
import type { Snapshot } from '../../../core/endpoints/snapshot.ts';
import type { LookResult, ReviewResult } from '../../../core/look/result.ts';
import type { Declaration } from '../../../core/plan/declaration.ts';
import { parsePlan } from '../../../core/plan/parse.ts';
import type { Plan } from '../../../core/plan/schema.ts';
import {
  type Amendment,
  type Held,
  type Meeting,
  meetingName,
  type Recommendation,
  type Signed,
} from '../../../core/rules/meetings.ts';
import type { Standing } from '../../../core/rules/sequence.ts';
import type { SourceFile } from '../../import/kept-list.ts';
import { sha256 } from '../../store/cipher.ts';
import type { NewRecord, RecordHeader, TrialFile } from '../../store/trial-file.ts';
import { signatureOf } from '../people/users.ts';
import type { Session } from './session.ts';

export const lookNumber = (number: number): Meeting => ({ kind: 'look', number });

export const versionSlot = ({ meeting, revision }: Pick<Held, 'meeting' | 'revision'>) =>
  `${meetingName(meeting)}/${revision}`;

export const sealedJson = (kind: string, slot: string, content: unknown, clear: object = {}): NewRecord => ({
  kind,
  slot,
  clear,
  secret: Buffer.from(JSON.stringify(content)),
});

/** Free text that belongs to the entry being written. */
export const reasonRecord = (file: TrialFile, reason: string) =>
  sealedJson('reason', String(file.trial().head_entry + 1), reason);

const statementSlot = (entry: number) => `${entry}/decided blind`;

/** A signer's statement that the change in the entry being written was decided by people blind to the results. */
export const statementRecords = (file: TrialFile, statement?: string) =>
  statement ? [sealedJson('reason', statementSlot(file.trial().head_entry + 1), statement)] : [];

export const recordIn = (file: TrialFile, kind: string, slot: string) =>
  file.records(kind).find((record) => record.slot === slot);

export const recordsUnder = (file: TrialFile, kind: string, prefix: string) =>
  file.records(kind).filter(({ slot }) => slot.startsWith(`${prefix}/`));

/** By entry; empty for an auditor. */
export const reasonsOf = (session: Session) =>
  new Map(
    session.hasDataKey
      ? session.file
          .records('reason')
          .filter(({ slot, entry }) => slot !== statementSlot(entry))
          .map(({ id, entry }) => [entry, session.json<string>(id)])
      : [],
  );

export interface PlanVersion {
  /** 1 up to and including the locked plan, and one more for each amendment. */
  version: number;
  entry: number;
  /** As the user wrote it. */
  text: string;
  sha256: string;
  plan: Plan;
}

export const planRecord = (file: TrialFile, text: string): NewRecord => ({
  kind: 'plan',
  slot: String(file.records('plan').length + 1),
  clear: { text },
});

/** The latest draft, and every amendment after it. */
export function planVersions(file: TrialFile): PlanVersion[] {
  const [records, locked] = [file.records('plan'), file.records('lock').at(0)?.entry ?? Infinity];
  return records.slice(records.findLastIndex(({ entry }) => entry < locked)).map(({ entry, clear }, index) => {
    const { text } = JSON.parse(clear) as { text: string };
    return { version: index + 1, entry, text, sha256: sha256(text), plan: parsePlan(text, 'The stored plan') };
  });
}

export function currentPlan(file: TrialFile): PlanVersion {
  const versions = planVersions(file);
  return versions[versions.length - 1];
}

export function lockOf(file: TrialFile): Signed | null {
  const lock = file.records('lock').at(0);
  return lock ? signatureOf(file, lock.entry) : null;
}

export function requireDraft(file: TrialFile): void {
  if (lockOf(file))
    throw refusal('The plan is already locked, and a locked plan is never replaced.', 'Amend it instead.');
}

/** The clear part of a `result` or `review` record. */
export interface MeetingHeader extends Pick<Held, 'meeting' | 'revision' | 'planVersion'> {
  cutoff: string;
  /** For an overrunning analysis, what an ordinary look in its place would say. */
  final: boolean;
}

/** Its sealed part. */
export type StoredMeeting<Result> = Pick<
  Held<Result>,
  | 'result'
  | 'sources'
  | 'findings'
  | 'labels'
  | 'acknowledgement'
  | 'declarations'
  | 'correction'
  | 'decidedBlind'
  | 'takenOn'
  | 'methods'
>;

export type StoredRecommendation = Pick<Recommendation, 'recommend' | 'reason' | 'dropArms' | 'modification'>;

export const meetingHeaders = (file: TrialFile, kind: 'result' | 'review'): (MeetingHeader & RecordHeader)[] =>
  file.records(kind).map((record) => ({ ...record, ...(JSON.parse(record.clear) as MeetingHeader) }));

function recommendationOf(session: Session, meeting: Meeting): Recommendation | null {
  const record = recordIn(session.file, 'recommendation', meetingName(meeting));
  if (!record) return null;
  const { by, time } = signatureOf(session.file, record.entry);
  return { ...session.json<StoredRecommendation>(record.id), by, time };
}

/** Every version of every meeting of a kind, oldest first. */
export function versionsOf<Result>(
  session: Session,
  kind: 'result' | 'review',
  plans = planVersions(session.file),
): Held<Result>[] {
  const byMeeting = Map.groupBy(meetingHeaders(session.file, kind), ({ meeting }) => meeting.number);
  return [...byMeeting.values()].flatMap((headers) =>
    headers.map(({ id, entry, meeting, revision, planVersion }, index) => {
      const next = headers.at(index + 1);
      return {
        takenOn: signatureOf(session.file, headers[0].entry).time.slice(0, 10),
        ...session.json<StoredMeeting<Result>>(id),
        ...signatureOf(session.file, entry),
        meeting,
        revision,
        planVersion,
        entry: headers[0].entry,
        plan: plans[planVersion - 1].plan,
        supersededBy: next ? session.json<StoredMeeting<Result>>(next.id).correction : null,
        recommendation: next ? null : recommendationOf(session, meeting),
      };
    }),
  );
}

export function amendmentsOf(session: Session, plans = planVersions(session.file)): Amendment[] {
  const { file } = session;
  const unblinded = Math.min(...[...file.records('result'), ...file.records('review')].map(({ entry }) => entry));
  const reasons = reasonsOf(session);
  const statementOf = (entry: number) => {
    const record = session.hasDataKey ? recordIn(file, 'reason', statementSlot(entry)) : undefined;
    return record && session.json<string>(record.id);
  };
  return plans.slice(1).map(({ version, entry, plan }, index) => ({
    ...signatureOf(file, entry),
    version,
    reason: reasons.get(entry) ?? '',
    decidedBlind: statementOf(entry),
    afterUnblinding: entry > unblinded,
    changes: differences(plans[index].plan, plan),
  }));
}

export function standingOf(session: Session): Standing {
  const { file } = session;
  return file.read(() => {
    const plans = planVersions(file);
    return {
      plan: plans[plans.length - 1].plan,
      locked: lockOf(file) !== null,
      closed: file.records('closure').length > 0,
      amendments: amendmentsOf(session, plans),
      looks: versionsOf<LookResult>(session, 'result', plans).filter(({ supersededBy }) => supersededBy === null),
      reviews: versionsOf<ReviewResult>(session, 'review', plans),
    };
  });
}

export function snapshotRecord(session: Session, held: Held): number {
  const record = recordIn(session.file, 'snapshot', versionSlot(held));
  if (!record) throw new Error(`There is no snapshot of ${versionSlot(held)}.`);
  return record.id;
}

export const snapshotOf = (session: Session, held: Held) => session.largeJson<Snapshot>(snapshotRecord(session, held));

export function sourcesOf(session: Session, held: Held): SourceFile[] {
  return recordsUnder(session.file, 'source', versionSlot(held)).map(({ id }, index) => {
    const { file, table, kept } = held.sources[index];
    return { file, table, kept, bytes: session.bytes(id) };
  });
}

/** The transfer, and the file that last gave the randomisation list. */
export function withKeptList(session: Session, meetings: Held[], files: SourceFile[]): SourceFile[] {
  const held = meetings.findLast(({ sources }) => sources.some(({ list }) => list));
  if (!held) return files;
  const index = held.sources.findIndex(({ list }) => list);
  const [{ file, table }, { id }] = [
    held.sources[index],
    recordsUnder(session.file, 'source', versionSlot(held))[index],
  ];
  return [...files, { file, table, kept: true, bytes: session.bytes(id) }];
}

export const declarationsFor = (session: Session, look: number): Declaration[] =>
  recordsUnder(session.file, 'declaration', meetingName(lookNumber(look))).map(({ id }) =>
    session.json<Declaration>(id),
  );
