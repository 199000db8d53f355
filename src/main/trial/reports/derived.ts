// The data that a look analysed, as CSV.
import { differences } from '../../../core/base/differences.ts';
import { badInput } from '../../../core/base/errors.ts';
import { agree } from '../../../core/look/editions/recomputed.ts';
import { tableCsv } from '../../../core/present/common/csv.ts';
import { meetingName } from '../../../core/rules/meetings.ts';
import { committed } from '../../../core/rules/sequence.ts';
import type { Request, Written } from '../../../core/service/api.ts';
import { derivedTable } from '../../../core/transfer/derived.ts';
import { destination, written } from '../session/destinations.ts';
import type { Job } from '../session/environment.ts';
import { snapshotOf, sourcesOf, standingOf } from '../session/ledger.ts';
import type { Session } from '../session/session.ts';

export async function exportDerived(
  session: Session,
  { meeting, out }: Request<'exportDerived'>,
  job: Job,
): Promise<Written> {
  session.require('derived-data-exported');
  if (meeting.kind !== 'look') throw badInput('Only a look has derived data, since a safety review reads no endpoint.');
  const held = committed(standingOf(session), meeting);
  const path = destination(session.file.path, out, `${meetingName(meeting)} derived data UNBLINDED`, '.csv');
  const { onImportThread } = await import('../../compute/pool.ts');
  const [{ plan, result }, analysed] = [held, snapshotOf(session, held)];
  const again = await onImportThread('traced', { plan, cutoff: result.cutoff, files: sourcesOf(session, held) }, job);
  // Where a reader has been corrected since, its rows are not those that were analysed.
  const isSame =
    again.snapshot && differences(analysed, again.snapshot, agree).every(({ before }) => before === undefined);
  const { columns, rows } = derivedTable(plan, analysed, isSame ? again.traces : undefined);
  const csv = tableCsv({
    columns: columns.map((title) => ({ title })),
    rows: rows.map((cells) => cells.map((cell) => String(cell ?? ''))),
  });
  return written(path, csv, () => session.commit({ action: 'derived-data-exported', meeting: meetingName(meeting) }));
}
