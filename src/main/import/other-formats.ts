// Formats that are not read. Each is named, so that nobody looks for damage in a sound file.
import { badInput } from '../../core/base/errors.ts';
import { endingOf } from './names.ts';

const EXPORT = 'export it as CSV';
const R_DATA = `an R data file; ${EXPORT}`;
const SPSS = `an SPSS file; ${EXPORT}`;

/** By their first bytes, in hexadecimal. */
const SIGNATURES: [RegExp, string][] = [
  [/^0{24}c2ea8163/, 'a SAS catalogue'],
  [/^(6[6-9a-f]|7[0-3])0[12]0100/, `a Stata file; ${EXPORT}`],
  [/^580a0000/, R_DATA],
  [/^5041523115/, `a Parquet file; ${EXPORT}`],
  [/^(4152524f573100|46454131000)/, `an Arrow file; ${EXPORT}`],
  [/^(1f8b|425a683.314159|fd377a585a|377abcaf|526172211a|28b52ffd)/, 'compressed; unpack it first'],
  [/^504b0506/, 'an empty zip archive'],
  [/^090[024]0[46]00/, 'a worksheet of Excel 4 or older; save it as .xlsx'],
  [/^000100005374616e64617264/, `an Access database; ${EXPORT}`],
  [/^(89504e47|ffd8ff|49492a00|4d4d002a)/, 'an image'],
];

/** By their first characters. */
const OPENINGS: [RegExp, string][] = [
  [/^%PDF/, 'a PDF'],
  [/^(\*\*COMPRESSED\*\*|LIB CONTROL )/, 'a SAS CPORT file; write it with the XPORT engine'],
  [/^SQLite format/, 'a database'],
  [/^<stata_dta>/, `a Stata file; ${EXPORT}`],
  [/^\$FL[23]@/, SPSS],
  [/^RD[XAB][23]\n/, R_DATA],
  [/^\{\\rtf/, 'an RTF document'],
  [/^(\{\s*"|\[\s*[{[]\s*["[\d])/, 'JSON, but not CDISC Dataset-JSON'],
  [
    /^(<(!doctype|!--|\?xml|(html|head|body|meta|table|style|div|workbook)\b)|MIME-Version:)/i,
    'a web page or XML; if Excel opens it, save it there as .xlsx',
  ],
];

/** These start as any compressed file or text does. */
const ENDINGS: Record<string, string | undefined> = { '.rds': R_DATA, '.rda': R_DATA, '.rdata': R_DATA, '.por': SPSS };

export const notRead = (file: string, what: string) =>
  badInput(
    `${file} is ${what}. Tables are read from CSV, Excel workbooks, SAS data sets and transport files, and Dataset-JSON.`,
  );

export function refuseOtherFormats(bytes: Uint8Array, file: string): void {
  const start = Buffer.from(bytes.subarray(0, 400));
  // Without UTF-16's zeros and any byte-order mark.
  const text = start
    .toString('latin1')
    .replaceAll('\0', '')
    .replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/, '')
    .trimStart();
  const what =
    ENDINGS[endingOf(file)] ??
    SIGNATURES.find(([pattern]) => pattern.test(start.toString('hex')))?.[1] ??
    OPENINGS.find(([pattern]) => pattern.test(text))?.[1];
  if (what) throw notRead(file, what);
}

/** What a zip file with these parts is, unless it is a workbook. */
export function otherZipFormat(parts: string[]): string | undefined {
  const has = (start: string) => parts.some((name) => name.startsWith(start));
  if (has('word/')) return 'a Word document';
  if (has('ppt/')) return 'a PowerPoint presentation';
  if (parts.includes('[Content_Types].xml')) return undefined;
  if (parts.includes('content.xml')) return 'an OpenDocument file; save it as .xlsx';
  return has('Index/')
    ? 'a Numbers file; export it as .xlsx'
    : 'a zip archive, not an Excel workbook; give it the ending .zip';
}

/** What one of Office's older compound files is, if the names of its streams show that it is no workbook. */
export function otherCompoundFormat(content: Uint8Array): string | undefined {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  const has = (stream: string) => bytes.includes(stream, 0, 'utf16le');
  if (has('WordDocument')) return 'a Word document';
  if (has('PowerPoint Document')) return 'a PowerPoint presentation';
  return has('__substg1.0_') ? 'an Outlook message; save its attachment' : undefined;
}
