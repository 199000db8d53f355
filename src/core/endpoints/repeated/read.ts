import { Column } from '../../data/column.ts';
import { counted, quote } from '../../data/findings.ts';
import { notAfter, tied, tieSettler } from '../../data/times.ts';
import { distinctAscending, indices, orderedBy } from '../../numerics/arrays.ts';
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
  // In columns, since a million objects are slow to sort and to collect.
  const [rows, subjects, planned, values, made]: [number[], number[], number[], number[], boolean[]] = [
    [],
    [],
    [],
    [],
    [],
  ];
  for (const { row, subject } of measured) {
    const visit = visitTime(visitColumn, row, sheet.table.name, endpoint.visit);
    const value = valueColumn.number(row);
    const day = dateColumn && dateColumn.date(row);
    if (visit === undefined || value === undefined || day === undefined) continue;
    rows.push(row);
    subjects.push(subject);
    planned.push(visit);
    values.push(value);
    made.push(
      day === null
        ? notAfter(visit, timeSinceEntry(source.cutoff, roster.subjects[subject].entry, endpoint))
        : day <= source.cutoff,
    );
  }
  const times = distinctAscending(new Set(planned));
  const [visits, places] = [planned.map(tieSettler(times)), new Map(times.map((time, place) => [time, place]))];
  const bySubject = orderedBy(indices(rows.length), subjects, roster.subjects.length);
  const order = orderedBy(
    bySubject,
    visits.map((visit) => places.get(visit) ?? 0),
    times.length,
  );
  const data: RepeatedData = { kind: 'repeated', subject: [], visit: [], value: [] };
  order.forEach((own, index) => {
    const before = order[index - 1];
    if (index === 0 || subjects[before] !== subjects[own] || visits[before] !== visits[own]) return;
    const [id, first] = [roster.subjects[subjects[own]].id, sheet.table.rowNumbers[rows[before]]];
    visitColumn.reject(
      rows[own],
      `Duplicate visit: subject ${quote(id)} has visit ${visits[own]} in row ${first} too.`,
    );
  });
  for (const own of source.binaryVisits.length > 0 ? order : []) {
    if (values[own] !== 0 && values[own] !== 1 && source.binaryVisits.some((binary) => tied(binary, visits[own])))
      valueColumn.reject(rows[own], `The value ${values[own]} is not 0 or 1, as a test of proportions needs.`);
  }
  for (const own of order) {
    if (!made[own]) continue;
    source.trace(subjects[own], valueColumn, rows[own]);
    data.subject.push(subjects[own]);
    data.visit.push(visits[own]);
    data.value.push(values[own]);
  }
  noteBeyondCutoff(source, rows.length - data.subject.length, 'measurement');
  noteSubjectsWithoutRows(source);
  return data;
}
