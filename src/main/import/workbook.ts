// Excel workbooks: a sheet is a table. The library reads the binary formats, and all but the cells of the XML ones.
import { randomUUID } from 'node:crypto';
import { type CellObject, read, type WorkBook } from '@e965/xlsx';
import { unzipSync, zipSync } from 'fflate';
import { badInput, DeskError } from '../../core/base/errors.ts';
import { CORRECTED } from '../../core/data/corrected-readings.ts';
import { quote } from '../../core/data/findings.ts';
import { LIMITS } from '../../core/data/table.ts';
import { type Grid, NewlyRefused } from './grid.ts';
import { notRead, otherCompoundFormat, otherZipFormat } from './other-formats.ts';
import { BrokenSheet, everyFormulaIsZero, holdsValues, scanRows, type SheetXml, sheetXmlOf } from './sheet-xml.ts';
import { cellText, rawCellReader } from './workbook-cells.ts';
import { contentOf, entriesOf } from './zip-format.ts';

/** Pictures, and the links from sheets to charts and comments. */
const NOT_NEEDED = /^xl\/(media|(work|chart)sheets\/_rels)\//;

/** By the system's zlib, which is several times as fast. Undefined unless every part is sound, and within its room. */
function soundParts(content: Uint8Array, file: string, sizes: Map<string, number>) {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  try {
    const entries = entriesOf(bytes, file);
    const paths = new Set(entries.map(({ path }) => path));
    if (paths.size < entries.length || paths.size !== sizes.size || !entries.every(({ path }) => sizes.has(path)))
      return undefined;
    const needed = entries.filter(({ path }) => !NOT_NEEDED.test(path));
    return Object.fromEntries(needed.map((own) => [own.path, contentOf(bytes, own, file, sizes.get(own.path) ?? 0)]));
  } catch {
    return undefined;
  }
}

/** Each part gets the room that it declares and no more, so a small file cannot unpack into a huge one. */
function unpacked(bytes: Uint8Array, file: string): Record<string, Uint8Array> {
  const sizes = new Map<string, number>();
  let total = 0;
  unzipSync(bytes, {
    filter({ name, originalSize }) {
      sizes.set(name, originalSize);
      total += originalSize;
      return false;
    },
  });
  const other = otherZipFormat([...sizes.keys()]);
  if (other) throw notRead(file, other);
  if (total > LIMITS.unpackedBytes)
    throw badInput(
      `${file} unpacks to more than the limit of ${LIMITS.unpackedBytes / 1e6} MB. Save its tables as CSV.`,
    );
  return soundParts(bytes, file, sizes) ?? unzipSync(bytes, { filter: ({ name }) => !NOT_NEEDED.test(name) });
}

/** The library sees each XML sheet with one cell, which holds the key to its real rows. */
function withSheetsAside(parts: Record<string, Uint8Array>, aside: Map<unknown, SheetXml>): Uint8Array {
  for (const [name, part] of Object.entries(parts)) {
    if (/^xl\/chartsheets\/.*\.xml$/.test(name)) parts[name] = Buffer.from('<chartsheet></chartsheet>');
    const xml = /^xl\/worksheets\/.*\.xml$/.test(name) && sheetXmlOf(part);
    if (!xml) continue;
    const key = randomUUID();
    aside.set(key, xml);
    parts[name] = Buffer.from(
      `<worksheet><sheetData><row r="1"><c r="A1" t="str"><v>${key}</v></c></row></sheetData></worksheet>`,
    );
  }
  return zipSync(parts, { level: 0 });
}

function open(bytes: Uint8Array, file: string, aside: Map<unknown, SheetXml>): WorkBook {
  const zipped = bytes[0] === 0x50;
  try {
    return read(zipped ? withSheetsAside(unpacked(bytes, file), aside) : bytes, {
      dense: true,
      cellNF: true,
      cellText: false,
      cellHTML: false,
      cellFormula: false,
    });
  } catch (error) {
    if (error instanceof DeskError) throw error;
    if (error instanceof Error && /password|encrypt/i.test(error.message))
      throw badInput(`${file} is protected by a password. Save a copy without one.`);
    const other = zipped ? undefined : otherCompoundFormat(bytes);
    throw other
      ? notRead(file, other)
      : badInput(`${file} cannot be read as an Excel workbook. It may be damaged or cut short.`);
  }
}

const damaged = (file: string, sheet: string) =>
  `${file}: the sheet ${quote(sheet)} cannot be read. The workbook may be damaged.`;

/** A program that cannot compute formulas stores 0 for each, and asks Excel to compute them on opening. */
function awaitsComputing({ Workbook }: WorkBook): boolean {
  const { CalcPr } = (Workbook ?? {}) as { CalcPr?: { fullCalcOnLoad?: unknown } };
  return /^(1|true)$/.test(String(CalcPr?.fullCalcOnLoad));
}

function streamed(book: WorkBook, xml: SheetXml, onBroken: () => Error): Grid['eachRow'] {
  return (visit, onProgress, note) => {
    const textOf = rawCellReader(book, awaitsComputing(book) && everyFormulaIsZero(xml), () =>
      note?.({
        level: 'information',
        message: 'Text in several styles is read whole.',
        correction: CORRECTED.workbook,
      }),
    );
    try {
      scanRows(xml, textOf, visit, onProgress);
    } catch (error) {
      throw error instanceof BrokenSheet ? onBroken() : error;
    }
  };
}

export function workbookGrids(bytes: Uint8Array, file: string): Grid[] {
  const aside = new Map<unknown, SheetXml>();
  const book = open(bytes, file, aside);
  const from1904 = book.Workbook?.WBProps?.date1904;
  return book.SheetNames.flatMap((name, index): Grid[] => {
    const sheet = Object.hasOwn(book.Sheets, name) ? book.Sheets[name] : undefined;
    // A chart, a dialog or macros.
    if ((sheet?.['!type'] ?? 'sheet') !== 'sheet') return [];
    const rows = sheet?.['!data'] as (CellObject | undefined)[][] | undefined;
    if (!rows) throw badInput(damaged(file, name));
    const xml = aside.get(rows.at(0)?.[0]?.v);
    if (xml ? !holdsValues(xml) : rows.length === 0) return [];
    const textsOf = (cells: (CellObject | undefined)[]) => Array.from(cells, (cell) => cellText(cell, from1904));
    const eachRow: Grid['eachRow'] = xml
      ? streamed(book, xml, () => new NewlyRefused(damaged(file, name), CORRECTED.workbook))
      : (visit) => rows.forEach((cells, row) => visit(textsOf(cells), row + 1));
    const hidden = Boolean(book.Workbook?.Sheets?.[index]?.Hidden);
    return [{ name, dialect: 'excel', ragged: true, hidden, from1904, eachRow }];
  });
}
