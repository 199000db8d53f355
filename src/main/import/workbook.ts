// Excel workbooks: a sheet is a table.
import { randomUUID } from 'node:crypto';
import { type CellObject, read, SSF, type WorkBook } from '@e965/xlsx';
import { unzipSync, zipSync } from 'fflate';
import { LIMITS } from '../../core/data/table.ts';
import { badInput, DeskError } from '../../core/errors.ts';
import type { Grid } from './grid.ts';
import { DisorderedSheet, scanRows, type SharedParts } from './plain-sheet.ts';

const formats = SSF as {
  is_date(format: string): boolean;
  parse_date_code(serial: number, options: { date1904?: boolean }): { y: number; m: number; d: number } | null;
};

/** Below this, the library reads a sheet in about a second. */
const LARGE_SHEET_BYTES = 8_000_000;

/** Gives what the library is to read in a sheet's place. */
type SetAside = (sheet: Uint8Array<ArrayBuffer>) => Uint8Array<ArrayBuffer>;

/** Each part gets the room that it declares and no more, so a small file cannot unpack into a huge one. */
function unpacked(bytes: Uint8Array, file: string, setAside?: SetAside): Uint8Array {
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
  for (const [name, part] of Object.entries(parts))
    if (setAside && name.startsWith('xl/worksheets/')) parts[name] = setAside(part);
  return zipSync(parts, { level: 0 });
}

function open(bytes: Uint8Array, file: string, setAside?: SetAside): WorkBook {
  try {
    return read(bytes[0] === 0x50 ? unpacked(bytes, file, setAside) : bytes, {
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

type Row = (CellObject | undefined)[];

const damaged = (file: string, sheet: string) =>
  badInput(`${file}: the sheet "${sheet}" cannot be read. The workbook may be damaged.`);

function rowsOf({ Sheets }: WorkBook, sheet: string, file: string): (Row | undefined)[] {
  const rows = Object.hasOwn(Sheets, sheet) ? (Sheets[sheet]['!data'] as Row[] | undefined) : undefined;
  if (!rows) throw damaged(file, sheet);
  return rows;
}

function sharedParts(book: WorkBook): SharedParts {
  const {
    Strings = [],
    Styles,
    SSF: known,
  } = book as {
    Strings?: SharedParts['strings'];
    Styles?: { CellXf?: { numFmtId?: number }[] };
    SSF?: Record<number, string>;
  };
  return { strings: Strings, formats: Styles?.CellXf?.map(({ numFmtId = 0 }) => known?.[numFmtId]) ?? [] };
}

export function workbookGrids(bytes: Uint8Array, file: string, largeBytes = LARGE_SHEET_BYTES): Grid[] {
  // The library sees a large sheet with one cell, which holds the key to its real rows.
  const large = new Map<unknown, Buffer>();
  const book = open(bytes, file, (sheet) => {
    const xml = Buffer.from(sheet.buffer, sheet.byteOffset, sheet.length);
    const [from, to] = [xml.indexOf('<sheetData><row '), xml.lastIndexOf('</sheetData>')];
    if (sheet.length < largeBytes || from < 0 || to < from) return sheet;
    const key = randomUUID();
    large.set(key, xml.subarray(from + '<sheetData>'.length, to));
    return Buffer.from(
      `<worksheet><sheetData><row r="1"><c r="A1" t="str"><v>${key}</v></c></row></sheetData></worksheet>`,
    );
  });
  const date1904 = book.Workbook?.WBProps?.date1904;
  return book.SheetNames.flatMap((name): Grid[] => {
    const rows = rowsOf(book, name, file);
    const xml = large.get(rows[0]?.[0]?.v);
    const eachRow: Grid['eachRow'] = (visit, onProgress) => {
      const visitCells = (cells: Row, row: number) =>
        visit(
          Array.from(cells, (cell) => cellText(cell, date1904)),
          row,
        );
      try {
        const rest = xml ? scanRows(xml, sharedParts(book), visitCells, onProgress) : { stoppedAfter: 0 };
        if (!rest) return;
        const all = xml ? rowsOf(open(bytes, file), name, file) : rows;
        all.forEach((cells, index) => cells && index >= rest.stoppedAfter && visitCells(cells, index + 1));
      } catch (error) {
        throw error instanceof DisorderedSheet ? damaged(file, name) : error;
      }
    };
    return rows.length > 0 ? [{ name, dialect: 'excel', ragged: true, eachRow }] : [];
  });
}
