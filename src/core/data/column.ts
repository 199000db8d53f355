import type { Codes } from '../keys/values.ts';
import { CORRECTED } from './corrected-readings.ts';
import { type DateReader, dateReader, type Remark } from './date-column.ts';
import { type DateContext, lacksYear } from './date-forms.ts';
import { type Finding, quote } from './findings.ts';
import { decimalEvidence, type DecimalMark, parseNumber } from './numbers.ts';
import { fold, isErrorCell, isMissingCell, type Table, UNCOMPUTED } from './table.ts';

/** A column that is wrong throughout needs no more examples than this. */
const MOST_ERRORS = 1000;

/** The plan keys of dates, and of the other columns in which "NA" cannot be a value. */
const DATE_KEY = /\.(date|entry)$/;
const UNLABELLED_KEY = /\.(date|entry|time|visit|value|start|stop|followUp|event\.column|arm)$/;

function errorRemark(cell: string): Remark {
  const correction = CORRECTED.workbook;
  if (cell !== UNCOMPUTED)
    return {
      level: 'warning',
      message: `Excel's error ${quote(cell)} counts as missing, here and elsewhere in the column.`,
      correction,
    };
  const message =
    'A formula has no stored value. Open the workbook in Excel and save it, so that its formulas are computed.';
  return { level: 'error', message, correction };
}

/** One column of a table. A reader that cannot use a cell records an error and gives undefined. */
export class Column {
  private readonly table: Table;
  private readonly index: number;
  private readonly findings: Finding[];
  private readonly context: DateContext;
  private errors = 0;
  private overflow?: Finding;
  private decimalMark?: DecimalMark;
  private readonly planKey: string;
  private dates?: DateReader;
  private labels?: boolean;
  private readonly told = new Set<string>();

  constructor(table: Table, index: number, findings: Finding[], context: DateContext, planKey = '') {
    this.table = table;
    this.index = index;
    this.findings = findings;
    this.context = context;
    this.planKey = planKey;
  }

  /** Where the problem quotes the row's cell, only the cell's start is kept. */
  reject(row: number, problem: string, correction?: string): undefined {
    const { file, rows, rowNumbers, columns } = this.table;
    const cell = rows[row][this.index];
    const message = problem.replace(`"${cell}"`, () => quote(cell));
    const place = { level: 'error', file, column: columns[this.index] } as const;
    if (++this.errors <= MOST_ERRORS)
      this.findings.push({ ...place, row: rowNumbers[row] || undefined, message, ...(correction && { correction }) });
    else {
      if (!this.overflow) this.findings.push((this.overflow = { ...place, message }));
      this.overflow.message = `Errors in this column beyond the ${MOST_ERRORS} listed: ${this.errors - MOST_ERRORS}.`;
    }
  }

  /** Says something of the column once, at the first row that shows it. */
  private tell(row: number, remark: Remark): void {
    if (this.told.has(remark.message)) return;
    this.told.add(remark.message);
    const { file, name, rowNumbers, columns } = this.table;
    const source = remark.level === 'error' ? { file } : { table: fold(name) };
    this.findings.push({ ...remark, ...source, row: rowNumbers[row], column: columns[this.index] });
  }

  get label(): string | undefined {
    return this.table.labels?.[this.index];
  }

  get file(): string {
    return this.table.file;
  }

  /** False where the column comes from a joined table that has no row for this subject. */
  hasRow(row: number): boolean {
    return this.table.rowNumbers[row] > 0;
  }

  placeOf(row: number): string {
    return `${this.table.file}, row ${this.table.rowNumbers[row]}`;
  }

  cell(row: number): string {
    const cell = this.table.rows[row][this.index];
    if (this.isError(cell)) this.tell(row, errorRemark(cell));
    return cell;
  }

  private isError(cell: string): boolean {
    return isErrorCell(cell) && this.table.dialect !== 'sas';
  }

  private cells(): string[] {
    return this.table.rows.map((cells) => cells[this.index]);
  }

  /** Whether this is a transport file's character column, and holds something other than numbers or dates. */
  private holdsLabels(): boolean {
    if (!this.table.characterColumns?.[this.index] || UNLABELLED_KEY.test(this.planKey)) return false;
    const others = [...new Set(this.cells())].filter((cell) => !isMissingCell(cell));
    return others.length === 0 || others.some((cell) => parseNumber(cell, '.') === undefined);
  }

  isMissing(row: number): boolean {
    const cell = this.cell(row);
    if (cell === '' || this.isError(cell)) return true;
    if (lacksYear(cell) && DATE_KEY.test(this.planKey)) {
      const message = 'A date with no year cannot be placed, so it counts as missing.';
      this.tell(row, { level: 'warning', message, correction: CORRECTED.partialDate });
      return true;
    }
    if (cell !== 'NA' && cell !== '.') return false;
    if (!(this.labels ??= this.holdsLabels())) return true;
    const message = `${quote(cell)} is read as text, since missing text is blank in a transport file.`;
    this.tell(row, { level: 'information', message, correction: CORRECTED.transport });
    return false;
  }

  text(row: number): string | undefined {
    const cell = this.cell(row);
    if (!this.isMissing(row)) return cell;
    if (cell === UNCOMPUTED) return undefined;
    return this.reject(row, `The value is missing${cell.length > 2 ? `: the cell holds ${quote(cell)}` : ''}.`);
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
        `${quote(doubt)} could be a decimal or a number of thousands. Set reading.decimal ("." or ",") in the plan.`,
      );
    return '.';
  }

  numberIfAny(row: number): number | undefined {
    return this.numberOf(this.cell(row));
  }

  /** Part of a cell, read with the column's decimal mark. */
  numberOf(text: string): number | undefined {
    return parseNumber(text, (this.decimalMark ??= this.findDecimalMark()));
  }

  number(row: number): number | undefined {
    const text = this.text(row);
    if (text === undefined) return undefined;
    const number = this.numberIfAny(row);
    if (number !== undefined) return number;
    const hint = /^[\d.,+-]+$/.test(text) ? ` with the decimal mark "${this.decimalMark}"` : '';
    return this.reject(row, `${quote(text)} is not a number${hint}.`);
  }

  time(row: number): number | undefined {
    const time = this.number(row);
    return time !== undefined && time < 0 ? this.reject(row, `The time ${time} is negative.`) : time;
  }

  date(row: number): number | undefined {
    const text = this.text(row);
    if (text === undefined) return undefined;
    const { reading, remarks } = (this.dates ??= dateReader(this.table, this.index, this.context))(text);
    for (const remark of remarks) this.tell(row, remark);
    if (typeof reading === 'number') return reading;
    const cause = reading.problem.replace(/^"[^"]*"/, '');
    if (!reading.general || !this.told.has(cause)) this.reject(row, reading.problem, remarks.at(0)?.correction);
    if (reading.general) this.told.add(cause);
    return undefined;
  }

  /** The code 1 matches the cells "1" and "1.0"; the code "" matches a missing cell. */
  matches(row: number, codes: Codes): boolean {
    const cell = this.cell(row);
    if (this.isError(cell) && cell !== UNCOMPUTED && !codes.includes(cell)) {
      const message = `The cell holds Excel's error ${quote(cell)}, so its code is not known. Mend it, or list it in the plan.`;
      this.tell(row, { level: 'error', message, correction: CORRECTED.workbook });
    }
    return codes.some((code) => {
      if (typeof code === 'number') return this.numberIfAny(row) === code;
      if (code !== '') return cell === code || fold(cell) === fold(code);
      if (this.isMissing(row)) return true;
      if (isMissingCell(cell) && !codes.includes(cell))
        this.tell(row, {
          level: 'warning',
          message: `The code "" does not match the text ${quote(cell)}. List that too, if it should.`,
        });
      return false;
    });
  }
}
