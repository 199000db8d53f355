// Writes workbooks from their sheets' XML (ECMA-376), for cells that the library does not write.
import { utils, write } from '@e965/xlsx';
import { unzipSync, zipSync } from 'fflate';

/** A workbook of one sheet, whose parts have been changed as text, each by the function under its name. */
export function editedWorkbook(rows, edits, options = {}) {
  const book = utils.book_new(utils.aoa_to_sheet(rows, { dense: true }));
  const parts = unzipSync(write(book, { type: 'buffer', ...options }));
  for (const [name, edit] of Object.entries(edits))
    parts[name] = Buffer.from(edit(Buffer.from(parts[name]).toString()));
  return zipSync(parts, { level: 1 });
}

export const SHEET = 'xl/worksheets/sheet1.xml';
