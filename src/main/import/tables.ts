// A transfer's files to the plan's tables.
import type { Progress } from '../../core/base/compute.ts';
import { badInput, DeskError } from '../../core/base/errors.ts';
import { type Finding, listed, quote } from '../../core/data/findings.ts';
import { fold, LIMITS, type Table } from '../../core/data/table.ts';
import { ADAM_COLUMNS } from '../../core/endpoints/adam.ts';
import type { Plan } from '../../core/plan/schema.ts';
import { idColumnOf, mappingOf, tablesOf } from '../../core/plan/tables.ts';
import type { Upload } from '../../core/service/api.ts';
import type { Transfer } from '../../core/transfer/dummy-arms.ts';
import { WITNESS_COLUMNS } from '../../core/transfer/safety-doubts.ts';
import { gridsOf, kindByName, mayHoldSeveral, requireWithinLimit } from './formats.ts';
import { type Grid, NewlyRefused, readGrid } from './grid.ts';
import { isAssigned, isMember, tableNameOf, tablesGivenBy } from './names.ts';
import { isAscii } from './text.ts';
import { isArchive, membersOf, NESTED } from './zip.ts';

/** Every key and text of the plan. A column that is not among them cannot be wanted, and need not be held. */
function wordsOf(value: unknown): string[] {
  if (typeof value === 'string') return [fold(value)];
  return typeof value === 'object' && value !== null
    ? Object.entries(value).flatMap(([key, own]) => [fold(key), ...wordsOf(own)])
    : [];
}

/** A sheet is the table of its name, if that is `sought`. A file is its `own` tables, if it shows just one. */
function nameGrids(grids: Grid[], upload: Upload, own: string[], sought: string[]): [string, Grid][] {
  const spelt = (name: string) => (fold(name) === fold(tableNameOf(upload)) ? tableNameOf(upload) : name);
  if (grids.length === 1 && own.length > 0) return own.map((name) => [spelt(name), grids[0]]);
  const named = grids.flatMap((grid): [string, Grid][] =>
    grid.name && sought.includes(fold(grid.name)) ? [[grid.name, grid]] : [],
  );
  const lacking = own.filter((table) => !named.some(([name]) => fold(name) === fold(table))).map(spelt);
  if (lacking.length === 0) return named;
  const shown = grids.filter(({ hidden }) => !hidden);
  if (shown.length === 1 && !named.some(([, grid]) => grid === shown[0]))
    return [...lacking.map((name): [string, Grid] => [name, shown[0]]), ...named];
  if (grids.length === 0) throw badInput(`${upload.file} is empty.`);
  throw badInput(
    `${upload.file} holds several tables (${listed(grids.map(({ name = '' }) => name))}). Name the one to read "${lacking[0]}".`,
  );
}

const warning = (file: string, message: string): Finding => ({ level: 'warning', file, message });

function codePageWarning({ file, rows, rowNumbers, columns }: Table): Finding[] {
  const row = rows.findIndex((cells) => !cells.every(isAscii));
  if (row < 0) return [];
  const column = rows[row].findIndex((cell) => !isAscii(cell));
  const message = `The file is not Unicode, and ${quote(rows[row][column])} is how it reads in windows-1252. If that is wrong, set reading.encoding in the plan.`;
  return [{ level: 'warning', file, row: rowNumbers[row], column: columns[column], message }];
}

/** For a table with a pattern: the file assigned to it, or else those that match, or else one given under its own name. */
function tablesByFile(plan: Plan, uploads: Upload[]): Map<Upload, string[]> {
  const claims = uploads.map((upload) => {
    const matched = tablesGivenBy(plan, { file: upload.file });
    return tablesGivenBy(plan, upload).map((table) => ({
      table,
      rank: mappingOf(plan, table).file === undefined || isAssigned(upload) ? 0 : matched.includes(table) ? 1 : 2,
    }));
  });
  const all = claims.flat();
  const isBest = ({ table, rank }: (typeof all)[number]) => !all.some((own) => own.table === table && own.rank < rank);
  return new Map(uploads.map((upload, index) => [upload, claims[index].filter(isBest).map(({ table }) => table)]));
}

function patternErrors(plan: Plan, given: Map<Upload, string[]>): Finding[] {
  return tablesOf(plan).flatMap((table): Finding[] => {
    const pattern = mappingOf(plan, table).file;
    const files = [...given].filter(([, tables]) => tables.includes(table)).map(([upload]) => upload);
    if (pattern === undefined || files.length === 1 || files.some(isAssigned)) return [];
    const key = `tables.${table}.file, which is ${quote(pattern)}`;
    const message =
      files.length === 0
        ? `No file's name matches ${key}. Add the file, or say which one is the table "${table}".`
        : `${files.map(({ file }) => file).join(' and ')} each match ${key}. Give only one, or narrow the pattern.`;
    return [{ level: 'error', table: fold(table), message, ...(files.length === 0 && { absent: true }) }];
  });
}

function refusal(error: unknown, table: string): Finding {
  if (!(error instanceof DeskError)) throw error;
  const corrected = error instanceof NewlyRefused && { correction: error.correction };
  return { level: 'error', message: error.message, table: fold(table), ...corrected };
}

type OnProgress = (progress: Progress) => void;

/** A file that the plan does not use may be anything. It is opened only to look for a table that no file is named after. */
function readFiles(plan: Plan, uploads: Upload[], onProgress?: OnProgress): Transfer {
  const given = tablesByFile(plan, uploads);
  const words = new Set(wordsOf([plan, ADAM_COLUMNS, WITNESS_COLUMNS]));
  const { tables, findings }: Transfer = { tables: [], findings: patternErrors(plan, given) };
  const unsettled = findings.map(({ table }) => table);

  function readUpload(upload: Upload, own: string[], report: (fraction: number) => void): boolean {
    const elsewhere = [...given].flatMap(([other, names]) => (other === upload ? [] : names));
    const sought = tablesOf(plan)
      .filter((name) => !elsewhere.includes(name) && (own.includes(name) || mappingOf(plan, name).file === undefined))
      .map(fold);
    if (!isMember(upload.file)) requireWithinLimit(upload);
    if (own.length === 0 && !(mayHoldSeveral(upload.file) && sought.length > 0)) return false;
    let assumed = false;
    const hints = { idColumn: idColumnOf(plan, own.at(0) ?? ''), words, encoding: plan.reading.encoding };
    const grids = gridsOf(upload, hints, () => (assumed = true));
    const named = nameGrids(grids, upload, own, sought);
    for (const [name, grid] of named) {
      const file = grids.length > 1 ? `${upload.file} [${grid.name}]` : upload.file;
      const twin = tables.find((table) => fold(table.name) === fold(name));
      if (twin) throw badInput(`${twin.file} and ${file} both give the table "${name}". Leave one out.`);
      const read = readGrid(grid, name, file, { idColumn: idColumnOf(plan, name), columns: words }, report);
      tables.push(read.table);
      if (grid.hidden) findings.push(warning(file, 'The sheet is hidden. Check that it is current.'));
      findings.push(...read.findings, ...(assumed ? codePageWarning(read.table) : []));
    }
    return named.length > 0;
  }

  for (const [index, [upload, own]] of [...given].entries()) {
    const report = (fraction: number) =>
      onProgress?.({ label: `Reading ${upload.file}`, fraction: (index + fraction) / uploads.length });
    const settled = own.filter((name) => !unsettled.includes(fold(name)));
    if (settled.length === 0 && own.length > 0) continue;
    try {
      report(0);
      if (readUpload(upload, settled, report)) continue;
      if (upload.table !== undefined && !isAssigned(upload) && tablesGivenBy(plan, upload).length > 0)
        findings.push(warning(upload.file, 'Another file is read in its place. Leave that one out to use this one.'));
      findings.push({
        level: 'information',
        table: fold(tableNameOf(upload)),
        message: 'The plan does not use this file. It is kept with the look.',
      });
    } catch (error) {
      findings.push(refusal(error, own.at(0) ?? tableNameOf(upload)));
    }
  }
  return { tables, findings };
}

/** An archive is opened only for a table that the other files lack, since it may be just a copy to keep. */
export function readTables(plan: Plan, uploads: Upload[], onProgress?: OnProgress): Transfer {
  const loose = uploads.filter((upload) => !isArchive(upload));
  if (loose.length === uploads.length) return readFiles(plan, uploads, onProgress);
  const alone = readFiles(plan, loose, onProgress);
  const archives = uploads.filter(isArchive);
  if (alone.tables.length === tablesOf(plan).length) {
    const message = 'The archive is not opened, since the other files give every table. It is kept with the look.';
    return { ...alone, findings: [...alone.findings, ...archives.map(({ file }) => warning(file, message))] };
  }
  const room = { bytes: LIMITS.fileBytes };
  const notes: Finding[] = [];
  const members = archives.flatMap((archive) => {
    try {
      return membersOf(archive, room);
    } catch (error) {
      notes.push(refusal(error, tableNameOf(archive)));
      return [];
    }
  });
  notes.push(...members.filter(isArchive).map(({ file }) => warning(file, NESTED)));
  // A listing or program often has its data set's name.
  const isData = (member: Upload) => member.table !== undefined || kindByName(member.file) !== undefined;
  const namesOfData = new Set([...loose, ...members.filter(isData)].flatMap((file) => tablesGivenBy(plan, file)));
  const isWanted = (member: Upload) =>
    isData(member) || (!isArchive(member) && tablesGivenBy(plan, member).some((name) => !namesOfData.has(name)));
  const { tables, findings } = readFiles(plan, [...loose, ...members.filter(isWanted)], onProgress);
  return { tables, findings: [...notes, ...findings] };
}
