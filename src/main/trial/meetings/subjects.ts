// From a count to its subjects, and from a subject to their course. What was seen is sealed, as the entry's reason.
import { badInput } from '../../../core/base/errors.ts';
import { countedSubjects, courseOf, forReview, outlinesOf } from '../../../core/look/summaries/subject-course.ts';
import { armNames } from '../../../core/plan/arms.ts';
import { withLabels } from '../../../core/present/meeting/coding.ts';
import { courseBlocks, subjectsTable } from '../../../core/present/meeting/subjects.ts';
import { meetingName } from '../../../core/rules/meetings.ts';
import type { Action } from '../../../core/rules/roles.ts';
import type { Request, Responses } from '../../../core/service/api.ts';
import { reasonRecord, snapshotOf } from '../session/ledger.ts';
import type { Session } from '../session/session.ts';
import { codedIf, storedDossier } from './views.ts';

/** The data of the version on show, with the arms named as they are there. */
function opened(session: Session, action: Action, request: Request<'show'>) {
  session.require(action);
  const stored = storedDossier(session, request);
  const { meeting, revision } = stored.held;
  const whole = { ...snapshotOf(session, stored.held), endpoints: {}, histories: {}, columns: {}, conduct: undefined };
  const data = { ...stored, snapshot: meeting.kind === 'review' ? forReview(stored.held.plan, whole) : whole };
  // Coded together, so that a term that names an arm reads the same in a count and in the data.
  const { snapshot, ...dossier } = codedIf(request.coded, session, data);
  return {
    plan: dossier.held.plan,
    snapshot,
    arms: armNames(withLabels(dossier).held.plan),
    record: (what: string) =>
      session.commit(() => ({
        action,
        meeting: meetingName(meeting),
        records: [reasonRecord(session.file, `${what}, in version ${revision}`)],
      })),
  };
}

export function listSubjects(session: Session, { counted, ...request }: Request<'subjects'>): Responses['subjects'] {
  const { plan, snapshot, arms, record } = opened(session, 'subjects-listed', request);
  const arm = arms.at(counted.arm);
  if (arm === undefined) throw badInput(`The plan has only ${arms.length} arms.`);
  const subjects = outlinesOf(snapshot, countedSubjects(plan, snapshot, counted));
  record([arm, counted.part, counted.what, ...counted.names].join(', '));
  return subjectsTable(subjects, arm);
}

export function showSubject(session: Session, { id, ...request }: Request<'subject'>): Responses['subject'] {
  const { snapshot, arms, record } = opened(session, 'subject-viewed', request);
  const subject = snapshot.ids.indexOf(id);
  if (subject < 0) throw badInput(`There is no subject "${id}" at ${meetingName(request.meeting)}.`);
  const blocks = courseBlocks(courseOf(snapshot, subject), arms, snapshot.cutoff);
  record(`Subject ${id}`);
  return blocks;
}
