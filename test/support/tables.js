import { isoDate } from '../../src/core/data/dates.ts';

/** A table from row objects, as an import would give it. */
export function tableOf(name, records, columns = Object.keys(records[0])) {
  const rows = records.map((record) => columns.map((column) => String(record[column] ?? '')));
  return { name, file: `${name}.csv`, columns, rows, rowNumbers: rows.map((_, index) => index + 2) };
}

const ORIGIN = 18_262;

const dates = new Map();

/** The date this many days after 1 January 2020. */
export const day = (offset) => dates.get(offset) ?? dates.set(offset, isoDate(ORIGIN + offset)).get(offset);
