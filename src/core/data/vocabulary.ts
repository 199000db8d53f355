// Each distinct value of a coded column, how often it occurs, and how it was read.
import { sum } from '../numerics/arrays.ts';
import type { Column } from './column.ts';
import { CORRECTED } from './corrected-readings.ts';
import { counted, type Finding, listed, quote } from './findings.ts';
import type { Sheet } from './sheet.ts';
import { oneSpelling } from './table.ts';

export interface Word {
  /** As the file has it, but a number in one form; empty for a missing cell. */
  value: string;
  rows: number;
  reading: string;
}

export interface Vocabulary {
  /** The plan key that reads it. */
  key: string;
  column: string;
  values: Word[];
}

/** Where a transfer's codes are noted as it is read. */
export interface Codebook {
  vocabularies: Vocabulary[];
  findings: Finding[];
}

/** A value, with the first row that has it. */
export type Entry = Omit<Word, 'reading'> & { row: number; number(): number | undefined };

/** In order of value, so that nothing depends on the order of rows. */
export function entriesOf(column: Column, rows: number[]): Entry[] {
  const groups = Map.groupBy(rows, (row) => (column.isMissing(row) ? '' : column.cell(row)));
  return [...groups]
    .map(([value, own]) => ({ value, rows: own.length, row: own[0], number: () => column.numberIfAny(own[0]) }))
    .sort((a, b) => (a.value < b.value ? -1 : 1));
}

export function vocabularyOf(
  key: string,
  column: string,
  entries: Entry[],
  readingOf: (entry: Entry) => string,
): Vocabulary {
  const words = entries.map((entry) => ({
    value: String(entry.number() ?? entry.value),
    rows: entry.rows,
    reading: readingOf(entry),
  }));
  const alike = [...Map.groupBy(words, ({ value, reading }) => JSON.stringify([value, reading])).values()];
  return { key, column, values: alike.map((same) => ({ ...same[0], rows: sum(same.map(({ rows }) => rows)) })) };
}

export const entriesText = (entries: Entry[]) =>
  listed(entries.map(({ value, rows }) => `${value ? quote(value) : 'empty'} (${counted(rows, 'row')})`));

/** One error for a value, at its first row. */
export function rejectCode(
  { findings }: Codebook,
  { table }: Sheet,
  column: string,
  { row }: Entry,
  message: string,
): void {
  findings.push({
    level: 'error',
    file: table.file,
    row: table.rowNumbers[row],
    column,
    message,
    correction: CORRECTED.unlistedYes,
  });
}

/** Missing text is counted under a name of its own, never dropped. */
export function labelsOf(column: Column | undefined, rows: number[], missing: string): string[] {
  const texts = rows.map((row) =>
    !column || column.isMissing(row) ? missing : (column.numberIfAny(row)?.toString() ?? column.cell(row)),
  );
  return texts.map(oneSpelling(texts));
}
