import { Column } from '../../data/column.ts';
import { counted, quote } from '../../data/findings.ts';
import { notAfter } from '../../data/times.ts';
import { entriesOf, type Entry, vocabularyOf } from '../../data/vocabulary.ts';
import { indices } from '../../numerics/arrays.ts';
import { type EndpointSource, oneRowEach, timeSinceEntry, warnOfSubjects } from '../source.ts';
import { imputedLevel, type Outcome, type OutcomeData } from './keys.ts';

/** Null where the value is missing. */
function readValue(
  { levels }: Outcome,
  column: Column,
  row: number,
  source: EndpointSource,
): number | null | undefined {
  const level = levels?.findIndex((code) => column.matches(row, [code])) ?? -1;
  if (level >= 0) return level;
  if (column.isMissing(row)) return null;
  const remedy = `If it means missing, give it as "" in tables.${source.sheet.table.name}.recode.`;
  if (levels) return column.reject(row, `${quote(column.cell(row))} is not in ${source.planKey}.levels. ${remedy}`);
  if (column.numberIfAny(row) === undefined)
    return column.reject(
      row,
      `${quote(column.cell(row))} is not a number. If it is a code, list the codes in ${source.planKey}.levels. ${remedy}`,
    );
  const value = column.number(row);
  const misfits = source.binaryVisits.length > 0 && value !== 0 && value !== 1;
  return misfits
    ? column.reject(
        row,
        `The value ${value} is not 0 or 1, as a test of proportions needs. List the two codes in ${source.planKey}.levels.`,
      )
    : value;
}

export function readOutcome(endpoint: Outcome, source: EndpointSource): OutcomeData | undefined {
  const { sheet, planKey, roster, cutoff, origin } = source;
  const { window, levels } = endpoint;
  const column = sheet.column(endpoint.value, `${planKey}.value`);
  const dates = endpoint.date === undefined ? null : sheet.column(endpoint.date, `${planKey}.date`);
  if (!column || dates === undefined) return undefined;
  const rowOf = new Map(oneRowEach(source).map(({ subject, row }) => [subject, row]));
  const [data, imputed]: [OutcomeData, number] = [
    { kind: 'outcome', subject: [], value: [], status: [] },
    imputedLevel(endpoint),
  ];
  const [countedRows, early]: number[][] = [[], []];

  function counts(subject: number, row: number | undefined, value: number | null | undefined): boolean {
    const { entry } = roster.subjects[subject];
    // Even if the value is known sooner, since early knowledge favours deaths.
    if (!dates)
      return (
        origin?.[subject] !== null && entry <= cutoff && notAfter(window ?? 0, timeSinceEntry(cutoff, entry, endpoint))
      );
    if (row === undefined || (value === null && dates.isMissing(row))) return false;
    const day = dates.date(row) ?? Infinity;
    if (day < entry) early.push(subject);
    return day <= cutoff;
  }

  for (const subject of indices(roster.subjects.length)) {
    const row = rowOf.get(subject);
    const read = row === undefined ? null : readValue(endpoint, column, row, source);
    const value = read ?? (imputed < 0 ? null : imputed);
    if (!counts(subject, row, read)) {
      data.status.push('not due');
      continue;
    }
    data.status.push(value === null ? 'missing' : read === null ? 'imputed' : 'observed');
    if (row !== undefined) {
      countedRows.push(row);
      source.trace(subject, column, row);
    }
    if (value === null) continue;
    data.subject.push(subject);
    data.value.push(value);
  }
  warnOfSubjects(source, 'the value is dated before their time starts, and counts', early);
  const given = data.status.filter((status) => status === 'imputed').length;
  if (given > 0)
    sheet.note(
      'information',
      `${source.id}: no value, so counted as ${quote(String(endpoint.missingAs))}: ${counted(given, 'subject')}.`,
    );
  if (levels) {
    const readingOf = ({ row, value }: Entry) => {
      const level = levels.findIndex((code) => column.matches(row, [code]));
      return level >= 0
        ? `level ${level}`
        : value !== ''
          ? 'not understood'
          : imputed < 0
            ? 'missing'
            : `missing; counted as level ${imputed}`;
    };
    source.book.vocabularies.push(
      vocabularyOf(`${planKey}.value`, endpoint.value, entriesOf(column, countedRows), readingOf),
    );
  }
  return data;
}
