// A workbook's cells as text.
import { type CellObject, SSF, type WorkBook } from '@e965/xlsx';
import { isErrorCell, UNCOMPUTED } from '../../core/data/table.ts';
import { BrokenSheet, type RawCell } from './sheet-xml.ts';
import { hasRunsAfterText, richText, xmlText } from './xml-text.ts';

const formats = SSF as {
  is_date(format: string): boolean;
  parse_date_code(serial: number, options: { date1904?: boolean }): { y: number; m: number; d: number } | null;
};

/** The codes of the binary formats ([MS-XLS] 2.5.10). */
const ERRORS: Record<number, string | undefined> = {
  0x00: '#NULL!',
  0x07: '#DIV/0!',
  0x17: '#REF!',
  0x1d: '#NAME?',
  0x24: '#NUM!',
  0x2a: '#N/A',
};
const OTHER_ERROR = '#VALUE!';

/** A further zero tells the number 1.234 from that text, which could mean thousands. */
function plainNumber(value: number): string {
  const text = String(value);
  return text[text.length - 4] === '.' ? text.replace(/^-?[1-9]\d{0,2}\.\d{3}$/, '$&0') : text;
}

const twoDigits = (value: number) => String(value).padStart(2, '0');

function numberWriter(format: unknown, date1904?: boolean): (value: number) => string {
  if (typeof format !== 'string' || format === 'General') return plainNumber;
  // An id shown as 007 is 007.
  if (/^00+$/.test(format))
    return (value) =>
      Number.isInteger(value) && value >= 0 ? String(value).padStart(format.length, '0') : plainNumber(value);
  if (!formats.is_date(format)) return plainNumber;
  return (value) => {
    const date = formats.parse_date_code(value, { date1904 });
    return date ? `${date.y}-${twoDigits(date.m)}-${twoDigits(date.d)}` : plainNumber(value);
  };
}

/** For a cell that the library has read. */
export function cellText(cell: CellObject | undefined, date1904?: boolean): string {
  if (cell?.t === 'e') return ERRORS[Number(cell.v)] ?? OTHER_ERROR;
  if (cell?.v === undefined) return '';
  if (typeof cell.v === 'number') return numberWriter(cell.z, date1904)(cell.v);
  return typeof cell.v === 'boolean' ? String(cell.v).toUpperCase() : String(cell.v);
}

interface SharedParts {
  Strings?: ({ t?: string; r?: string } | undefined)[];
  Styles?: { CellXf?: { numFmtId?: number }[] };
  SSF?: Record<number, string>;
}

/** For cells from a sheet's XML. With `zeroIsPlaceholder`, a formula's 0 is not its value. */
export function rawCellReader(
  book: WorkBook,
  zeroIsPlaceholder: boolean,
  onRunsAfterText: () => void,
): (cell: RawCell) => string {
  const { Strings: strings = [], Styles, SSF: known } = book as SharedParts;
  const date1904 = book.Workbook?.WBProps?.date1904;
  const writers = Styles?.CellXf?.map(({ numFmtId = 0 }) => numberWriter(known?.[numFmtId], date1904)) ?? [];

  function joined(runs: string): string {
    if (hasRunsAfterText(runs)) onRunsAfterText();
    return richText(runs);
  }

  function shared(index: number): string {
    const string = strings[index];
    if (!string) throw new BrokenSheet();
    return string.r?.includes('r>') && hasRunsAfterText(string.r) ? joined(string.r) : (string.t ?? '');
  }

  return ({ type, style, formula, value, runs }) => {
    if (runs !== undefined) return joined(runs);
    // Only a formula that gives text can have an empty value.
    if (!value) return formula && (value === undefined || (type !== 'str' && type !== 'inlineStr')) ? UNCOMPUTED : '';
    switch (type) {
      case 'n':
        if (formula && zeroIsPlaceholder && value === '0') return UNCOMPUTED;
        return Number.isFinite(Number(value)) && value.trim() ? (writers[style] ?? plainNumber)(Number(value)) : value;
      case 's':
        return shared(Number(value));
      case 'b':
        return /^(1|true)$/i.test(value) ? 'TRUE' : 'FALSE';
      case 'e':
        return isErrorCell(value) ? value : OTHER_ERROR;
      case 'd':
        return value.replace(/^(\d{4}-\d\d-\d\d)T.*/, '$1');
      default:
        return xmlText(value);
    }
  };
}
