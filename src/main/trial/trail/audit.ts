// Reading, exporting and reviewing the trail.
import { badInput } from '../../../core/base/errors.ts';
import { fold } from '../../../core/data/table.ts';
import { tableCsv } from '../../../core/present/common/csv.ts';
import { MEANINGS } from '../../../core/present/common/meanings.ts';
import { trailReport } from '../../../core/present/report/reports.ts';
import { trailTable } from '../../../core/present/report/trail.ts';
import { meetingName } from '../../../core/rules/meetings.ts';
import { type Action, ACTIONS, type Role } from '../../../core/rules/roles.ts';
import type { Request, Responses, TrailEntry, TrailFilter, Written } from '../../../core/service/api.ts';
import type { TrialFile } from '../../store/trial-file.ts';
import { issue } from '../reports/reports.ts';
import { destination, written } from '../session/destinations.ts';
import { currentPlan, reasonRecord, reasonsOf } from '../session/ledger.ts';
import { clockBehind, type Session } from '../session/session.ts';

/** The file has been verified, so its actions, roles and JSON are what the service wrote. */
export function trailOf(
  file: TrialFile,
  { user, action, meeting, from = '', to = '9' }: TrailFilter = {},
): TrailEntry[] {
  const entries = file.trail().map((row) => ({
    ...row,
    role: row.role as Role | null,
    action: row.action as Action,
    label: ACTIONS[row.action as Action].label,
    detail: JSON.parse(row.detail) as TrailEntry['detail'],
    writes: JSON.parse(row.writes) as TrailEntry['writes'],
  }));
  return entries.filter(
    (entry) =>
      // A failed sign-in or an enrolment names its user in the detail.
      (!user ||
        [entry.user, entry.detail.user].some((name) => typeof name === 'string' && fold(name) === fold(user))) &&
      (!action || entry.action === action) &&
      (!meeting || entry.meeting === meetingName(meeting)) &&
      entry.time >= from &&
      entry.time.slice(0, 10) <= to,
  );
}

export function trailWithReasons(session: Session, filter?: TrailFilter): TrailEntry[] {
  const reasons = reasonsOf(session);
  return trailOf(session.file, filter).map((entry) => ({ ...entry, reason: reasons.get(entry.entry) }));
}

/** The trail holds no result, so an archived, read-only file can show it without an entry. */
export function readTrail(session: Session, filter: TrailFilter): Responses['audit'] {
  session.require('trail-viewed');
  if (session.file.writable) session.commit({ action: 'trail-viewed' });
  const entries = trailWithReasons(session, filter);
  return { entries, table: trailTable(entries) };
}

export const trailCsv = (entries: TrailEntry[]) => tableCsv(trailTable(entries, true));

/** Without the sealed reasons, so that the export can go to anyone who may see the trail. */
export async function exportTrail(
  session: Session,
  { filter, format, passphrase, ...options }: Request<'exportTrail'>,
): Promise<Written> {
  session.requireSignature('trail-exported', passphrase);
  const { file } = session;
  const entries = trailOf(file, filter);
  if (format === 'pdf') {
    const terms = Object.entries({ ...filter, meeting: filter.meeting && meetingName(filter.meeting) }).flatMap(
      ([key, value]) => (value ? [`${key} ${value}`] : []),
    );
    const report = trailReport(currentPlan(file).plan.trial, entries, terms.join(', '));
    return issue(session, report, {
      ...options,
      action: 'trail-exported',
      kind: 'audit trail',
      meaning: MEANINGS.report,
    });
  }
  const path = destination(file.path, options.out, 'audit trail', '.csv');
  return written(path, trailCsv(entries), () => session.commit({ action: 'trail-exported' }));
}

export function reviewTrail(session: Session, { passphrase }: Request<'reviewTrail'>): void {
  session.requireSignature('trail-reviewed', passphrase);
  session.commit({ action: 'trail-reviewed', detail: { meaning: MEANINGS.trailReview } });
}

/** The way on after an entry was written under a clock that ran ahead. */
export function confirmClock(session: Session, { reason, passphrase }: Request<'confirmClock'>): void {
  session.requireSignature('clock-corrected', passphrase);
  if (!clockBehind(session.file, session.environment.now())) throw badInput('The clock is not behind the trail.');
  session.commit(() => ({
    action: 'clock-corrected',
    detail: { meaning: MEANINGS.clock },
    records: [reasonRecord(session.file, reason)],
  }));
}
