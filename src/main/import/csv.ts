import { CsvError, parse } from 'csv-parse/sync';
import type { Table } from '../../core/data/table.ts';
import { badInput } from '../../core/errors.ts';

const DELIMITERS = [',', ';', '\t'];

/** The one that splits the header into most columns. */
function delimiterOf(text: string): string {
  const header = /\S.*/.exec(text)?.[0].replace(/"[^"]*"/g, '') ?? '';
  return DELIMITERS.reduce((best, other) => (header.split(other).length > header.split(best).length ? other : best));
}

export function readCsv(text: string, name: string, file: string): Table {
  let records: string[][];
  try {
    records = parse(text, {
      delimiter: delimiterOf(text),
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw badInput(`${file}, row ${Number(error.records) + 1}: a quotation mark is out of place or never closed.`);
  }
  const [header, ...body] = records
    .map((cells, index) => ({ cells: cells.map((cell) => cell.trim()), number: index + 1 }))
    .filter(({ cells }) => cells.some(Boolean));
  if (!header) throw badInput(`${file} is empty.`);
  const ragged = body.find(({ cells }) => cells.length !== header.cells.length);
  if (ragged) {
    throw badInput(
      `${file}, row ${ragged.number}: it has ${ragged.cells.length} cells, and the header in row ${header.number} has ${header.cells.length}.`,
    );
  }
  return {
    name,
    file,
    columns: header.cells,
    rows: body.map(({ cells }) => cells),
    rowNumbers: body.map(({ number }) => number),
  };
}
