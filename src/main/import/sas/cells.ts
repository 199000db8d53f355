// SAS's values as cells, alike from every kind of file that holds them.
import { isUtf8 } from 'node:buffer';
import { isoDate } from '../../../core/data/dates.ts';
import { codePageOf, decoderOf, type EncodingHints } from '../text.ts';

export const BLANK = 0x20;
const SAS_ORIGIN = -3653;
const DIGITS = 15;
/** The formats that show a count of seconds since 1960, some of them as a date alone. */
const DATETIME_FORMAT =
  /^(DATETIME|DATEAMPM|MDYAMPM|NLDATM|DT(DATE|MONYY|WKDATX|YEAR|YYQC)|[A-Z]{3}DFDT|(E|B|IS)8601(D[TNZX]|LX))/i;

/** A date stays a day number until the plan reads it; a datetime becomes its date. */
export function numberText(value: number | undefined, format: string): string {
  if (value === undefined || Number.isNaN(value)) return '';
  // From 1580 to 9880, in seconds.
  if (format !== '' && DATETIME_FORMAT.test(format) && value > -1.2e10 && value < 2.5e11)
    return isoDate(Math.floor(value / 86_400) + SAS_ORIGIN);
  const text = String(value);
  // Further digits are noise from arithmetic or conversion.
  return text.length <= DIGITS || Number.isInteger(value) ? text : String(Number(value.toPrecision(DIGITS)));
}

/** SAS cuts text to a variable's length in bytes, even within a letter. Undefined if anything else is wrong. */
function lessCutLetter(bytes: Buffer): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes, { stream: true });
  } catch {
    return undefined;
  }
}

/** Reads padded text in the code page that the `file` states, or else as UTF-8 wherever it is that. */
export function textReader(file: Buffer, hints: EncodingHints, onAssumed?: () => void, stated?: string) {
  const mayBeUtf8 = stated === undefined || stated === 'utf-8';
  let decode = mayBeUtf8 ? undefined : decoderOf(stated);
  let assumed = false;
  return (bytes: Buffer, at: number, length: number): string => {
    let end = at + length;
    while (end > at && (bytes[end - 1] === BLANK || bytes[end - 1] === 0)) end--;
    const own = bytes.toString('utf8', at, end);
    const isRight = !own.includes('\uFFFD') && (mayBeUtf8 || own.length === end - at);
    if (isRight || (mayBeUtf8 && isUtf8(bytes.subarray(at, end)))) return own;
    const whole = stated === 'utf-8' ? lessCutLetter(bytes.subarray(at, end)) : undefined;
    if (whole !== undefined) return whole;
    if (!decode) {
      const page = codePageOf(file, hints);
      [decode, assumed] = [decoderOf(page.encoding), page.assumed];
    }
    if (assumed) onAssumed?.();
    return decode(bytes.subarray(at, end));
  };
}
