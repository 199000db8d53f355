import { series } from '../base/words.ts';
import type { Where } from '../keys/values.ts';
import { indices } from '../numerics/arrays.ts';
import { Column } from './column.ts';
import type { DateContext } from './date-forms.ts';
import { counted, type Finding, listed, shortened } from './findings.ts';
import { fold, type Table } from './table.ts';

/** A transfer's tables, how to read them, and everything found wrong so far, so that all is seen at once. */
export interface Source {
  tables: Table[];
  context: DateContext;
  findings: Finding[];
}

/** A table as one part of the plan reads it. */
export class Sheet {
  readonly table: Table;
  private readonly source: Source;

  constructor(table: Table, source: Source) {
    this.table = table;
    this.source = source;
  }

  static named(source: Source, name: string, planKey: string, key = 'table'): Sheet | undefined {
    const table = source.tables.find((candidate) => fold(candidate.name) === fold(name));
    if (table) return new Sheet(table, source);
    // A file that could not be read has had its error.
    if (source.findings.some((finding) => finding.level === 'error' && finding.table === fold(name))) return undefined;
    const message = `No file gives the table "${name}" (plan key ${planKey}.${key}). A table is named after its file, as in ${name}.csv, or its sheet.`;
    source.findings.push({ level: 'error', message });
    return undefined;
  }

  /** Only an error names the file: the rest must not depend on how the data were saved. */
  note(level: Finding['level'], message: string): void {
    this.source.findings.push(
      level === 'error' ? { level, message, file: this.table.file } : { level, message, table: fold(this.table.name) },
    );
  }

  /** The same table, read without findings: a fault in a column is for its own reader to report, if there is one. */
  aside(context: Partial<DateContext> = {}): Sheet {
    return new Sheet(this.table, { ...this.source, context: { ...this.source.context, ...context }, findings: [] });
  }

  has(name: string): boolean {
    return this.holders(name).length > 0;
  }

  /** This table, or one joined to it, once for each column of this name. */
  private holders(name: string): [Table, number][] {
    return [this.table, ...(this.table.joined ?? [])].flatMap((table) =>
      table.columns.flatMap((column, index): [Table, number][] =>
        fold(column) === fold(name) ? [[table, index]] : [],
      ),
    );
  }

  column(name: string, planKey: string): Column | undefined {
    const matches = this.holders(name);
    if (matches.length === 1) return new Column(...matches[0], this.source.findings, this.source.context, planKey);
    const files = [...new Set(matches.map(([{ file }]) => file))];
    const fault =
      matches.length === 0
        ? 'is missing'
        : files.length > 1
          ? `is in both ${series(files)}, which subjects.join joins`
          : 'appears more than once';
    const header = [this.table, ...(this.table.joined ?? [])].flatMap((table) => table.header ?? table.columns);
    this.note(
      'error',
      `The column "${name}" (plan key ${planKey}) ${fault}. The header has: ${listed(header.map(shortened))}.`,
    );
    return undefined;
  }

  /** The rows that the plan's `recode` and `where` keep. */
  rows(where: Where, planKey: string): number[] {
    const all = indices(this.table.rows.length).filter((row) => !this.table.leftOut?.has(row));
    let kept = all;
    for (const [name, codes] of Object.entries(where ?? {})) {
      const column = this.column(name, `${planKey}.where`);
      kept = column ? kept.filter((row) => column.matches(row, codes)) : [];
    }
    if (kept.length < all.length) {
      const level = kept.length === 0 ? 'warning' : 'information';
      this.note(level, `${planKey}.where leaves out ${all.length - kept.length} of ${counted(all.length, 'row')}.`);
    }
    return kept;
  }
}
