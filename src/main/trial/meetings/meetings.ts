// Looks, corrections and safety reviews. No by-arm figure leaves here until the snapshot, the result and the
// trail's entry have been committed together.
import { cancellation, isCancellation, NOTHING_SPENT, refusal } from '../../../core/base/errors.ts';
import { efficacyOf, type Snapshot } from '../../../core/endpoints/snapshot.ts';
import { analyseLook } from '../../../core/look/analyse.ts';
import { METHODS } from '../../../core/look/editions/corrections.ts';
import type { LookInput, LookResult, ReviewResult } from '../../../core/look/result.ts';
import { MEANINGS } from '../../../core/present/common/meanings.ts';
import { meetingName } from '../../../core/rules/meetings.ts';
import type { Action } from '../../../core/rules/roles.ts';
import { requireLookAllowed, requireReviewAllowed } from '../../../core/rules/sequence.ts';
import type { Request, Responses, Upload } from '../../../core/service/api.ts';
import type { Compressed } from '../../store/cipher.ts';
import { compress } from '../../store/compressed.ts';
import { type Job, onWorkers } from '../session/environment.ts';
import {
  declarationsFor,
  type MeetingHeader,
  reasonRecord,
  sealedJson,
  snapshotOf,
  standingOf,
  type StoredMeeting,
  versionSlot,
} from '../session/ledger.ts';
import type { Session } from '../session/session.ts';
import { remappingsOf } from './remapping.ts';
import { nextReview } from './safety-review.ts';
import {
  correction,
  describedSources,
  nextLook,
  nextOverrun,
  type Purpose,
  soundTransfer,
  todayOf,
} from './transfers.ts';
import { viewOf } from './views.ts';

export async function computeMeeting(
  session: Session,
  { meeting, plan, cutoff, takenOn, dropped, overrun, earlier: looks }: Purpose,
  { files, ...given }: Pick<LookInput, 'snapshot' | 'final' | 'declarations'> & { files: Upload[] },
  job: Job,
): Promise<LookResult | ReviewResult> {
  if (meeting.kind === 'review')
    return onWorkers(session, job, (compute) => compute('review', { plan, snapshot: given.snapshot }));
  const remappings = await remappingsOf(session, looks, { plan, cutoff, takenOn, files: () => files }, job);
  const earlier = looks.map((look, index) => ({
    ...remappings[index],
    result: look.result,
    declarations: look.declarations,
    snapshot: efficacyOf(snapshotOf(session, look)),
  }));
  const input = { ...remappings[looks.length], ...given, earlier, dropped, overrun };
  return onWorkers(session, job, (compute) => analyseLook(input, compute, job.onProgress));
}

/** Changes whenever anything that a meeting rests on does. */
const stateOf = ({ file }: Session) =>
  ['plan', 'declaration', 'result', 'review', 'recommendation'].map((kind) => file.records(kind).length).join();

interface Order extends Purpose, Pick<MeetingHeader, 'revision' | 'planVersion' | 'final'> {
  action: Action;
  meaning: string;
  files: Upload[];
  acknowledge?: string;
  correction?: string;
  decidedBlind?: string;
}

/** The bulk of a meeting's records. It is compressed first, so that the transaction is short and all before it can be cancelled. */
async function compressedData(files: Upload[], snapshot: Snapshot, { signal, onProgress }: Job) {
  const stopIfCancelled = () => {
    if (signal.aborted) throw cancellation(NOTHING_SPENT);
  };
  const storing = (what: string) => (fraction: number) => {
    stopIfCancelled();
    onProgress({ label: `Storing ${what}`, fraction });
  };
  const sources = [];
  for (const { file, bytes } of files) sources.push(await compress(bytes, storing(file)));
  const data = { sources, snapshot: await compress(Buffer.from(JSON.stringify(snapshot)), storing('the meeting')) };
  stopIfCancelled();
  return data;
}

function commitMeeting(
  session: Session,
  order: Order,
  state: string,
  data: { sources: Compressed[]; snapshot: Compressed },
  stored: StoredMeeting<unknown>,
): void {
  const { meeting, revision, planVersion, cutoff, overrun, plan } = order;
  // In the clear, an overrunning analysis must pass for the look that the plan had next, and be no smaller than the last.
  const final = overrun ? meeting.number >= plan.plannedLooks : order.final;
  const noSmallerThan = overrun && session.file.records('result').at(-1)?.id;
  const slot = versionSlot(order);
  const header: MeetingHeader = { meeting, revision, planVersion, cutoff, final };
  const reason = [stored.correction, stored.acknowledgement].filter(Boolean).join('\n');
  session.commit(() => {
    if (stateOf(session) !== state)
      throw refusal(
        'Another program changed the trial meanwhile, so nothing was committed.',
        'See where it stands, and try again.',
      );
    return {
      action: order.action,
      meeting: meetingName(meeting),
      detail: {
        cutoff,
        ...(final && { final }),
        ...(stored.acknowledgement && { acknowledged: true }),
        meaning: order.meaning,
      },
      records: [
        ...data.sources.map((secret, index) => ({
          kind: 'source',
          slot: `${slot}/${index + 1}`,
          clear: {},
          secret,
        })),
        { kind: 'snapshot', slot, clear: {}, secret: data.snapshot },
        { ...sealedJson(meeting.kind === 'look' ? 'result' : 'review', slot, stored, header), noSmallerThan },
        ...(reason ? [reasonRecord(session.file, reason)] : []),
      ],
    };
  });
}

function recordAbandonment(session: Session, meeting: string, error: unknown): void {
  const cause = isCancellation(error) ? 'cancelled' : 'failed';
  try {
    session.commit({ action: 'look-abandoned', meeting, detail: { cause } });
  } catch {
    // What stopped the look may stop this too. Its start is in the trail, and the first error is the one to show.
  }
}

/** `prepare` checks the rules, on the same state of the file that the commit must still find. */
async function hold(session: Session, job: Job, prepare: () => Order) {
  const [order, state] = session.file.read(() => [prepare(), stateOf(session)] as const);
  const { meeting, final, cutoff } = order;
  const { snapshot, findings, files, list, contradicts } = await soundTransfer(
    session,
    order,
    order.files,
    Boolean(order.acknowledge),
    job,
  );
  session.commit({ action: 'look-started', meeting: meetingName(meeting), detail: { cutoff } });
  try {
    const declarations = meeting.kind === 'look' && !order.overrun ? declarationsFor(session, meeting.number) : [];
    const result = await computeMeeting(session, order, { snapshot, final, declarations, files }, job);
    const acknowledgement = (contradicts && order.acknowledge) || null;
    const data = await compressedData(files, snapshot, job);
    const hashes = data.sources.map(({ sha256 }) => sha256);
    commitMeeting(session, order, state, data, {
      result,
      sources: describedSources(files, list, hashes),
      findings,
      labels: snapshot.labels,
      acknowledgement,
      declarations,
      correction: order.correction ?? null,
      decidedBlind: order.decidedBlind,
      takenOn: order.takenOn,
      methods: METHODS,
    });
  } catch (error) {
    recordAbandonment(session, meetingName(meeting), error);
    throw error;
  }
  // The look is committed, so a cancellation from here on only leaves out the hybrid intervals.
  return viewOf(session, { meeting }, job);
}

export function takeLook(session: Session, { passphrase, overrun, ...request }: Request<'look'>, job: Job) {
  session.requireSignature('look-committed', passphrase);
  return hold(session, job, () => {
    const standing = standingOf(session);
    if (!overrun) requireLookAllowed(standing, request.cutoff, request.final);
    return {
      ...request,
      ...(overrun ? nextOverrun : nextLook)(standing, request.cutoff),
      final: request.final || Boolean(overrun),
      takenOn: todayOf(session),
      revision: 1,
      planVersion: standing.amendments.length + 1,
      action: 'look-committed',
      meaning: MEANINGS.look,
    };
  }) as Promise<Responses['look']>;
}

/** The same cut-off, plan and seed, with mended data. */
export function correctLook(session: Session, { passphrase, reason, ...request }: Request<'correct'>, job: Job) {
  session.requireSignature('look-corrected', passphrase);
  return hold(session, job, () => {
    const purpose = correction(standingOf(session));
    const look = purpose.replaces;
    const header = { revision: look.revision + 1, planVersion: look.planVersion, final: look.result.final };
    return {
      ...request,
      ...purpose,
      ...header,
      correction: reason,
      decidedBlind: look.decidedBlind,
      action: 'look-corrected',
      meaning: MEANINGS.correct,
    };
  }) as Promise<Responses['correct']>;
}

export function holdReview(session: Session, { passphrase, cutoff, files, acknowledge }: Request<'review'>, job: Job) {
  session.requireSignature('review-committed', passphrase);
  return hold(session, job, () => {
    const standing = standingOf(session);
    requireReviewAllowed(standing, cutoff);
    const header = { revision: 1, planVersion: standing.amendments.length + 1, final: false };
    return {
      ...nextReview(standing, cutoff),
      ...header,
      files,
      acknowledge,
      action: 'review-committed',
      meaning: MEANINGS.review,
    };
  });
}
