import type { Request, Upload, Verification } from '../../core/api.ts';
import { differences } from '../../core/differences.ts';
import type { LookResult } from '../../core/look/result.ts';
import { type Held, meetingName } from '../../core/meetings.ts';
import { capitalised } from '../../core/present/format.ts';
import type { Anchor } from '../../core/present/reports.ts';
import { SOFTWARE } from '../resources.ts';
import { damaged } from '../store/database.ts';
import type { Job } from './environment.ts';
import { snapshotOf, sourcesOf, standingOf, versionsOf } from './ledger.ts';
import { computeMeeting } from './meetings.ts';
import { requireOwnReport } from './reports.ts';
import { safetyReview } from './safety-review.ts';
import type { Session } from './session.ts';
import { type Purpose, readTransfer, sameLook } from './transfers.ts';

const MOST_DIFFERENCES = 10;

/** JavaScript engines may differ in the last bits of exp and log, which an optimiser's stopping point magnifies. */
const agree = (a: unknown, b: unknown) =>
  a === b ||
  (typeof a === 'number' &&
    typeof b === 'number' &&
    Math.abs(a - b) <= 1e-6 * Math.max(Math.abs(a), Math.abs(b)) + 1e-12);

/** Wording may change between versions; figures may not. */
const WORDING = /\.(notes|reason|caution|silence)\b/;

async function recompute(session: Session, held: Held, purpose: Purpose, job: Job): Promise<string> {
  const { result, declarations, meeting, revision } = held;
  const { snapshot } = await readTransfer(session, purpose, sourcesOf(session, held), job);
  const again = snapshot && {
    snapshot,
    result: await computeMeeting(
      session,
      purpose,
      { snapshot, final: 'final' in result && result.final, declarations },
      job,
    ),
  };
  // A later version may add figures; only those that were stored can differ.
  const found = differences({ snapshot: snapshotOf(session, held), result }, again ?? {}, agree).filter(
    ({ key, before }) => before !== undefined && !WORDING.test(key),
  );
  const name = capitalised(meetingName(meeting)) + (revision > 1 ? `, version ${revision},` : '');
  const versions = `Stored by ${held.software}, recomputed by ${SOFTWARE}`;
  if (found.length === 0) return `${name} recomputes from its stored files and seed. ${versions}.`;
  // The differences are results, so they are shown only with an entry.
  const shown = session.file.writable ? found.slice(0, MOST_DIFFERENCES) : [];
  if (shown.length > 0) session.commit({ action: 'results-viewed', meeting: meetingName(meeting) });
  const lines = shown.map(
    ({ key, before, after }) =>
      `\n  ${key}${typeof before === 'object' ? '' : `: stored ${JSON.stringify(before)}, recomputed ${JSON.stringify(after)}`}`,
  );
  throw damaged(session.file.path, `${name} does not recompute. ${versions}; ${found.length} differ.${lines.join('')}`);
}

async function checkAgainst(session: Session, report: Upload, password?: string): Promise<string> {
  const { file } = session;
  const anchor = await requireOwnReport(session, { report, password });
  // The export's own entry follows the head that the report carries.
  const exported = anchor.meeting
    ? file.records('report').some(({ clear }) => (JSON.parse(clear) as Anchor).hash === anchor.hash)
    : file.trail().some(({ entry, action }) => entry > anchor.entry && action === 'trail-exported');
  if (file.entry(anchor.entry)?.hash !== anchor.hash || !exported) {
    throw damaged(
      file.path,
      `It lacks entry ${anchor.entry} as ${report.file} recorded it, or that report's export, so it has been rolled back or replaced.`,
    );
  }
  return `The signatures of ${report.file} are valid, and the trail holds its export and entry ${anchor.entry} as it recorded it.`;
}

export async function verify(session: Session, request: Request<'verify'>, job: Job): Promise<Verification> {
  const { file } = session;
  session.require(request.recompute ? 'results-viewed' : 'file-verified');
  file.verify();
  const { head_entry: entries, head_hash: head } = file.trial();
  const checks = [
    `All ${entries} entries of the trail are in order and signed as they should be, and every record matches its hash.`,
  ];
  if (request.against) checks.push(await checkAgainst(session, request.against, request.password));
  if (request.recompute) {
    const standing = standingOf(session);
    for (const look of versionsOf<LookResult>(session, 'result'))
      checks.push(await recompute(session, look, sameLook(standing, look), job));
    for (const review of standing.reviews)
      checks.push(
        await recompute(session, review, safetyReview(review.plan, review.meeting.number, review.result.cutoff), job),
      );
  }
  if (file.writable) session.commit({ action: 'file-verified', detail: { recomputed: request.recompute ?? false } });
  return { entries, head, checks };
}
