// What is doubtful in a column of event codes, where the plan does not list those that mean censored.
import type { Column } from '../../data/column.ts';
import { isListedOtherwise } from '../../data/flags.ts';
import { lookAlike } from '../../data/spellings.ts';
import { fold } from '../../data/table.ts';
import { entriesOf, entriesText, type Entry, rejectCode, vocabularyOf } from '../../data/vocabulary.ts';
import type { EndpointSource } from '../source.ts';
import type { EventCodes } from './keys.ts';

export function checkEventCodes(event: EventCodes, column: Column, source: EndpointSource): void {
  const { id, planKey, sheet, book } = source;
  const { values, censored, competing = [] } = event;
  const entries = entriesOf(
    column,
    source.rows.map(({ row }) => row),
  );
  const isEvent = ({ row }: Entry) => column.matches(row, values);
  const isCensored = ({ row, value }: Entry) => (censored ? column.matches(row, censored) : value !== '');
  const competes = ({ row }: Entry) => column.matches(row, competing);
  const others = censored ? [] : entries.filter((entry) => !isEvent(entry) && !competes(entry) && isCensored(entry));
  // A word among numeric codes has had its error.
  const readable = others.filter(
    ({ row }) => values.some((code) => typeof code !== 'number') || column.numberIfAny(row) !== undefined,
  );
  const unlisted = readable.filter(({ value }) => isListedOtherwise(value, values));
  const remedy = `List the codes for censoring in ${planKey}.event.censored.`;
  for (const entry of unlisted)
    rejectCode(
      book,
      sheet,
      event.column,
      entry,
      `${entriesText([entry])} looks as if it means an event, and ${planKey}.event.values does not list it. Mend the data, or list it there or in event.censored.`,
    );
  // In ADaM every positive whole CNSR is a censoring. Elsewhere, one other code is plainly the opposite, and several may not be.
  const kinds = new Set(readable.map(({ value, row }) => column.numberIfAny(row) ?? fold(value)));
  const isAdam = fold(event.column) === 'cnsr' && values.every((code) => Number(code) === 0);
  const isOdd = ({ value, row }: Entry) => {
    const code = column.numberIfAny(row);
    const stray = isAdam ? code !== undefined && !(Number.isInteger(code) && code > 0) : kinds.size > 1;
    return stray || values.some((own) => lookAlike(value, String(own)));
  };
  const doubtful = readable.filter((entry) => !unlisted.includes(entry) && isOdd(entry));
  if (doubtful.length > 0)
    sheet.note(
      'warning',
      `${id}: read as censored only because they are not event codes: ${entriesText(doubtful)}. ${remedy}`,
    );
  const readingOf = (entry: Entry) =>
    isEvent(entry)
      ? 'an event'
      : competes(entry)
        ? 'a competing event'
        : isCensored(entry) && !unlisted.includes(entry) && (censored || readable.includes(entry))
          ? 'censored'
          : 'not understood';
  book.vocabularies.push(vocabularyOf(`${planKey}.event`, event.column, entries, readingOf));
}
