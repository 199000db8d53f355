// Repeating a meeting from its stored files, and telling a corrected method from a changed record.
import { type Difference, differences } from '../../../core/base/differences.ts';
import { capitalised } from '../../../core/base/words.ts';
import { findingText } from '../../../core/data/findings.ts';
import type { Snapshot } from '../../../core/endpoints/snapshot.ts';
import { READERS, type Recomputed } from '../../../core/look/editions/corrections.ts';
import { agree, changedFigures, changesByCorrection } from '../../../core/look/editions/recomputed.ts';
import { type Held, meetingName } from '../../../core/rules/meetings.ts';
import type { Verification } from '../../../core/service/api.ts';
import { SOFTWARE } from '../../resources.ts';
import { damaged } from '../../store/database.ts';
import { computeMeeting } from '../meetings/meetings.ts';
import { type Purpose, readTransfer } from '../meetings/transfers.ts';
import type { Job } from '../session/environment.ts';
import { snapshotOf, sourcesOf } from '../session/ledger.ts';
import type { Session } from '../session/session.ts';

const MOST_DIFFERENCES = 10;

const shortly = (value: unknown) =>
  typeof value === 'number'
    ? String(Number(value.toPrecision(7)))
    : value === undefined
      ? 'nothing'
      : value !== null && typeof value === 'object'
        ? 'figures'
        : JSON.stringify(value);

function listing(found: Difference[], prefix: string): string {
  const lines = found
    .slice(0, MOST_DIFFERENCES)
    .map(({ key, before, after }) => `\n  ${prefix}${key}: stored ${shortly(before)}, recomputed ${shortly(after)}`);
  return lines.join('') + (found.length > lines.length ? `\n  …and ${found.length - lines.length} more` : '');
}

export async function recompute(
  session: Session,
  held: Held,
  purpose: Purpose,
  job: Job,
): Promise<Pick<Verification, 'checks' | 'corrections'>> {
  const { result: stored, declarations, meeting, revision, methods = 1 } = held;
  const name = capitalised(meetingName(meeting)) + (revision > 1 ? `, version ${revision},` : '');
  const versions = `Stored by ${held.software}, recomputed by ${SOFTWARE}`;
  /** The differences are results, so they are shown only with an entry. */
  const mayShow = () => {
    if (session.file.writable) session.commit({ action: 'results-viewed', meeting: meetingName(meeting) });
    return session.file.writable;
  };
  const failure = (found: Difference[], prefix: string) =>
    damaged(
      session.file.path,
      `${name} does not recompute. ${versions}; ${found.length} differ.${mayShow() ? listing(found, prefix) : ''}`,
    );

  const [files, kept] = [sourcesOf(session, held), snapshotOf(session, held)];
  const { snapshot, findings } = await readTransfer(session, purpose, files, job);
  const misread = snapshot && differences(kept, snapshot, agree).filter(({ before }) => before !== undefined);
  // Errors account for themselves, and any finding for a difference.
  const blamed = findings.filter(
    ({ level, correction }) => correction && (snapshot !== undefined || level === 'error'),
  );
  const reread = misread?.length === 0 || methods >= READERS ? [] : [...new Set(blamed.map((own) => own.correction))];
  if (reread.length === 0 && !misread)
    throw damaged(session.file.path, `${name} does not recompute. ${versions}; its stored files have errors.`);
  if (reread.length === 0 && misread?.length) throw failure(misread, 'snapshot.');

  const final = 'final' in stored && stored.final;
  const resultOf = (data: Snapshot) =>
    computeMeeting(session, purpose, { snapshot: data, final, declarations, files }, job);
  // A result must still follow from the data as they were read at the time.
  const fresh = await resultOf(reread.length === 0 && snapshot ? snapshot : kept);
  const again: Recomputed = { plan: held.plan, earlier: purpose.earlier.map(({ result }) => result), stored, fresh };
  const byCause = changesByCorrection(again, methods);
  if (reread.length > 0) {
    const refusals = blamed.map((finding) => ({
      key: 'files',
      path: [],
      before: 'accepted',
      after: findingText(finding),
    }));
    byCause.set(reread.join('; '), snapshot ? changedFigures(fresh, await resultOf(snapshot)) : refusals);
  }
  const unexplained = byCause.get(undefined);
  if (unexplained) throw failure(unexplained, 'result.');
  if (byCause.size === 0)
    return { checks: [`${name} recomputes from its stored files and seed. ${versions}.`], corrections: [] };

  const opening = `${name} recomputes from its stored files and seed, but for methods that have been corrected since. The stored result stands. ${versions}.`;
  if (!mayShow())
    return {
      checks: [`${opening} Which, and what they change, is shown only where the trail can record the viewing.`],
      corrections: [],
    };
  const corrections = [...byCause].map(([correction = '', found]) => ({ correction, found }));
  return {
    checks: [
      [
        opening,
        ...corrections.map(
          ({ correction, found }) =>
            `The correction "${correction}" would change${found.length > 0 ? `:${listing(found, '')}` : ' the data as read, and no figure.'}`,
        ),
      ].join('\n'),
    ],
    corrections: corrections.map(({ correction, found }) => ({
      meeting: meetingName(meeting),
      revision,
      correction,
      figures: found.map(({ key, before = null, after = null }) => ({ key, before, after })),
    })),
  };
}
