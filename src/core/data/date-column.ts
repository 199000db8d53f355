// The dates of one column, whose cells and file together settle how each is read.
import { CORRECTED } from './corrected-readings.ts';
import { type DateContext, type DateReading, isYear, lacksMonth, provenOrder, readDate } from './date-forms.ts';
import { type Finding, quote } from './findings.ts';
import { isDateCell, type Mixture, mixtureOf, swapDayAndMonth } from './half-converted.ts';
import type { Table } from './table.ts';

export type Remark = Pick<Finding, 'level' | 'message' | 'correction'>;

/** A reading, and what the check should say of it. */
export type DateReader = (cell: string) => { reading: DateReading; remarks: Remark[] };

function mixtureRemark({ verdict, example }: Mixture): Remark {
  const mix = `The column mixes date cells with text such as ${quote(example)}`;
  const cause = 'Excel does this, and swaps day and month, when it opens dates written in the other order';
  if (verdict === 'mixed') return { level: 'warning', message: `${mix}. ${cause}. Check the date cells.` };
  const start = `${mix}, and no date cell has a day above 12. ${cause}.`;
  return verdict === 'swapped'
    ? {
        level: 'warning',
        message: `${start} They have been swapped back. Check them against the original export.`,
        correction: CORRECTED.workbook,
      }
    : {
        level: 'error',
        message: `${start} The date cells are too few to tell. Use the original export, or write every date year first.`,
        correction: CORRECTED.workbook,
      };
}

export function dateReader(table: Table, index: number, plan: DateContext): DateReader {
  const cells = [...new Set(table.rows.map((row) => row[index]))];
  const sasText = table.characterColumns?.[index] ?? false;
  const sasNumbers = table.dialect === 'sas' && !sasText;
  const context: DateContext = {
    ...plan,
    dateOrder: plan.dateOrder ?? provenOrder(cells),
    dayNumbers: sasNumbers ? 'sas' : plan.dayNumbers,
    from1904: table.from1904,
    digitsAre: sasNumbers ? 'days' : sasText ? 'text' : undefined,
  };
  const dayOf = (cell: string) => [readDate(cell, context)].find((own) => typeof own === 'number');
  const mixture = table.dialect === 'excel' && plan.dateOrder !== 'ymd' ? mixtureOf(cells, dayOf) : undefined;

  function remarkOn(cell: string, reading: DateReading): Remark | undefined {
    const remark = (message: string, correction: string): Remark => ({ level: 'information', message, correction });
    const differsWith = (other: Partial<DateContext>) => {
      const day = readDate(cell, { ...context, ...other });
      return typeof day === 'number' && day !== reading;
    };
    if (mixture && isDateCell(cell)) return mixtureRemark(mixture);
    if (lacksMonth(cell))
      return remark('A date with a day and no month is read as its year alone.', CORRECTED.partialDate);
    if (sasText && differsWith({ dayNumbers: 'sas', digitsAre: 'days' }))
      return remark('Digits in a character column are not taken for SAS day numbers.', CORRECTED.transport);
    if (isYear(cell) && context.dayNumbers && differsWith({ digitsAre: 'days', from1904: false }))
      return remark('Four digits that start with 19 or 20 are a year, not a day number.', CORRECTED.partialDate);
    return context.from1904 && differsWith({ from1904: false })
      ? remark('The workbook counts days from 1904, and so do its day numbers.', CORRECTED.workbook)
      : undefined;
  }

  function doubtOn(cell: string, reading: DateReading): Remark | undefined {
    if (!context.partialDates || typeof reading !== 'number') return undefined;
    const isCounted = (partialDates: 'first' | 'last') =>
      Number(readDate(cell, { ...context, partialDates })) <= context.cutoff;
    if (isCounted('first') === isCounted('last')) return undefined;
    const side = reading > context.cutoff ? 'after it, so it does not count' : 'by then, so it counts';
    return {
      level: 'warning',
      message: `${quote(cell)} could lie on either side of the cut-off. reading.partialDates puts it ${side}.`,
    };
  }

  const known = new Map<string, ReturnType<DateReader>>();
  return (cell) => {
    let found = known.get(cell);
    if (!found) {
      const reading = readDate(cell, context);
      const swapped = mixture?.verdict === 'swapped' && typeof reading === 'number' && isDateCell(cell);
      const remarks = [remarkOn(cell, reading), doubtOn(cell, reading)].filter((remark) => remark !== undefined);
      found = {
        reading: swapped ? swapDayAndMonth(reading) : reading,
        remarks,
      };
      known.set(cell, found);
    }
    return found;
  };
}
