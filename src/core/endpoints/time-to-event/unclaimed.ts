// Dated rows that no component of a composite keeps. A death whose cause is pending would be censored without a word.
import { fold } from '../../data/table.ts';
import { dayIn } from '../../data/time-scale.ts';
import { entriesOf, entriesText, type Entry, vocabularyOf } from '../../data/vocabulary.ts';
import { type EndpointSource, warnOfSubjects } from '../source.ts';
import type { DatedComponent } from './first.ts';

const wordsOf = (text: string) => ` ${fold(text).replace(/[^\p{L}\p{N}]+/gu, ' ')} `;

/** `components` read the same dates. */
function checkDates(components: DatedComponent[], source: EndpointSource): void {
  const [{ table, date }] = components;
  const opened = source.open(table, undefined, source.planKey);
  if (!opened) return;
  const sheet = opened.sheet.aside();
  const [dates, kept] = [sheet.column(date, ''), components.map(({ where }) => new Set(sheet.rows(where, '')))];
  const rows = opened.rows.filter(({ row }) => (dayIn(dates, row) ?? Infinity) <= source.cutoff);
  const unclaimed = rows.filter(({ row }) => !kept.some((own) => own.has(row)));
  const subjectsOf = (some: typeof rows) => some.map(({ subject }) => subject);
  const { table: subjects } = source.roster.sheet;
  if ([subjects, ...(subjects.joined ?? [])].some(({ name }) => fold(name) === fold(table)))
    return warnOfSubjects(
      source,
      `a date in "${date}" is kept by no filter in first or competing, so is no event`,
      subjectsOf(unclaimed),
    );

  // A table of events holds other kinds too, so only those that may be a component are doubted.
  const filters = components.flatMap(({ where = {} }) => Object.entries(where));
  for (const [name, own] of Map.groupBy(filters, ([column]) => column)) {
    const [column, codes] = [sheet.column(name, ''), own.flatMap(([, listed]) => listed)];
    if (!column) continue;
    const entries = entriesOf(
      column,
      rows.map(({ row }) => row),
    );
    const isListed = ({ row }: Entry) => column.matches(row, codes);
    const doubtful = entries.filter(
      (entry) =>
        !isListed(entry) &&
        (entry.value === '' ||
          codes.some(
            (code) =>
              String(code).length > 1 &&
              wordsOf(entry.value).includes(wordsOf(String(code))) &&
              !/^(not?|non) /.test(wordsOf(entry.value).trim()),
          )),
    );
    if (doubtful.length > 0)
      opened.sheet.note(
        'warning',
        `${source.id}: a dated row is no event where "${name}" is ${entriesText(doubtful)}. If it should be one, give its meaning in tables.${table}.recode.`,
      );
    source.book.vocabularies.push(
      vocabularyOf(`${source.planKey}.first`, name, entries, (entry) => (isListed(entry) ? 'kept' : 'left out')),
    );
  }
}

export function checkUnclaimed(components: DatedComponent[], source: EndpointSource): void {
  for (const alike of Map.groupBy(components, ({ table, date }) => JSON.stringify([table, date].map(fold))).values())
    checkDates(alike, source);
}
