// An endpoint's rows beside the dates in its table.
import { Column } from '../data/column.ts';
import { CORRECTED } from '../data/corrected-readings.ts';
import { isoDate } from '../data/dates.ts';
import { counted, type Finding, listed, quote } from '../data/findings.ts';
import { Sheet, type Source } from '../data/sheet.ts';
import { type DatedTime, dayIn, type Unit } from '../data/time-scale.ts';
import type { EndpointSource } from './source.ts';

export interface Row extends DatedTime {
  row: number;
  subject: number;
  isEvent: boolean;
}

export class Aside {
  readonly source: EndpointSource;
  private readonly findings: Finding[];
  private readonly sheet: Sheet;

  constructor(source: EndpointSource, { context, findings }: Source) {
    this.source = source;
    this.findings = findings;
    // A date that had to be completed proves nothing, but its century is not in doubt.
    const twoDigitYearsFrom = context.twoDigitYearsFrom ?? Number(isoDate(context.cutoff).slice(0, 4)) - 50;
    this.sheet = source.sheet.aside({ partialDates: undefined, twoDigitYearsFrom });
  }

  column(name: string): Column | undefined {
    return this.sheet.column(name, '');
  }

  /** The unit that every row's cell gives, where it gives one. */
  unitIn(name: string, read: (cell: string) => Unit | undefined): Unit | undefined {
    const column = this.column(name);
    const cells = new Set(column && this.source.rows.map(({ row }) => column.cell(row)));
    const units = new Set([...cells].flatMap((cell) => read(cell) ?? []));
    return units.size === 1 ? [...units][0] : undefined;
  }

  /** A warning names subjects and not rows, since it must not depend on how the data were saved. */
  subjectsOf(rows: { subject: number }[]): string {
    const subjects = [...new Set(rows.map(({ subject }) => subject))].sort((a, b) => a - b);
    const ids = subjects.map((subject) => quote(this.source.roster.subjects[subject].id));
    return `${counted(ids.length, 'subject')} (${listed(ids)})`;
  }

  warn(message: string): void {
    this.source.sheet.note('warning', `${this.source.id}: ${message}`);
  }

  block(message: string, column: string, row?: number): void {
    const { file, rowNumbers } = this.sheet.table;
    this.findings.push({
      level: 'error',
      file,
      column,
      ...(row !== undefined && { row: rowNumbers[row] }),
      message: `${this.source.id}: ${message}`,
      correction: CORRECTED.times,
    });
  }
}

/** The rows with a time, each with the day that `dayOf` gives it. */
export function datedRows(
  aside: Aside,
  timeName: string,
  dayOf: (row: number, time: number, start: number) => number | undefined,
  isEvent: (row: number) => boolean = () => true,
): Row[] {
  const times = aside.column(timeName);
  // A study day runs from the study's first day, whatever STARTDT says.
  const starts = /dy$/i.test(timeName) ? undefined : aside.column('STARTDT');
  const dated: Row[] = [];
  for (const { row, subject } of aside.source.rows) {
    const { entry } = aside.source.roster.subjects[subject];
    const time = times?.numberIfAny(row);
    const start = dayIn(starts, row) ?? entry;
    const day = time === undefined || time < 0 ? undefined : dayOf(row, time, start);
    if (time !== undefined && day !== undefined)
      dated.push({ row, subject, time, day, entry, start, isEvent: isEvent(row) });
  }
  return dated;
}
