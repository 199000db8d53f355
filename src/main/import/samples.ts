// Sample files, for choosing a plan's columns and codes.
import { fold, isMissingCell, type Table } from '../../core/data/table.ts';
import type { Upload } from '../../core/service/api.ts';
import {
  ENTRY_COLUMNS,
  holdsEndpoints,
  ID_COLUMNS,
  type Sample,
  subjectsAmong,
} from '../../core/transfer/propose/mapping.ts';
import { TIMING_COLUMNS, timingsOf } from '../../core/transfer/propose/times.ts';
import { gridsOf, requireWithinLimit } from './formats.ts';
import { readGrid } from './grid.ts';
import { tableNameOf } from './names.ts';

const MOST_VALUES = 60;

const MS_PER_DAY = 86_400_000;

const TIMED = new Set([...ID_COLUMNS, ...ENTRY_COLUMNS, ...TIMING_COLUMNS].map(fold));

function sampleOf({ name, columns, rows, characterColumns }: Table): Sample {
  const valuesOf = (column: number) => {
    const values = [...new Set(rows.map((cells) => cells[column]))].filter((cell) =>
      characterColumns?.[column] ? cell !== '' : !isMissingCell(cell),
    );
    // In order of value, since the order of rows could relate one column to another.
    return values.length > MOST_VALUES ? [] : values.sort();
  };
  return {
    name,
    rows: rows.length,
    columns: columns.map((column, index) => ({ name: column, values: valuesOf(index) })),
  };
}

/** All that is held of a table while the others are read. The arm is not among it. */
function timedPart(table: Table): Table {
  const kept = table.columns.flatMap((column, index) => (TIMED.has(fold(column)) ? [index] : []));
  const pick = (cells: string[]) => kept.map((index) => cells[index]);
  return { ...table, columns: pick(table.columns), rows: table.rows.map(pick) };
}

export function readSamples(uploads: Upload[]): Sample[] {
  const read = uploads.flatMap((upload) => {
    requireWithinLimit(upload);
    const all = gridsOf(upload, {}, () => undefined);
    // A hidden sheet beside others holds a form's lists.
    const grids = all.some(({ hidden }) => !hidden) ? all.filter(({ hidden }) => !hidden) : all;
    return grids.map((grid) => {
      const name = (grids.length > 1 && grid.name) || tableNameOf(upload);
      const { table } = readGrid(grid, name, upload.file, {}, () => undefined);
      return { sample: sampleOf(table), table: timedPart(table) };
    });
  });
  if (read.length === 0) return [];
  const samples = read.map(({ sample }) => sample);
  const { subjects, id, entry } = subjectsAmong(samples);
  const roster = { table: read[samples.indexOf(subjects)].table, id, entry };
  const today = Math.floor(Date.now() / MS_PER_DAY);
  return read.map(({ sample, table }) => {
    if (!holdsEndpoints(sample)) return sample;
    // Only the parameters that the sample lists can be proposed.
    const timings = timingsOf(table, roster, today);
    return timings.length > MOST_VALUES ? sample : { ...sample, timings };
  });
}
