// SAS transport files, versions 5 and 8 (SAS technical note TS-140). The libraries for them read only from a
// path, and a transfer's bytes must not be written to disk unencrypted.
import { badInput } from '../../../core/base/errors.ts';
import { CORRECTED } from '../../../core/data/corrected-readings.ts';
import { indices, sum } from '../../../core/numerics/arrays.ts';
import { type Grid, NewlyRefused } from '../grid.ts';
import type { EncodingHints } from '../text.ts';
import { BLANK, numberText, textReader } from './cells.ts';

const CARD = 80;
const HEADER = 'HEADER RECORD*******';
const ROWS_BETWEEN_REPORTS = 20_000;

interface Variable {
  name: string;
  label: string;
  numeric: boolean;
  length: number;
  offset: number;
  /** The stated offset, which SAS and ReadStat ignore: in version 8, SAS gives that of its own memory. */
  position: number;
  format: string;
}

/** IBM's hexadecimal floating point. A missing value is ".", "_" or a letter, and then zeros. */
function ibmNumber(bytes: Buffer, at: number, length: number): number | undefined {
  let fraction = 0;
  for (let place = length - 1; place > 0; place--) fraction = (fraction + bytes[at + place]) / 256;
  if (fraction === 0) return (bytes[at] & 0x7f) === 0 || bytes[at] === 0x40 ? 0 : undefined;
  return (bytes[at] & 0x80 ? -fraction : fraction) * 16 ** ((bytes[at] & 0x7f) - 64);
}

export function transportGrids(content: Uint8Array, file: string, hints: EncodingHints, onAssumed: () => void): Grid[] {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  const notWhole = (what: string) => `${file} is not a whole SAS transport file: ${what}.`;
  const broken = (what: string) => badInput(notWhole(what));
  const ascii = (at: number, length: number) =>
    bytes
      .toString('latin1', at, at + length)
      .replace(/\0/g, ' ')
      .trim();
  if (bytes.length % CARD !== 0) throw broken('it has been cut short, or changed in transfer');

  /** The next header of a kind, which starts on a card. */
  function find(kind: string, from: number): number {
    let at = bytes.indexOf(HEADER + kind, from, 'latin1');
    while (at >= 0 && at % CARD !== 0) at = bytes.indexOf(HEADER + kind, at + 1, 'latin1');
    return at < 0 ? bytes.length : at;
  }

  const [text, heading] = [textReader(bytes, hints, onAssumed), textReader(bytes, hints)];

  /** Version 8 puts labels of over 40 bytes after the variables, by variable number. */
  function longLabels(from: number, end: number): Map<number, string> {
    const labels = new Map<number, string>();
    const header = Math.ceil(from / CARD) * CARD;
    const fields = { LABELV8: 3, LABELV9: 5 }[ascii(header + 20, 8)];
    if (fields === undefined) return labels;
    for (let at = header + CARD; at + 2 * fields <= end;) {
      const [number, name, label, ...formats] = indices(fields).map((field) => bytes.readUInt16BE(at + 2 * field));
      const start = at + 2 * fields + name;
      at = start + label + sum(formats);
      if (at <= end && label > 0) labels.set(number, heading(bytes, start, label));
    }
    return labels;
  }

  function variablesOf(member: number, observations: number): Variable[] {
    const [size, long] = [Number(ascii(member + 74, 4)), ascii(member + 20, 8) === 'MEMBV8'];
    const [first, count] = [member + 5 * CARD, Number(ascii(member + 4 * CARD + 53, 5))];
    if (![136, 140].includes(size) || !Number.isInteger(count) || count < 1 || first + count * size > observations)
      throw broken('its list of variables is damaged');
    const labels = longLabels(first + count * size, observations);
    let width = 0;
    return indices(count).map((index) => {
      const at = first + index * size;
      const [offset, length] = [width, bytes.readUInt16BE(at + 4)];
      width += length;
      const name = (long && ascii(at + 88, 32)) || ascii(at + 8, 8);
      return {
        name,
        label: (labels.get(index + 1) ?? heading(bytes, at + 16, 40)).trim(),
        numeric: bytes.readUInt16BE(at) === 1,
        length,
        offset,
        position: bytes.readUInt32BE(at + 84),
        format: ascii(at + 56, 8).toUpperCase(),
      };
    });
  }

  /** Blanks fill the last card. Version 8 also states the count, which shows a cut at the end of a row. */
  function rowCount(observations: number, end: number, width: number): number {
    const start = observations + CARD;
    const room = Math.floor((end - start) / width);
    const isPadding = (from: number) => end - from < CARD && bytes.subarray(from, end).every((byte) => byte === BLANK);
    if (!isPadding(start + room * width)) throw broken('it has been cut short');
    let rows = room;
    while (rows > 0 && isPadding(start + (rows - 1) * width)) rows--;
    const stated = Number(/^OBSV8 +HEADER RECORD!{7} *(\d{1,15})$/.exec(ascii(observations + 20, 60))?.[1] ?? 0);
    if (stated === 0 || (stated >= rows && stated <= room)) return rows;
    const cause = stated > room ? ', so it has been cut short' : '';
    throw new NewlyRefused(notWhole(`it states ${stated} rows and holds ${rows}${cause}`), CORRECTED.transport);
  }

  function gridAt(member: number, end: number): Grid {
    const observations = find('OBS', member);
    if (observations >= end) throw broken('it ends before its data');
    const variables = variablesOf(member, observations);
    const [start, width] = [observations + CARD, sum(variables.map(({ length }) => length))];
    if (variables.some(({ numeric, length }) => length < 1 || (numeric && (length < 2 || length > 8)))) {
      throw broken('its list of variables is damaged');
    }
    const rows = rowCount(observations, end, width);
    return {
      name: ascii(member + 2 * CARD + 8, ascii(member + 20, 8) === 'MEMBV8' ? 32 : 8),
      dialect: 'sas',
      characterColumns: variables.map(({ numeric }) => !numeric),
      labels: variables.map(({ label }) => label),
      eachRow(visit, onProgress, note) {
        if (variables.some(({ offset, position }) => offset !== position))
          note?.({
            level: 'information',
            message:
              'Variables are read in their order, as SAS reads them, and not at the positions that the file states.',
            correction: CORRECTED.transport,
          });
        visit(
          variables.map(({ name }) => name),
          0,
        );
        for (let row = 0, at = start; row < rows; row++, at += width) {
          visit(
            variables.map((own) =>
              own.numeric
                ? numberText(ibmNumber(bytes, at + own.offset, own.length), own.format)
                : text(bytes, at + own.offset, own.length),
            ),
            row + 1,
          );
          if (row % ROWS_BETWEEN_REPORTS === 0) onProgress(row / rows);
        }
      },
    };
  }

  const grids = [];
  for (let member = find('MEMB', 0), next; member < bytes.length; member = next) {
    next = find('MEMB', member + CARD);
    grids.push(gridAt(member, next));
  }
  if (grids.length === 0) throw broken('it holds no data set');
  return grids;
}
