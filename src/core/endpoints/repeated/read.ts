import { Column } from '../../data/column.ts';
import { counted, quote } from '../../data/findings.ts';
import { notAfter, tied, tieSettler } from '../../data/times.ts';
import { type EndpointSource, noteBeyondCutoff, noteSubjectsWithoutRows, timeSinceEntry } from '../source.ts';
import type { Repeated, RepeatedData } from './keys.ts';

function visitTime(column: Column, row: number, table: string, name: string): number | undefined {
  if (column.isMissing(row) || /^[\d.,+-]+$/.test(column.cell(row)) || column.numberIfAny(row) !== undefined)
    return column.time(row);
  return column.reject(
    row,
    `${quote(column.cell(row))} is not a number. Give its time, or null to leave it out, in tables.${table}.recode.${name}.`,
  );
}

export function readRepeated(endpoint: Repeated, source: EndpointSource): RepeatedData | undefined {
  const { sheet, planKey, roster } = source;
  const [visitColumn, valueColumn] = (['visit', 'value'] as const).map((key) =>
    sheet.column(endpoint[key], `${planKey}.${key}`),
  );
  const dateColumn = endpoint.date === undefined ? null : sheet.column(endpoint.date, `${planKey}.date`);
  if (!visitColumn || !valueColumn || dateColumn === undefined) return undefined;
  const measured = source.rows.filter(({ row }) => !valueColumn.isMissing(row));
  const missing = source.rows.length - measured.length;
  if (missing > 0) sheet.note('warning', `${source.id}: left out for having no value: ${counted(missing, 'row')}.`);
  const records: { row: number; subject: number; visit: number; value: number; made: boolean }[] = [];
  for (const { row, subject } of measured) {
    const [visit, value, day] = [
      visitTime(visitColumn, row, sheet.table.name, endpoint.visit),
      valueColumn.number(row),
      dateColumn && dateColumn.date(row),
    ];
    if (visit === undefined || value === undefined || day === undefined) continue;
    const made =
      day === null
        ? notAfter(visit, timeSinceEntry(source.cutoff, roster.subjects[subject].entry, endpoint))
        : day <= source.cutoff;
    records.push({ row, subject, visit, value, made });
  }
  const settle = tieSettler(records.map(({ visit }) => visit));
  for (const record of records) record.visit = settle(record.visit);
  records.sort((a, b) => a.visit - b.visit || a.subject - b.subject);
  records.forEach(({ row, subject, visit }, index) => {
    const before = records[index - 1];
    if (index === 0 || before.subject !== subject || before.visit !== visit) return;
    const first = sheet.table.rowNumbers[before.row];
    visitColumn.reject(
      row,
      `Duplicate visit: subject ${quote(roster.subjects[subject].id)} has visit ${visit} in row ${first} too.`,
    );
  });
  for (const { row, visit, value } of source.binaryVisits.length > 0 ? records : []) {
    if (value !== 0 && value !== 1 && source.binaryVisits.some((binary) => tied(binary, visit))) {
      valueColumn.reject(row, `The value ${value} is not 0 or 1, as a test of proportions needs.`);
    }
  }
  const seen = records.filter(({ made }) => made);
  for (const { subject, row } of seen) source.trace(subject, valueColumn, row);
  noteBeyondCutoff(source, records.length - seen.length, 'measurement');
  noteSubjectsWithoutRows(source);
  return {
    kind: 'repeated',
    subject: seen.map(({ subject }) => subject),
    visit: seen.map(({ visit }) => visit),
    value: seen.map(({ value }) => value),
  };
}
