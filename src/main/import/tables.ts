// A transfer's files to the plan's tables.
import type { Progress } from '../../core/base/compute.ts';
import { badInput, DeskError } from '../../core/base/errors.ts';
import { type Finding, listed, quote } from '../../core/data/findings.ts';
import { fold, type Table } from '../../core/data/table.ts';
import { ADAM_COLUMNS } from '../../core/endpoints/adam.ts';
import type { Plan } from '../../core/plan/schema.ts';
import { tablesOf } from '../../core/plan/tables.ts';
import type { Upload } from '../../core/service/api.ts';
import { WITNESS_COLUMNS } from '../../core/transfer/safety-doubts.ts';
import { gridsOf, kindByName, requireWithinLimit } from './formats.ts';
import { type Grid, NewlyRefused, readGrid } from './grid.ts';
import { tableNameOf } from './names.ts';
import { isAscii } from './text.ts';

/** Every key and text of the plan. A column that is not among them cannot be wanted, and need not be held. */
function wordsOf(value: unknown): string[] {
  if (typeof value === 'string') return [fold(value)];
  return typeof value === 'object' && value !== null
    ? Object.entries(value).flatMap(([key, own]) => [fold(key), ...wordsOf(own)])
    : [];
}

/** A sheet is the table of its name. A file named after a table is that table, if it shows just one. */
function nameGrids(grids: Grid[], upload: Upload, needed: string[], givenElsewhere: string[]): [string, Grid][] {
  const own = tableNameOf(upload);
  if (grids.length === 1 && needed.includes(fold(own))) return [[own, grids[0]]];
  const named = grids.flatMap((grid): [string, Grid][] =>
    grid.name && needed.includes(fold(grid.name)) && !givenElsewhere.includes(fold(grid.name))
      ? [[grid.name, grid]]
      : [],
  );
  if (!needed.includes(fold(own)) || named.some(([name]) => fold(name) === fold(own))) return named;
  const shown = grids.filter(({ hidden }) => !hidden);
  if (shown.length === 1 && !named.some(([, grid]) => grid === shown[0])) return [[own, shown[0]], ...named];
  if (grids.length === 0) throw badInput(`${upload.file} is empty.`);
  throw badInput(
    `${upload.file} holds several tables (${listed(grids.map(({ name = '' }) => name))}). Name the one to read "${own}".`,
  );
}

function codePageWarning({ file, rows, rowNumbers, columns }: Table): Finding[] {
  const row = rows.findIndex((cells) => !cells.every(isAscii));
  if (row < 0) return [];
  const column = rows[row].findIndex((cell) => !isAscii(cell));
  const message = `The file is not Unicode, and ${quote(rows[row][column])} is how it reads in windows-1252. If that is wrong, set reading.encoding in the plan.`;
  return [{ level: 'warning', file, row: rowNumbers[row], column: columns[column], message }];
}

export interface ReadTables {
  tables: Table[];
  findings: Finding[];
}

/** A file that the plan does not use may be anything. It is opened only to look for a table that no file is named after. */
export function readTables(plan: Plan, uploads: Upload[], onProgress?: (progress: Progress) => void): ReadTables {
  const needed = tablesOf(plan).map(fold);
  const words = new Set(wordsOf([plan, ADAM_COLUMNS, WITNESS_COLUMNS]));
  const wanted = { idColumn: plan.subjects.id, columns: words };
  const { tables, findings }: ReadTables = { tables: [], findings: [] };

  function readUpload(upload: Upload, report: (fraction: number) => void): boolean {
    requireWithinLimit(upload);
    const elsewhere = uploads.filter((other) => other !== upload).map((other) => fold(tableNameOf(other)));
    const mayHoldMore =
      (kindByName(upload.file) ?? 'text') !== 'text' && needed.some((name) => !elsewhere.includes(name));
    if (!needed.includes(fold(tableNameOf(upload))) && !mayHoldMore) return false;
    let assumed = false;
    const grids = gridsOf(upload, { ...wanted, words, encoding: plan.reading.encoding }, () => (assumed = true));
    const named = nameGrids(grids, upload, needed, elsewhere);
    for (const [name, grid] of named) {
      const file = grids.length > 1 ? `${upload.file} [${grid.name}]` : upload.file;
      const twin = tables.find((table) => fold(table.name) === fold(name));
      if (twin) throw badInput(`${twin.file} and ${file} both give the table "${name}". Leave one out.`);
      const read = readGrid(grid, name, file, wanted, report);
      tables.push(read.table);
      if (grid.hidden)
        findings.push({ level: 'warning', file, message: 'The sheet is hidden. Check that it is current.' });
      findings.push(...read.findings, ...(assumed ? codePageWarning(read.table) : []));
    }
    return named.length > 0;
  }

  for (const [index, upload] of uploads.entries()) {
    const report = (fraction: number) =>
      onProgress?.({ label: `Reading ${upload.file}`, fraction: (index + fraction) / uploads.length });
    try {
      report(0);
      if (readUpload(upload, report)) continue;
      findings.push({
        level: 'information',
        table: fold(tableNameOf(upload)),
        message: 'The plan does not use this file. It is kept with the look.',
      });
    } catch (error) {
      if (!(error instanceof DeskError)) throw error;
      const corrected = error instanceof NewlyRefused && { correction: error.correction };
      findings.push({ level: 'error', message: error.message, table: fold(tableNameOf(upload)), ...corrected });
    }
  }
  return { tables, findings };
}
