// SAS's values as cells, alike from every kind of file that holds them.
import { isUtf8 } from 'node:buffer';
import { isoDate } from '../../../core/data/dates.ts';
import { codePageOf, type EncodingHints } from '../text.ts';

export const BLANK = 0x20;
const SAS_ORIGIN = -3653;
const DATETIME_FORMAT = /^(DATETIME|DATEAMPM|[EB]8601D[TNZ]|IS8601D[TNZ])/i;

/** A date stays a day number until the plan reads it; a datetime becomes its date. */
export function numberText(value: number | undefined, format: string): string {
  if (value === undefined || Number.isNaN(value)) return '';
  // From 1580 to 9880, in seconds.
  if (format !== '' && DATETIME_FORMAT.test(format) && value > -1.2e10 && value < 2.5e11)
    return isoDate(Math.floor(value / 86_400) + SAS_ORIGIN);
  // Further digits are noise from arithmetic or conversion.
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(15)));
}

/** Reads padded text in the code page that the `file` states, or else as UTF-8 wherever it is that. */
export function textReader(file: Buffer, hints: EncodingHints, onAssumed?: () => void, stated?: string) {
  let decoder = stated === undefined ? undefined : new TextDecoder(stated);
  let assumed = false;
  return (bytes: Buffer, at: number, length: number): string => {
    let end = at + length;
    while (end > at && (bytes[end - 1] === BLANK || bytes[end - 1] === 0)) end--;
    const own = bytes.toString('utf8', at, end);
    const isRight = !own.includes('\uFFFD') && (stated === undefined || own.length === end - at);
    if (isRight || (stated === undefined && isUtf8(bytes.subarray(at, end)))) return own;
    if (!decoder) {
      const page = codePageOf(file, hints);
      [decoder, assumed] = [new TextDecoder(page.encoding), page.assumed];
    }
    if (assumed) onAssumed?.();
    return decoder.decode(bytes.subarray(at, end));
  };
}
