import type { Codes, Where } from '../plan/schema.ts';
import { indices } from '../numerics/arrays.ts';
import { parseDate } from './dates.ts';
import { counted, type Finding, listed } from './findings.ts';
import { fold, type Table } from './table.ts';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const MISSING = new Set(['', 'NA', '.']);

/** The code 1 matches the cells "1" and "1.0"; the code "" matches a missing cell. */
export function matchesCode(cell: string, codes: Codes): boolean {
  return codes.some((code) => {
    if (typeof code === 'number') return NUMBER.test(cell) && Number(cell) === code;
    return code === '' ? MISSING.has(cell) : fold(cell) === fold(code);
  });
}

/** One column of a sheet. A reader that cannot use a cell records an error and gives undefined. */
export class Column {
  private readonly table: Table;
  private readonly index: number;
  private readonly findings: Finding[];

  constructor(table: Table, index: number, findings: Finding[]) {
    this.table = table;
    this.index = index;
    this.findings = findings;
  }

  reject(row: number, message: string): undefined {
    const { file, rowNumbers, columns } = this.table;
    this.findings.push({ level: 'error', message, file, row: rowNumbers[row], column: columns[this.index] });
  }

  cell(row: number): string {
    return this.table.rows[row][this.index];
  }

  isMissing(row: number): boolean {
    return MISSING.has(this.cell(row));
  }

  text(row: number): string | undefined {
    return this.isMissing(row) ? this.reject(row, 'The value is missing.') : this.cell(row);
  }

  numberIfAny(row: number): number | undefined {
    const text = this.cell(row);
    return NUMBER.test(text) && Number.isFinite(Number(text)) ? Number(text) : undefined;
  }

  number(row: number): number | undefined {
    const text = this.text(row);
    if (text === undefined) return undefined;
    return (
      this.numberIfAny(row) ??
      this.reject(row, `"${text}" is not a number. Write it with a decimal point and nothing else, as in 1234.5.`)
    );
  }

  time(row: number): number | undefined {
    const time = this.number(row);
    return time !== undefined && time < 0 ? this.reject(row, `The time ${time} is negative.`) : time;
  }

  date(row: number): number | undefined {
    const text = this.text(row);
    if (text === undefined) return undefined;
    return parseDate(text) ?? this.reject(row, `"${text}" is not a date written YYYY-MM-DD.`);
  }
}

/** A table as one part of the plan reads it. Whatever is wrong goes into the findings, so that all is seen at once. */
export class Sheet {
  readonly table: Table;
  private readonly findings: Finding[];

  constructor(table: Table, findings: Finding[]) {
    this.table = table;
    this.findings = findings;
  }

  static named(tables: Table[], name: string, planKey: string, findings: Finding[]): Sheet | undefined {
    const table = tables.find((candidate) => fold(candidate.name) === fold(name));
    if (table) return new Sheet(table, findings);
    const message = `No file gives the table "${name}" (plan key ${planKey}.table). A table is named after its file, as in ${name}.csv.`;
    findings.push({ level: 'error', message });
    return undefined;
  }

  note(level: Finding['level'], message: string): void {
    this.findings.push({ level, message, file: this.table.file });
  }

  column(name: string, planKey: string): Column | undefined {
    const { columns } = this.table;
    const matches = indices(columns.length).filter((index) => fold(columns[index]) === fold(name));
    if (matches.length === 1) return new Column(this.table, matches[0], this.findings);
    const fault = matches.length === 0 ? 'is missing' : 'appears more than once';
    this.note('error', `The column "${name}" (plan key ${planKey}) ${fault}. The header has: ${listed(columns)}.`);
    return undefined;
  }

  /** The rows that the plan's `where` keeps. */
  rows(where: Where, planKey: string): number[] {
    const all = indices(this.table.rows.length);
    let kept = all;
    for (const [name, codes] of Object.entries(where ?? {})) {
      const column = this.column(name, `${planKey}.where`);
      kept = column ? kept.filter((row) => matchesCode(column.cell(row), codes)) : [];
    }
    if (kept.length < all.length) {
      const level = kept.length === 0 ? 'warning' : 'information';
      this.note(level, `${planKey}.where leaves out ${all.length - kept.length} of ${counted(all.length, 'row')}.`);
    }
    return kept;
  }
}
