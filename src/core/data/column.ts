import type { Codes } from '../plan/schema.ts';
import { type DateContext, type DateReading, provenOrder, readDate } from './date-forms.ts';
import type { Finding } from './findings.ts';
import { decimalEvidence, type DecimalMark, parseNumber } from './numbers.ts';
import { fold, isMissingCell, type Table } from './table.ts';

/** A column that is wrong throughout needs no more examples than this. */
const MOST_ERRORS = 1000;

/** One column of a table. A reader that cannot use a cell records an error and gives undefined. */
export class Column {
  private readonly table: Table;
  private readonly index: number;
  private readonly findings: Finding[];
  private readonly context: DateContext;
  private errors = 0;
  private overflow?: Finding;
  private decimalMark?: DecimalMark;
  private dateContext?: DateContext;
  private readonly dates = new Map<string, DateReading>();
  private readonly told = new Set<string>();

  constructor(table: Table, index: number, findings: Finding[], context: DateContext) {
    this.table = table;
    this.index = index;
    this.findings = findings;
    this.context = context;
  }

  reject(row: number, message: string): undefined {
    const { file, rowNumbers, columns } = this.table;
    const place = { level: 'error', file, column: columns[this.index] } as const;
    if (++this.errors <= MOST_ERRORS) this.findings.push({ ...place, row: rowNumbers[row], message });
    else {
      if (!this.overflow) this.findings.push((this.overflow = { ...place, message }));
      this.overflow.message = `Errors in this column beyond the ${MOST_ERRORS} listed: ${this.errors - MOST_ERRORS}.`;
    }
  }

  cell(row: number): string {
    return this.table.rows[row][this.index];
  }

  private cells(): string[] {
    return this.table.rows.map((cells) => cells[this.index]);
  }

  isMissing(row: number): boolean {
    return isMissingCell(this.cell(row));
  }

  text(row: number): string | undefined {
    return this.isMissing(row) ? this.reject(row, 'The value is missing.') : this.cell(row);
  }

  /** From the plan, the column, the rest of the table, or the convention of comma-separated text, in that order. */
  private findDecimalMark(): DecimalMark {
    const { dialect, rows } = this.table;
    if (dialect === 'sas') return '.';
    const cells = this.cells();
    const { marks, doubtful } = decimalEvidence(cells);
    // A workbook's own numbers arrive with points, whatever it shows.
    if (dialect === 'excel' && doubtful.length === 0 && !marks.has(',')) return '.';
    if (this.context.decimal) return this.context.decimal;
    if (marks.size > 0 || doubtful.length === 0) return marks.has(',') && !marks.has('.') ? ',' : '.';
    const around = decimalEvidence(rows.flat()).marks;
    if (around.size === 1) return [...around][0];
    const doubt = doubtful.find((cell) => dialect !== undefined || cell.includes(','));
    if (doubt)
      this.reject(
        cells.indexOf(doubt),
        `"${doubt}" could be a decimal or a number of thousands. Set reading.decimal ("." or ",") in the plan.`,
      );
    return '.';
  }

  numberIfAny(row: number): number | undefined {
    return parseNumber(this.cell(row), (this.decimalMark ??= this.findDecimalMark()));
  }

  number(row: number): number | undefined {
    const text = this.text(row);
    if (text === undefined) return undefined;
    const number = this.numberIfAny(row);
    if (number !== undefined) return number;
    const hint = /^[\d.,+-]+$/.test(text) ? ` with the decimal mark "${this.decimalMark}"` : '';
    return this.reject(row, `"${text}" is not a number${hint}.`);
  }

  time(row: number): number | undefined {
    const time = this.number(row);
    return time !== undefined && time < 0 ? this.reject(row, `The time ${time} is negative.`) : time;
  }

  date(row: number): number | undefined {
    const text = this.text(row);
    if (text === undefined) return undefined;
    const { context, dates } = this;
    this.dateContext ??= {
      ...context,
      dateOrder: context.dateOrder ?? provenOrder(new Set(this.cells())),
      dayNumbers: this.table.dialect === 'sas' ? 'sas' : context.dayNumbers,
    };
    const reading = dates.get(text) ?? readDate(text, this.dateContext);
    dates.set(text, reading);
    if (typeof reading === 'number') return reading;
    const cause = reading.problem.replace(text, '');
    if (!reading.general || !this.told.has(cause)) this.reject(row, reading.problem);
    if (reading.general) this.told.add(cause);
    return undefined;
  }

  /** The code 1 matches the cells "1" and "1.0"; the code "" matches a missing cell. */
  matches(row: number, codes: Codes): boolean {
    return codes.some((code) => {
      if (typeof code === 'number') return this.numberIfAny(row) === code;
      return code === '' ? this.isMissing(row) : this.cell(row) === code || fold(this.cell(row)) === fold(code);
    });
  }
}
