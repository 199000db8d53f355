// Which table a file gives, by its name alone.
import { parse } from 'node:path';
import { fitsPattern } from '../../core/data/file-names.ts';
import { fold } from '../../core/data/table.ts';
import type { Plan } from '../../core/plan/schema.ts';
import { mappingOf, tablesOf } from '../../core/plan/tables.ts';
import type { Upload } from '../../core/service/api.ts';

export type Named = Pick<Upload, 'file' | 'table'>;

export const memberName = (archive: string, path: string) => `${archive} [${path}]`;

const OPENING = /\.zip \[/i;

export const isMember = (file: string) => file.endsWith(']') && OPENING.test(file);

/** Of a member of a zip archive, its own name. */
const partsOf = (file: string) => parse(isMember(file) ? file.slice(file.search(OPENING) + '.zip ['.length, -1) : file);

export const endingOf = (file: string) => partsOf(file).ext.toLowerCase();

export const tableNameOf = ({ file, table }: Named) => table ?? partsOf(file).name;

/** A look stores each file with a table, which is the file's own name where the user gave none. */
export const isAssigned = ({ file, table }: Named) => table !== undefined && table !== partsOf(file).name;

/** The plan's tables, in its spelling. A workbook may give more, by the names of its sheets. */
export function tablesGivenBy(plan: Plan, upload: Named): string[] {
  const { name, base } = partsOf(upload.file);
  return tablesOf(plan).filter((table) => {
    const pattern = mappingOf(plan, table).file;
    if (isAssigned(upload) || pattern === undefined) return fold(table) === fold(tableNameOf(upload));
    return fitsPattern(pattern, base) || fitsPattern(pattern, name) || fold(table) === fold(upload.table ?? '');
  });
}
