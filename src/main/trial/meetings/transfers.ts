// Reading a data transfer for a look, a correction or a safety review, and the pooled check.
import { badInput, refusal } from '../../../core/base/errors.ts';
import { type Finding, findingText } from '../../../core/data/findings.ts';
import type { Snapshot } from '../../../core/endpoints/snapshot.ts';
import type { DroppedArm } from '../../../core/look/dropped.ts';
import { forecastLook } from '../../../core/look/level/forecast.ts';
import type { Overrun } from '../../../core/look/result.ts';
import { isInGraph } from '../../../core/plan/graph.ts';
import type { Plan } from '../../../core/plan/schema.ts';
import { tableCsv } from '../../../core/present/common/csv.ts';
import { checkBlocks } from '../../../core/present/meeting/check.ts';
import { blindFindings } from '../../../core/present/meeting/findings.ts';
import { type Held, type Look, type Meeting, meetingName } from '../../../core/rules/meetings.ts';
import {
  allowedOverrun,
  correctableLook,
  droppedArms,
  meetingsOf,
  needsFinalLook,
  requireLaterCutoff,
  requireNotEnded,
  requireReviewAllowed,
  type Standing,
} from '../../../core/rules/sequence.ts';
import type { Request, Responses, Upload, Written } from '../../../core/service/api.ts';
import type { SourceFile } from '../../import/kept-list.ts';
import { tableNameOf } from '../../import/names.ts';
import { sha256 } from '../../store/cipher.ts';
import { destination, written } from '../session/destinations.ts';
import type { Job } from '../session/environment.ts';
import { currentPlan, lookNumber, snapshotOf, snapshotRecord, standingOf, withKeptList } from '../session/ledger.ts';
import type { Session } from '../session/session.ts';
import { remappingsOf } from './remapping.ts';
import { nextReview } from './safety-review.ts';

const MOST_FINDINGS_IN_AN_ERROR = 50;

/** What a transfer is read for. */
export interface Purpose {
  meeting: Meeting;
  plan: Plan;
  cutoff: string;
  /** The looks that it follows. */
  earlier: Look[];
  /** The meetings before it. */
  follows?: Held[];
  mustBeFinal?: boolean;
  /** The arms dropped before it. */
  dropped?: DroppedArm[];
  overrun?: Overrun;
  /** For a look that has been taken: the day. */
  takenOn?: string;
  /** The version of the look that a correction replaces. */
  replaces?: Look;
}

export const todayOf = ({ environment }: Session) => environment.now().toISOString().slice(0, 10);

export const nextLook = (standing: Standing, cutoff: string): Purpose => ({
  meeting: lookNumber(standing.looks.length + 1),
  plan: standing.plan,
  cutoff,
  earlier: standing.looks,
  follows: meetingsOf(standing),
  mustBeFinal: needsFinalLook(standing) !== undefined,
  dropped: droppedArms(standing),
});

export const nextOverrun = (standing: Standing, cutoff: string): Purpose => ({
  ...nextLook(standing, cutoff),
  mustBeFinal: false,
  overrun: allowedOverrun(standing, cutoff),
});

export const sameLook = (standing: Standing, { meeting, entry, plan, result, takenOn }: Look): Purpose => ({
  meeting,
  plan,
  takenOn,
  cutoff: result.cutoff,
  earlier: standing.looks.slice(0, meeting.number - 1),
  dropped: droppedArms(standing, entry - 1),
  overrun: result.overrun,
});

export function correction(standing: Standing): Purpose & { replaces: Look } {
  const look = correctableLook(standing);
  return {
    ...sameLook(standing, look),
    follows: meetingsOf(standing).filter(({ entry }) => entry < look.entry),
    replaces: look,
  };
}

/** Whether a test that retrieves its alpha, or is in the graph, has closed turns on results, which a pooled check must not betray. */
const closedTests = ({ plan, earlier, overrun }: Purpose) =>
  overrun
    ? plan.tests.map(({ id }) => id)
    : (earlier.at(-1)?.result.tests ?? []).flatMap(({ id, closed }, index) =>
        closed && plan.tests[index].boundary.afterOverrule === 'keep' && !isInGraph(plan, { id }) ? [id] : [],
      );

/** What was seen must still be there, even if the plan has not read it for a while. */
const lapsedParts = (session: Session, plan: Plan, meetings: Held[]) =>
  (['safety', 'disposition', 'laboratory', 'vitals'] as const).flatMap((part): Snapshot[] => {
    const held = plan[part] && meetings.findLast((own) => own.plan[part]);
    if (!held || held === meetings.at(-1)) return [];
    const snapshot = snapshotOf(session, held);
    const none = { safety: undefined, disposition: undefined, laboratory: undefined, vitals: undefined };
    return [{ ...snapshot, ...none, [part]: snapshot[part] }];
  });

export async function readTransfer(
  session: Session,
  purpose: Purpose,
  files: SourceFile[],
  job: Job,
  pooledOnly = false,
) {
  const { meeting, plan, cutoff, earlier, follows = [], replaces, dropped, mustBeFinal = false } = purpose;
  const last = follows.at(-1);
  const [look, review] = last?.meeting.kind === 'review' ? [earlier.at(-1), last] : [last, undefined];
  const [previous, reviewed, replaced] = [look, review, replaces].map(
    (held) => held && session.bytes(snapshotRecord(session, held)),
  );
  const today = todayOf(session);
  const { onImportThread } = await import('../../compute/pool.ts');
  const occasion = {
    plan,
    look: meeting.number,
    cutoff,
    mustBeFinal,
    today,
    stored: { previous, reviewed, replaced },
    dropped,
  };
  return onImportThread(
    'transfer',
    { ...occasion, lapsed: lapsedParts(session, plan, follows), closed: closedTests(purpose), files, pooledOnly },
    job,
  );
}

function purposeOf(standing: Standing, { purpose = 'look', cutoff }: Request<'check'>): Purpose {
  if (purpose === 'correction') return correction(standing);
  if (cutoff === undefined) throw badInput('The cutoff is required.');
  if (purpose === 'review') {
    requireReviewAllowed(standing, cutoff);
    return nextReview(standing, cutoff);
  }
  if (purpose === 'overrun') return nextOverrun(standing, cutoff);
  requireNotEnded(standing);
  requireLaterCutoff(standing, 'look', cutoff);
  return nextLook(standing, cutoff);
}

const withList = (session: Session, { follows = [], replaces }: Purpose, files: Upload[]) =>
  withKeptList(session, [...follows, ...(replaces ? [replaces] : [])], files);

/** The snapshot has dummy arms where the list is lacking. */
export async function pooledTransfer(session: Session, request: Request<'check'>, job: Job) {
  session.require('data-checked');
  const standing = standingOf(session);
  const purpose = purposeOf(standing, request);
  const files = withList(session, purpose, request.files);
  const checked = await readTransfer(session, purpose, files, job, true);
  // A check on a draft plan belongs to no meeting.
  const meeting = standing.locked ? meetingName(purpose.meeting) : undefined;
  const record = () => session.commit({ action: 'data-checked', meeting, detail: { cutoff: purpose.cutoff } });
  return { ...checked, purpose, files, record };
}

export async function checkData(session: Session, request: Request<'check'>, job: Job): Promise<Responses['check']> {
  const { check, snapshot, progress, purpose, files, record } = await pooledTransfer(session, request, job);
  if (snapshot && purpose.meeting.kind === 'look' && !purpose.replaces && !purpose.overrun) {
    const chosen = await remappingsOf(
      session,
      purpose.earlier,
      { plan: purpose.plan, cutoff: purpose.cutoff, takenOn: todayOf(session), files: () => files },
      job,
    );
    const [interim, final] = [false, true].map((own) =>
      forecastLook(chosen, own, progress, closedTests(purpose), purpose.dropped),
    );
    check.level = { interim, final };
  }
  record();
  return { check, blocks: checkBlocks(purpose.plan, check) };
}

/** The findings of a check that has been shown, without any arm. */
export function exportFindings(session: Session, { findings, out }: Request<'exportFindings'>): Written {
  session.require('data-checked');
  const path = destination(session.file.path, out, 'findings', '.csv');
  const csv = tableCsv(blindFindings(currentPlan(session.file).plan, findings));
  return written(path, csv, () => session.commit({ action: 'data-checked', detail: { exported: 'findings' } }));
}

export const describedSources = (
  files: SourceFile[],
  list = -1,
  hashes = files.map(({ bytes }) => sha256(bytes)),
): Held['sources'] =>
  files.map((upload, index) => ({
    table: tableNameOf(upload),
    file: upload.file,
    bytes: upload.bytes.length,
    sha256: hashes[index],
    ...(index === list && { list: true }),
    ...(upload.kept && { kept: true }),
  }));

function listing(findings: Finding[]): string {
  const lines = findings.slice(0, MOST_FINDINGS_IN_AN_ERROR).map((finding) => `\n  ${findingText(finding)}`);
  const more = findings.length - lines.length;
  return lines.join('') + (more > 0 ? `\n  …and ${more} more, which the data check lists.` : '');
}

export const dataErrors = (findings: Finding[]) =>
  badInput(
    `The data have errors, so nothing was computed:${listing(findings.filter(({ level }) => level === 'error'))}`,
  );

/** The snapshot, unless the findings block it. An attempt that is blocked was still a check, and is recorded as one. */
export async function soundTransfer(
  session: Session,
  purpose: Purpose,
  given: Upload[],
  acknowledged: boolean,
  job: Job,
) {
  const offered = withList(session, purpose, given);
  const { check, findings, snapshot, list } = await readTransfer(session, purpose, offered, job);
  const changes = check.findings.filter(({ level }) => level === 'change');
  if (snapshot && (changes.length === 0 || acknowledged)) {
    const files = offered.filter(({ kept }, index) => !kept || index === list);
    return { snapshot, findings, files, list, contradicts: changes.length > 0 };
  }
  session.commit({ action: 'data-checked', meeting: meetingName(purpose.meeting), detail: { cutoff: purpose.cutoff } });
  if (!snapshot) throw dataErrors(check.findings);
  throw refusal(
    `Data that contradict the last look or review need a reason:${listing(changes)}\n`,
    'Mend the data, or acknowledge the changes with a reason.',
  );
}
