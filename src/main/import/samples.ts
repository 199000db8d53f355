// Sample files, for choosing a plan's columns and codes.
import { badInput, DeskError } from '../../core/base/errors.ts';
import { fold, isMissingCell, type Table } from '../../core/data/table.ts';
import type { Upload } from '../../core/service/api.ts';
import { cluesOf } from '../../core/transfer/propose/clues.ts';
import {
  ENTRY_COLUMNS,
  holdsEndpoints,
  ID_COLUMNS,
  type Sample,
  subjectsAmong,
  viewsAmong,
} from '../../core/transfer/propose/mapping.ts';
import { holdsMeasurements } from '../../core/transfer/propose/measurements.ts';
import { EVENT, INSTRUMENT, isLabelled, namesOf, redcapOf } from '../../core/transfer/propose/redcap/fields.ts';
import { TIMING_COLUMNS, timingsOf } from '../../core/transfer/propose/times.ts';
import { gridsOf, requireWithinLimit } from './formats.ts';
import { readGrid } from './grid.ts';
import { endingOf, isMember, tableNameOf } from './names.ts';
import { unpacked } from './zip.ts';

const MOST_VALUES = 60;

const MS_PER_DAY = 86_400_000;

const TIMED = new Set([...ID_COLUMNS, ...ENTRY_COLUMNS, ...TIMING_COLUMNS].map(fold));

function sampleOf(table: Table): Sample {
  const { name, file, columns, rows, characterColumns } = table;
  const valuesOf = (column: number) => {
    const values = [...new Set(rows.map((cells) => cells[column]))].filter((cell) =>
      characterColumns?.[column] ? cell !== '' : !isMissingCell(cell),
    );
    // In order of value, since the order of rows could relate one column to another.
    return values.length > MOST_VALUES ? [] : values.sort();
  };
  const sample = { name, rows: rows.length };
  const redcap = redcapOf({ ...table, file: tableNameOf({ file }) + endingOf(file) });
  if (!redcap) {
    const plain = { ...sample, columns: columns.map((own, index) => ({ name: own, values: valuesOf(index) })) };
    return { ...plain, clues: cluesOf(table, holdsMeasurements(plain)) };
  }
  // An export holds names and typed text beside its codes, and its events' names hold the arm.
  const codes = new Map(redcap.fields.map((field) => [field.name, field.codes]));
  codes.set(
    EVENT,
    redcap.events.flatMap((event) => namesOf(redcap, event)),
  );
  const shown = (own: string, index: number) => (own === INSTRUMENT ? valuesOf(index) : (codes.get(own) ?? []));
  return { ...sample, columns: columns.map((own, index) => ({ name: own, values: shown(own, index) })), redcap };
}

/** All that is held of a table while the others are read. The arm is not among it. */
function timedPart(table: Table): Table {
  const kept = table.columns.flatMap((column, index) => (TIMED.has(fold(column)) ? [index] : []));
  const pick = (cells: string[]) => kept.map((index) => cells[index]);
  return { ...table, columns: pick(table.columns), rows: table.rows.map(pick) };
}

function tablesIn(upload: Upload): Table[] {
  requireWithinLimit(upload);
  const all = gridsOf(upload, {}, () => undefined);
  // A hidden sheet beside others holds a form's lists.
  const grids = all.some(({ hidden }) => !hidden) ? all.filter(({ hidden }) => !hidden) : all;
  return grids.map((grid) => {
    const name = (grids.length > 1 && grid.name) || tableNameOf(upload);
    return readGrid(grid, name, upload.file, {}, () => undefined).table;
  });
}

const LABELLED = "looks like REDCap's export of labels. Export raw data instead, and more can be proposed.";

export function readSamples(uploads: Upload[]): Sample[] {
  const remarks: string[] = [];
  const files = new Map<string, string>();
  function sampled(table: Table) {
    const { name, file, columns } = table;
    const twin = files.get(fold(name));
    if (twin) remarks.push(`${twin} and ${file} both give the table "${name}". A look can read only one.`);
    else files.set(fold(name), file);
    if (isLabelled(columns)) remarks.push(`${file} ${LABELLED}`);
    return { sample: sampleOf(table), table: timedPart(table) };
  }
  const read = unpacked(uploads).flatMap((upload) => {
    try {
      return tablesIn(upload).map(sampled);
    } catch (error) {
      // An archive also holds notes and listings, which the user cannot leave out.
      if (!(error instanceof DeskError && isMember(upload.file))) throw error;
      remarks.push(`${error.message} Nothing is proposed from it.`);
      return [];
    }
  });
  if (read.length === 0 && remarks.length > 0) throw badInput(remarks.join('\n'));
  if (read.length === 0) return [];
  if (remarks.length > 0) read[0].sample.remarks = remarks;
  const samples = read.map(({ sample }) => sample);
  const { subjects, id, entry } = subjectsAmong(samples);
  const roster = { table: read[samples.indexOf(subjects)].table, id, entry };
  const today = Math.floor(Date.now() / MS_PER_DAY);
  const timed = read.map(({ sample, table }) => {
    if (!holdsEndpoints(sample)) return sample;
    // Only the parameters that the sample lists can be proposed.
    const timings = timingsOf(table, roster, today);
    return timings.length > MOST_VALUES ? sample : { ...sample, timings };
  });
  return [...timed, ...viewsAmong(samples)];
}
