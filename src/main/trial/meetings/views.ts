// Seeing a meeting's closed results.
import { badInput, cancellation } from '../../../core/base/errors.ts';
import type { LookResult } from '../../../core/look/result.ts';
import { withCodedArms } from '../../../core/present/meeting/coding.ts';
import { type Dossier, dossierTitle, endsTheTrial, meetingSections } from '../../../core/present/meeting/meeting.ts';
import { BINDING, bindsNow } from '../../../core/present/meeting/test-sentences.ts';
import { testHistory } from '../../../core/present/meeting/tests.ts';
import { meetingName } from '../../../core/rules/meetings.ts';
import { NO_NOTES } from '../../../core/rules/notes.ts';
import {
  armsLeft,
  committed,
  droppedArms,
  isOverrun,
  meetingsOf,
  needsReasonToGoOn,
} from '../../../core/rules/sequence.ts';
import type { MeetingView, Request } from '../../../core/service/api.ts';
import { sha256 } from '../../store/cipher.ts';
import { UNWATCHED } from '../session/environment.ts';
import { standingOf, versionsOf } from '../session/ledger.ts';
import { notesOf } from '../session/notes.ts';
import type { Session } from '../session/session.ts';
import { hybridsOf } from './hybrid.ts';
import { asShown } from './safety-review.ts';

/** The letters are the same at every meeting of a trial, and follow from nothing that is in the clear. */
export function codeOrder(session: Session) {
  const rank = (arm: string) => sha256(`${session.secrets.dataKey} codes ${arm}`);
  return (a: string, b: string) => (rank(a) < rank(b) ? -1 : 1);
}

export const codedIf = <Data extends Dossier>(coded: boolean | undefined, session: Session, dossier: Data) =>
  coded ? (withCodedArms(dossier, codeOrder(session)) as Data) : dossier;

/** With the arms' own names, and without the hybrid intervals, which have to be computed. */
export function storedDossier(session: Session, { meeting, revision }: Omit<Request<'show'>, 'coded'>): Dossier {
  const standing = standingOf(session);
  const latest = committed(standing, meeting);
  if (revision !== undefined && revision > latest.revision)
    throw badInput(`There is no version ${revision} of ${meetingName(meeting)}.`);
  const versions = versionsOf<LookResult>(session, 'result');
  const old =
    revision === undefined || revision === latest.revision
      ? undefined
      : versions.find((own) => own.entry === latest.entry && own.revision === revision);
  const looks = standing.looks
    .filter(({ entry }) => entry <= latest.entry)
    .map((look) => (old && look === latest ? old : look));
  const isLast = isOverrun(latest) || latest === standing.looks.findLast((look) => !isOverrun(look));
  const ended = isLast && meetingsOf(standing).some(endsTheTrial);
  const replaced = versions.filter((own) =>
    looks.some((look) => look.entry === own.entry && own.revision < look.revision),
  );
  return {
    held: asShown(old ?? latest),
    before: meetingsOf(standing).findLast(({ entry }) => entry < latest.entry),
    looks,
    replaced,
    amendments: standing.amendments,
    dropped: droppedArms(standing, latest.entry),
    ended,
    hybrids: {},
    notes: notesOf(session, old ?? latest),
  };
}

export async function dossierOf(session: Session, request: Request<'show'>, job = UNWATCHED): Promise<Dossier> {
  const dossier = storedDossier(session, request);
  const hybrids = dossier.ended ? await hybridsOf(session, dossier.looks, job) : {};
  return codedIf(request.coded, session, { ...dossier, hybrids });
}

/** In order of name, since the plan's order would give away coded arms. */
function droppableOf({ held, dropped = [] }: Dossier): MeetingView['droppable'] {
  const [left, labels] = [armsLeft(held.plan, dropped), new Map(Object.entries(held.plan.arms.labels ?? {}))];
  if (left.length < 2 || endsTheTrial(held)) return [];
  return left.sort().map((arm) => ({ arm, label: labels.get(arm) ?? arm }));
}

export function viewOfDossier(dossier: Dossier, revisions: number): MeetingView {
  const { meeting, revision, result } = dossier.held;
  const results = dossier.looks.map((look) => look.result);
  const binds =
    'tests' in result && dossier.held.plan.tests.some((test) => bindsNow(test, testHistory(test.id, results)));
  return {
    meeting,
    title: dossierTitle(dossier),
    revision,
    revisions,
    result,
    replaced: dossier.replaced
      .filter(({ entry }) => entry === dossier.held.entry)
      .map((own) => ({ tests: own.result.tests })),
    hybrids: dossier.hybrids,
    sections: meetingSections(dossier),
    notes: dossier.notes ?? NO_NOTES,
    cost: binds ? BINDING : null,
    crossed: needsReasonToGoOn(dossier.held),
    droppable: droppableOf(dossier),
  };
}

/** For a caller that has written the trail's entry, or is about to. */
export const viewOf = async (session: Session, request: Request<'show'>, job = UNWATCHED) =>
  viewOfDossier(await dossierOf(session, request, job), committed(standingOf(session), request.meeting).revision);

export async function show(session: Session, request: Request<'show'>, job = UNWATCHED): Promise<MeetingView> {
  session.require('results-viewed');
  const view = await viewOf(session, request, job);
  if (job.signal.aborted) throw cancellation('The results are kept, and were not shown.');
  session.commit({ action: 'results-viewed', meeting: meetingName(request.meeting) });
  return view;
}
