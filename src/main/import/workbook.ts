// Excel workbooks: a sheet is a table.
import { type CellObject, read, SSF, type WorkBook } from '@e965/xlsx';
import { unzipSync, zipSync } from 'fflate';
import { LIMITS } from '../../core/data/table.ts';
import { badInput, DeskError } from '../../core/errors.ts';
import type { Grid } from './grid.ts';

const formats = SSF as {
  is_date(format: string): boolean;
  parse_date_code(serial: number, options: { date1904?: boolean }): { y: number; m: number; d: number } | null;
};

/** Each part gets the room that it declares and no more, so a small file cannot unpack into a huge one. */
function unpacked(bytes: Uint8Array, file: string): Uint8Array {
  let total = 0;
  const parts = unzipSync(bytes, {
    filter({ name, originalSize }) {
      total += originalSize;
      if (total > LIMITS.unpackedBytes)
        throw badInput(
          `${file} unpacks to more than the limit of ${LIMITS.unpackedBytes / 1e6} MB. Save its tables as CSV.`,
        );
      return !name.startsWith('xl/media/');
    },
  });
  if (!('[Content_Types].xml' in parts)) throw badInput(`${file} is a zip archive, not an Excel workbook.`);
  return zipSync(parts, { level: 0 });
}

function open(bytes: Uint8Array, file: string): WorkBook {
  try {
    return read(bytes[0] === 0x50 ? unpacked(bytes, file) : bytes, {
      dense: true,
      cellNF: true,
      cellText: false,
      cellHTML: false,
      cellFormula: false,
    });
  } catch (error) {
    if (error instanceof DeskError) throw error;
    const locked = error instanceof Error && /password|encrypt/i.test(error.message);
    throw badInput(
      locked
        ? `${file} is protected by a password. Save a copy without one.`
        : `${file} cannot be read as an Excel workbook. It may be damaged or cut short.`,
    );
  }
}

/** A further zero tells the number 1.234 from that text, which could mean thousands. */
const numberText = (value: number) => String(value).replace(/^-?[1-9]\d{0,2}\.\d{3}$/, '$&0');

function cellText(cell: CellObject | undefined, date1904?: boolean): string {
  if (cell?.v === undefined) return '';
  if (cell.t === 'e') return '#ERROR';
  if (typeof cell.v !== 'number') return typeof cell.v === 'boolean' ? String(cell.v).toUpperCase() : String(cell.v);
  const format = typeof cell.z === 'string' && cell.z !== 'General' ? cell.z : undefined;
  // An id shown as 007 is 007.
  if (format && /^00+$/.test(format) && Number.isInteger(cell.v) && cell.v >= 0)
    return String(cell.v).padStart(format.length, '0');
  const date = format && formats.is_date(format) ? formats.parse_date_code(cell.v, { date1904 }) : null;
  return date ? `${date.y}-${String(date.m).padStart(2, '0')}-${String(date.d).padStart(2, '0')}` : numberText(cell.v);
}

export function workbookGrids(bytes: Uint8Array, file: string): Grid[] {
  const { SheetNames, Sheets, Workbook } = open(bytes, file);
  return SheetNames.flatMap((name): Grid[] => {
    const rows = Object.hasOwn(Sheets, name)
      ? (Sheets[name]['!data'] as (CellObject | undefined)[][] | undefined)
      : undefined;
    if (!rows) throw badInput(`${file}: the sheet "${name}" cannot be read. The workbook may be damaged.`);
    const eachRow: Grid['eachRow'] = (visit) =>
      rows.forEach((cells, index) =>
        visit(
          Array.from(cells, (cell) => cellText(cell, Workbook?.WBProps?.date1904)),
          index + 1,
        ),
      );
    return rows.length > 0 ? [{ name, dialect: 'excel', ragged: true, eachRow }] : [];
  });
}
