// Sample files as tables, before there is a plan to say how they are read.
import { DeskError } from '../../core/base/errors.ts';
import type { Table } from '../../core/data/table.ts';
import { sizeOf } from '../../core/data/transfer-size.ts';
import type { Upload } from '../../core/service/api.ts';
import { gridsOf } from './formats.ts';
import { readGrid } from './grid.ts';
import { isMember, tableNameOf } from './names.ts';
import { unpacked } from './zip.ts';

const ignore = () => undefined;

function tablesOf(upload: Upload): Table[] {
  try {
    const shown = gridsOf(upload, {}, ignore).filter(({ hidden }) => !hidden);
    const nameOf = (sheet?: string) => (shown.length > 1 && sheet) || tableNameOf(upload);
    return shown.map((grid) => readGrid(grid, nameOf(grid.name), upload.file, {}, ignore).table);
  } catch (error) {
    // The proposal has already named an archive's members that are no tables.
    if (error instanceof DeskError && isMember(upload.file)) return [];
    throw error;
  }
}

/** Undefined if the files are larger than that. */
export function firstTables(uploads: Upload[], mostBytes: number): Table[] | undefined {
  if (sizeOf(uploads) > mostBytes) return undefined;
  const files = unpacked(uploads);
  return sizeOf(files) > mostBytes ? undefined : files.flatMap(tablesOf);
}
