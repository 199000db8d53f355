// Protocol deviations, one a row.
import { warnOfSpellings } from '../data/categories.ts';
import type { Deviation } from '../data/conduct.ts';
import { counted, listed, quote } from '../data/findings.ts';
import { flagMeaning, isListedOtherwise } from '../data/flags.ts';
import { Sheet, type Source } from '../data/sheet.ts';
import type { Roster } from '../data/subjects.ts';
import { fold } from '../data/table.ts';
import { dayIn } from '../data/time-scale.ts';
import { type Codebook, entriesOf, entriesText, type Entry, labelsOf, vocabularyOf } from '../data/vocabulary.ts';
import { armNames, spellsArms } from '../plan/arms.ts';
import type { Plan, SafetyFlag } from '../plan/schema.ts';
import { idsOf } from './join.ts';

const KEY = 'deviations.important';
const IMPORTANT = /^(important|major|critical|significant)$/;
const UNIMPORTANT = /^(minor|(non.?|not |un)(important|major|significant))$/;

/** A category such as "Missed dose of Placebo" is a count of one arm. */
export const namesAnArm = (plan: Plan, category: string) =>
  armNames(plan).some((arm) => fold(category).includes(fold(arm)) && spellsArms(plan, [arm]));

/** Whether each of the rows is important. A code that is not understood is neither. */
function readImportance({ column: name, values, no }: SafetyFlag, sheet: Sheet, rows: number[], book: Codebook) {
  const column = sheet.column(name, `${KEY}.column`);
  if (!column) return undefined;
  const entries = entriesOf(column, rows);
  function read(entry: Entry): boolean | null {
    const { value, row } = entry;
    if (column?.matches(row, values)) return true;
    if (no && column?.matches(row, no)) return false;
    if (no || isListedOtherwise(value, values) || IMPORTANT.test(fold(value))) {
      column?.reject(row, `${entriesText([entry])} is in neither ${KEY}.values nor ${KEY}.no. List it in one.`);
      return null;
    }
    if (flagMeaning(value) === 'no' || UNIMPORTANT.test(fold(value))) return false;
    // Where only a yes is ever written, an empty cell is how the export says no.
    const onlyYes = entries.length > 1 && entries.every((own) => own === entry || column?.matches(own.row, values));
    return value === '' && onlyYes ? false : null;
  }
  const readings = new Map(entries.map((entry) => [entry.value, read(entry)]));
  const unknown = entries.filter(({ value }) => readings.get(value) === null);
  if (unknown.length > 0 && !no)
    sheet.note(
      'warning',
      `"${name}" does not say whether a deviation is important where it is ${entriesText(unknown)}. These are shown as not classified. List each in ${KEY}.values, or in ${KEY}.no.`,
    );
  const said = ({ value }: Entry) =>
    unknown.some((own) => own.value === value) ? 'not classified' : readings.get(value) ? 'important' : 'not important';
  book.vocabularies.push(vocabularyOf(KEY, name, entries, said));
  return rows.map((row) => readings.get(column.isMissing(row) ? '' : column.cell(row)) ?? null);
}

export function readDeviations(
  plan: Plan,
  keys: NonNullable<Plan['deviations']>,
  source: Source,
  roster: Roster,
  book: Codebook,
): Deviation[] | undefined {
  const sheet = Sheet.named(source, keys.table, 'deviations');
  const [ids, dates, categories] = [
    sheet && idsOf(plan, sheet),
    sheet?.column(keys.date, 'deviations.date'),
    sheet?.column(keys.category, 'deviations.category'),
  ];
  if (!sheet || !ids || !dates || !categories) return undefined;
  const subjectOf = new Map(roster.subjects.map(({ id }, subject) => [id, subject]));
  const all = sheet.rows(keys.where, 'deviations').filter((row) => ids.text(row) !== undefined);
  const joined = all.flatMap((row) => {
    const subject = subjectOf.get(ids.cell(row));
    return subject === undefined ? [] : { row, subject };
  });
  // A deviation may be of someone who was only screened, so an unknown id does not block a look.
  const unknown = all.map((row) => ids.cell(row)).filter((id) => !roster.knownIds.has(id));
  if (unknown.length > 0)
    sheet.note(
      'warning',
      `Deviations of no subject in the subjects table, so not counted: ${counted(unknown.length, 'row')} (${listed([...new Set(unknown)].sort().map(quote))}).`,
    );
  const kept = joined.filter(({ row }) => (dayIn(dates, row) ?? -Infinity) <= source.context.cutoff);
  const rows = kept.map(({ row }) => row);
  const notes = [
    [
      'information',
      'of people who are not among the subjects at this cut-off, so not counted',
      all.length - joined.length - unknown.length,
    ],
    ['information', 'after the cut-off, so not counted', joined.length - kept.length],
    ['warning', 'without a date, so counted at every cut-off', rows.filter((row) => dates.isMissing(row)).length],
    ['warning', 'without a category', rows.filter((row) => categories.isMissing(row)).length],
  ] as const;
  for (const [level, what, count] of notes) if (count > 0) sheet.note(level, `Deviations ${what}: ${count}.`);

  const [labels, entries] = [labelsOf(categories, rows, 'No category given'), entriesOf(categories, rows)];
  if (!entries.some(({ value }) => namesAnArm(plan, value))) {
    const labelAt = new Map(rows.map((row, at) => [row, labels[at]]));
    warnOfSpellings(sheet, keys.category, categories, entries);
    book.vocabularies.push(
      vocabularyOf('deviations.category', keys.category, entries, ({ row }) => labelAt.get(row) ?? ''),
    );
  }
  const important = keys.important && readImportance(keys.important, sheet, rows, book);
  const order = ({ category, important: flag }: Deviation) => `${category} ${flag}`;
  return kept
    .map(({ subject }, at): Deviation => ({
      subject,
      category: labels[at],
      ...(important && { important: important[at] }),
    }))
    .sort((a, b) => a.subject - b.subject || (order(a) < order(b) ? -1 : 1));
}
