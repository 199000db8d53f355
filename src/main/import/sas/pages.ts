// The header and pages of a SAS data set. SAS publishes no specification; see Shotwell's "SAS7BDAT Database Binary Format".

/** Its message is a clause that says what is wrong with the file. */
export class Damage extends Error {}

/** Reads whole numbers as the machine that wrote the file did. Beyond a buffer's end, each throws a RangeError. */
export class Machine {
  /** Bytes in a word. */
  readonly width: 4 | 8;
  readonly littleEndian: boolean;

  constructor(header: Buffer) {
    this.width = header[32] === 0x33 ? 8 : 4;
    this.littleEndian = header[37] === 1;
  }

  short(bytes: Buffer, at: number): number {
    return this.littleEndian ? bytes.readUInt16LE(at) : bytes.readUInt16BE(at);
  }

  long(bytes: Buffer, at: number): number {
    return this.littleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
  }

  word(bytes: Buffer, at: number): number {
    if (this.width === 4) return this.long(bytes, at);
    const [first, second] = [this.long(bytes, at), this.long(bytes, at + 4)];
    return this.littleEndian ? first + second * 2 ** 32 : first * 2 ** 32 + second;
  }
}

export interface Page {
  bytes: Buffer;
  /** An amendment holds descriptions that were added later, and no rows. */
  isAmendment: boolean;
  hasDeletions: boolean;
  subheaders: number;
  /** Those that lie side by side after the subheaders' pointers. Compressed rows are subheaders instead. */
  plainRows: number;
  rowsStart: number;
}

export interface Subheader {
  bytes: Buffer;
  storage: number;
  mayBeRow: boolean;
}

export const STORAGE = { plain: 0, superseded: 1, compressed: 4, deleted: 5 };
const PAGE = { kind: 0x0f00, data: 0x0100, mixed: 0x0200, amendment: 0x0400, deletions: 0x0080, index: 0x8000 };

export function slice(bytes: Buffer, at: number, length: number): Buffer {
  if (at + length > bytes.length) throw new Damage('one of its pages is damaged');
  return bytes.subarray(at, at + length);
}

const pointerAt = ({ width }: Machine, index: number) => 4 * width + 8 + 3 * width * index;

export function pagesOf(file: Buffer, machine: Machine): Page[] {
  if (file.length < 1024) throw new Damage('it has been cut short');
  const shift = file[35] === 0x33 ? 4 : 0;
  const [start, size] = [machine.long(file, 196 + shift), machine.long(file, 200 + shift)];
  const count = machine.word(file, 204 + shift);
  if (start < 1024 || size < 1024) throw new Damage('its header is damaged');
  if (start + count * size > file.length) throw new Damage('it has been cut short');
  // Stat/Transfer, which gives this release, does not always start rows on a multiple of eight bytes.
  const release = 212 + shift + machine.width;
  const mayNotAlign = /^[89]\.0000M0/.test(file.toString('latin1', release, release + 8));
  return Array.from({ length: count }, (_, index) => slice(file, start + index * size, size)).flatMap((bytes) => {
    const [type, blocks, pointers] = [0, 2, 4].map((field) => machine.short(bytes, 4 * machine.width + field));
    if (type & PAGE.index) return [];
    const kind = type & PAGE.kind;
    const subheaders = kind === PAGE.data ? 0 : pointers;
    const end = pointerAt(machine, subheaders);
    const isPadded = end % 8 === 4 && (!mayNotAlign || [0, 0x20202020].includes(machine.long(bytes, end)));
    return {
      bytes,
      isAmendment: kind === PAGE.amendment,
      hasDeletions: (type & PAGE.deletions) !== 0,
      subheaders,
      plainRows: kind === PAGE.data || kind === PAGE.mixed ? Math.max(0, blocks - subheaders) : 0,
      rowsStart: isPadded ? end + 4 : end,
    };
  });
}

export function* subheadersOf({ bytes, subheaders }: Page, machine: Machine): Generator<Subheader> {
  const { width } = machine;
  for (let index = 0; index < subheaders; index++) {
    const at = pointerAt(machine, index);
    const [length, storage] = [machine.word(bytes, at + width), bytes.readUInt8(at + 2 * width)];
    if (length === 0 || storage === STORAGE.superseded) continue;
    yield { bytes: slice(bytes, machine.word(bytes, at), length), storage, mayBeRow: bytes[at + 2 * width + 1] === 1 };
  }
}

/** One bit a row, after the rows and the page's unused bytes. */
export function deletionsOf(page: Page, machine: Machine, rowLength: number): (row: number) => boolean {
  if (!page.hasDeletions || page.plainRows === 0) return () => false;
  const at = page.rowsStart + page.plainRows * rowLength + machine.word(page.bytes, 3 * machine.width);
  const bits = slice(page.bytes, at, Math.ceil(page.plainRows / 8));
  return (row) => (bits[row >> 3] & (0x80 >> (row & 7))) !== 0;
}
