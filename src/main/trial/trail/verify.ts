import type { LookResult } from '../../../core/look/result.ts';
import type { Anchor } from '../../../core/present/report/reports.ts';
import type { Request, Upload, Verification } from '../../../core/service/api.ts';
import { keyCount } from '../../store/data-keys.ts';
import { damaged } from '../../store/database.ts';
import { safetyReview } from '../meetings/safety-review.ts';
import { sameLook } from '../meetings/transfers.ts';
import { staleKeysWarning } from '../people/keys.ts';
import { requireOwnReport } from '../reports/reports.ts';
import type { Job } from '../session/environment.ts';
import { standingOf, versionsOf } from '../session/ledger.ts';
import type { Session } from '../session/session.ts';
import { recompute } from './recompute.ts';

/** The kinds of document that leave an entry and no copy. */
const UNSTORED = new Map([
  ['audit trail', 'trail-exported'],
  ['rehearsal', 'rehearsal-exported'],
]);

async function checkAgainst(session: Session, report: Upload, password?: string): Promise<string> {
  const { file } = session;
  const anchor = await requireOwnReport(session, { report, password });
  // The export's own entry follows the head that the report carries.
  const unstored = UNSTORED.get(anchor.kind.replace(/ appendix$/, ''));
  const exported = unstored
    ? file.trail().some(({ entry, action }) => entry > anchor.entry && action === unstored)
    : file.records('report').some(({ clear }) => (JSON.parse(clear) as Anchor).hash === anchor.hash);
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
  // Only its holder can tell that a grant holds the right keys.
  if (session.hasDataKey) session.dataKeys();
  if (keyCount(file) > 1) checks[0] += ' Each change of keys went to just those who could then see results.';
  const stale = staleKeysWarning(file);
  if (stale) session.environment.onWarning?.(stale);
  if (request.against) checks.push(await checkAgainst(session, request.against, request.password));
  const corrections: Verification['corrections'] = [];
  if (request.recompute) {
    const standing = standingOf(session);
    const looks = versionsOf<LookResult>(session, 'result').map((look) => [look, sameLook(standing, look)] as const);
    const reviews = standing.reviews.map(
      (review) => [review, safetyReview(review.plan, review.meeting.number, review.result.cutoff)] as const,
    );
    for (const [held, purpose] of [...looks, ...reviews]) {
      const found = await recompute(session, held, purpose, job);
      checks.push(...found.checks);
      corrections.push(...found.corrections);
    }
  }
  if (file.writable) session.commit({ action: 'file-verified', detail: { recomputed: request.recompute ?? false } });
  return { entries, head, checks, corrections };
}
