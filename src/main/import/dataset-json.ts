// CDISC Dataset-JSON 1.0 and 1.1, and the NDJSON form of 1.1: its description on one line, then a row on each.
import { z } from 'zod';
import { badInput } from '../../core/base/errors.ts';
import { counted, quote } from '../../core/data/findings.ts';
import type { Grid } from './grid.ts';
import { numberText } from './sas/cells.ts';
import { decodeText } from './text.ts';

const ROWS_BETWEEN_REPORTS = 20_000;
const NUMERIC = ['integer', 'float', 'double', 'decimal'];

const named = { name: z.string().min(1), label: z.string().nullish(), displayFormat: z.string().nullish() };
const records = z.int().nonnegative();
const rows = z.custom<unknown[]>(Array.isArray).optional();

const VERSION_1_1 = z.object({ records, rows, columns: z.array(z.object({ ...named, dataType: z.string() })).min(1) });
const GROUP = z.object({
  name: z.string().optional(),
  records,
  itemData: rows,
  items: z.array(z.object({ ...named, type: z.string() })).min(1),
});
const GROUPS = z.object({ itemGroupData: z.record(z.string(), GROUP) }).optional();
const VERSION_1_0 = z.object({ clinicalData: GROUPS, referenceData: GROUPS });

type Column = z.infer<typeof VERSION_1_1>['columns'][number];

/** An object with a key that no plan or other JSON has. */
export function isDatasetJson(content: Uint8Array): boolean {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  const start = bytes.toString('latin1', 0, 400).replaceAll('\0', '');
  return (
    /^(\xef\xbb\xbf|\xff\xfe)?\s*\{\s*"/.test(start) &&
    (['utf8', 'utf16le'] as const).some((encoding) =>
      ['"datasetJSONVersion"', '"itemGroupData"'].some((key) => bytes.includes(key, 0, encoding)),
    )
  );
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Python writes these words, which JSON lacks. The parser's own message could quote an arm. */
const causeIn = (text: string) =>
  /[[,]\s*(NaN|-?Infinity)\s*[,\]]/.test(text)
    ? 'It holds NaN or Infinity, which JSON does not allow. Write a missing value as null.'
    : 'It may be damaged or cut short.';

/** A line that is not JSON is given as its text. */
function* linesOf(text: string, from: number): Generator {
  for (let at = from, end; at < text.length; at = end + 1) {
    end = text.indexOf('\n', at);
    if (end < 0) end = text.length;
    const line = text.slice(at, end);
    if (line.trim() !== '') yield parsed(line) ?? line;
  }
}

function gridOf(file: string, columns: Column[], stated: number, eachValue: () => Iterable<unknown>): Grid {
  function cellOf(value: unknown, { name, dataType, displayFormat }: Column, row: number): string {
    if (typeof value === 'string') return value;
    if (value === null) return '';
    if (typeof value === 'boolean') return String(value);
    const isRounded = Number.isInteger(value) && !Number.isSafeInteger(value) && !/float|double/.test(dataType);
    if (typeof value === 'number' && !isRounded) return numberText(value, displayFormat ?? '');
    const what = isRounded ? 'has too many digits for a JSON number; write it as text' : 'is a list or an object';
    throw badInput(`${file}, row ${row}, column ${quote(name)}: The value ${what}.`);
  }

  return {
    // The format stands in for transport files: decimals have a point, and a date that is a number counts from 1960.
    dialect: 'sas',
    characterColumns: columns.map(({ dataType }) => !NUMERIC.includes(dataType)),
    labels: columns.map(({ label }) => label?.trim()),
    eachRow(visit, onProgress) {
      visit(
        columns.map(({ name }) => name),
        0,
      );
      let row = 0;
      for (const values of eachValue()) {
        row++;
        if (!Array.isArray(values) || values.length !== columns.length)
          throw badInput(
            `${file}, row ${row}: The row is not a list of ${counted(columns.length, 'value')}, one for each column. ${causeIn(typeof values === 'string' ? values : '')}`,
          );
        visit(
          columns.map((column, index) => cellOf(values[index], column, row)),
          row,
        );
        if (row % ROWS_BETWEEN_REPORTS === 0) onProgress(Math.min(1, row / stated));
      }
      if (row !== stated)
        throw badInput(`${file} states ${counted(stated, 'row')} in "records", and holds ${row}. Ask for it again.`);
    },
  };
}

export function datasetJsonGrids(bytes: Uint8Array, file: string): Grid[] {
  const text = decodeText(bytes, file).trim();
  const lineEnd = text.indexOf('\n');
  const firstLine = lineEnd < 0 ? undefined : parsed(text.slice(0, lineEnd));
  const top = firstLine ?? parsed(text);
  if (typeof top !== 'object' || top === null)
    throw badInput(`${file} cannot be read as Dataset-JSON. ${causeIn(text)}`);

  function checked<Shape>(schema: z.ZodType<Shape>): Shape {
    const { data, error } = schema.safeParse(top);
    if (!error) return data;
    throw badInput(`${file} is not valid Dataset-JSON: ${quote(error.issues[0].path.join('.'))} is missing or wrong.`);
  }

  if ('clinicalData' in top || 'referenceData' in top) {
    if (firstLine) throw badInput(`${file} is not valid Dataset-JSON: more follows its end.`);
    const { clinicalData, referenceData } = checked(VERSION_1_0);
    return Object.values({ ...clinicalData?.itemGroupData, ...referenceData?.itemGroupData }).map((group) => {
      const columns = group.items.map((item) => ({ ...item, dataType: item.type }));
      return { ...gridOf(file, columns, group.records, () => group.itemData ?? []), name: group.name };
    });
  }
  const set = checked(VERSION_1_1);
  if (firstLine && set.rows?.length) throw badInput(`${file} is not valid Dataset-JSON: more follows its end.`);
  return [gridOf(file, set.columns, set.records, () => (firstLine ? linesOf(text, lineEnd) : (set.rows ?? [])))];
}
