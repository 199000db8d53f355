// Sample files, for choosing a plan's columns and codes.
import type { Upload } from '../../core/api.ts';
import { isMissingCell } from '../../core/data/table.ts';
import type { Sample } from '../../core/plan/adam.ts';
import { gridsOf, requireWithinLimit } from './formats.ts';
import { readGrid } from './grid.ts';
import { tableNameOf } from './names.ts';

const MOST_VALUES = 60;

export function readSamples(uploads: Upload[]): Sample[] {
  return uploads.flatMap((upload) => {
    requireWithinLimit(upload);
    const grids = gridsOf(upload, {}, () => undefined);
    return grids.map((grid) => {
      const name = (grids.length > 1 && grid.name) || tableNameOf(upload);
      const { columns, rows } = readGrid(grid, name, upload.file, {}, () => undefined).table;
      const valuesOf = (column: number) => {
        const values = [...new Set(rows.map((cells) => cells[column]))].filter((cell) => !isMissingCell(cell));
        // In order of value, since the order of rows could relate one column to another.
        return values.length > MOST_VALUES ? [] : values.sort();
      };
      return {
        name,
        rows: rows.length,
        columns: columns.map((column, index) => ({ name: column, values: valuesOf(index) })),
      };
    });
  });
}
