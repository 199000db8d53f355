// Who had left the trial by the cut-off, and why.
import { warnOfSpellings } from '../data/categories.ts';
import { CORRECTED } from '../data/corrected-readings.ts';
import { counted, listed } from '../data/findings.ts';
import { flagMeaning } from '../data/flags.ts';
import type { Roster } from '../data/subjects.ts';
import { fold } from '../data/table.ts';
import { type Codebook, entriesOf, entriesText, labelsOf, vocabularyOf } from '../data/vocabulary.ts';
import type { Snapshot } from '../endpoints/snapshot.ts';
import type { Plan } from '../plan/schema.ts';

const NO_REASON = 'No reason given';
const STILL_IN = /^(ongoing|on.?(study|trial|treatment)|active|continuing|in follow.?up)$/;
const NOTHING = /^(none|n\/a|not applicable)$/;

/** Null for a subject who is still in the trial. */
export function readDisposition(
  { disposition }: Plan,
  { sheet, subjects }: Roster,
  cutoff: number,
  book: Codebook,
): Snapshot['disposition'] {
  if (!disposition) return undefined;
  const [reasonColumn, dateColumn] = (['reason', 'date'] as const).map((key) =>
    sheet.column(disposition[key], `disposition.${key}`),
  );
  if (!reasonColumn || !dateColumn) return undefined;
  const rows = subjects.map(({ row }) => row);
  const days = rows.map((row) => (dateColumn.isMissing(row) ? null : (dateColumn.date(row) ?? Infinity)));
  const reasons = labelsOf(reasonColumn, rows, NO_REASON);
  const dated = days.map((day, index) => (day !== null && day <= cutoff ? reasons[index] : null));
  const left = dated.map((reason) => (reason !== null && STILL_IN.test(fold(reason)) ? null : reason));
  const staying = rows.filter((_, index) => dated[index] !== left[index]);
  if (staying.length > 0) {
    const message = `A date in "${disposition.date}", but counted as still in the trial, since "${disposition.reason}" is ${entriesText(entriesOf(reasonColumn, staying))}.`;
    book.findings.push({ level: 'warning', table: fold(sheet.table.name), message, correction: CORRECTED.stillIn });
  }

  const saysLeft = (row: number) =>
    !reasonColumn.isMissing(row) &&
    ![STILL_IN, NOTHING].some((words) => words.test(fold(reasonColumn.cell(row)))) &&
    flagMeaning(reasonColumn.cell(row)) !== 'no';
  const undated = subjects.filter(({ row }, index) => days[index] === null && saysLeft(row));
  if (undated.length > 0) {
    const given = entriesText(
      entriesOf(
        reasonColumn,
        undated.map(({ row }) => row),
      ),
    );
    sheet.note(
      'warning',
      `A reason for leaving but no date in "${disposition.date}", so counted as still in the trial: ${counted(undated.length, 'subject')} (${listed(undated.map(({ id }) => id))}), with ${given}.`,
    );
  }
  const early = subjects.filter(({ entry }, index) => (days[index] ?? Infinity) < entry).map(({ id }) => id);
  if (early.length > 0)
    sheet.note('warning', `Left the trial before entering it: ${counted(early.length, 'subject')} (${listed(early)}).`);

  const reasonAt = new Map(rows.flatMap((row, index) => (left[index] === null ? [] : [[row, reasons[index]]])));
  const entries = entriesOf(reasonColumn, [...reasonAt.keys()]);
  warnOfSpellings(sheet, disposition.reason, reasonColumn, entries);
  book.vocabularies.push(
    vocabularyOf('disposition.reason', disposition.reason, entries, ({ row }) => `left: ${reasonAt.get(row)}`),
  );
  return left;
}
