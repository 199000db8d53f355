import { parse } from 'node:path';
import type { Upload } from '../../core/api.ts';
import { tablesOf } from '../../core/data/cut.ts';
import type { Finding } from '../../core/data/findings.ts';
import { fold, type Table } from '../../core/data/table.ts';
import { DeskError } from '../../core/errors.ts';
import type { Plan } from '../../core/plan/schema.ts';
import { readCsv } from './csv.ts';
import { decodeText } from './text.ts';

export const tableNameOf = ({ file, table }: Upload) => table ?? parse(file).name;

/** Bytes to tables. A file that the plan does not use may be anything, and is not read. */
export function readTables(plan: Plan, uploads: Upload[]): { tables: Table[]; findings: Finding[] } {
  const used = tablesOf(plan).map(fold);
  const tables: Table[] = [];
  const findings: Finding[] = [];
  for (const upload of uploads) {
    const [name, { file, bytes }] = [tableNameOf(upload), upload];
    const twin = tables.find((table) => fold(table.name) === fold(name));
    if (!used.includes(fold(name))) tables.push({ name, file, columns: [], rows: [], rowNumbers: [] });
    else if (twin)
      findings.push({
        level: 'error',
        message: `${twin.file} and ${file} both give the table "${name}". Leave one out.`,
      });
    else {
      try {
        tables.push(readCsv(decodeText(bytes, file), name, file));
      } catch (error) {
        if (!(error instanceof DeskError)) throw error;
        findings.push({ level: 'error', message: error.message });
      }
    }
  }
  return { tables, findings };
}
