// The two ways in which SAS compresses a row. Each fills `row` exactly, or throws.
import { Damage } from './pages.ts';

/** A cursor in the packed bytes and another in the row, neither of which can leave its buffer. */
class Expansion {
  private at = 0;
  private filled = 0;
  private readonly packed: Buffer;
  private readonly row: Buffer;

  constructor(packed: Buffer, row: Buffer) {
    this.packed = packed;
    this.row = row;
  }

  private require(holds: boolean): void {
    if (!holds) throw new Damage('a compressed row is damaged');
  }

  hasMore(): boolean {
    return this.at < this.packed.length;
  }

  next(): number {
    this.require(this.hasMore());
    return this.packed[this.at++];
  }

  copy(count: number): void {
    this.require(this.at + count <= this.packed.length && this.filled + count <= this.row.length);
    for (let left = count; left > 0; left--) this.row[this.filled++] = this.packed[this.at++];
  }

  repeat(count: number, byte: number): void {
    this.require(this.filled + count <= this.row.length);
    for (let left = count; left > 0; left--) this.row[this.filled++] = byte;
  }

  copyEarlier(distance: number, count: number): void {
    this.require(distance <= this.filled && this.filled + count <= this.row.length);
    for (let left = count; left > 0; left--, this.filled++) this.row[this.filled] = this.row[this.filled - distance];
  }

  finish(): void {
    this.require(this.filled === this.row.length);
  }
}

/** "@", blank and zero have commands of their own. */
const FILLERS = [0x40, 0x20, 0];

/** COMPRESS=CHAR. A control byte is a command, then the high or only part of a count. */
export function expandRuns(packed: Buffer, row: Buffer): void {
  const own = new Expansion(packed, row);
  while (own.hasMore()) {
    const control = own.next();
    const [command, low] = [control >> 4, control & 15];
    if (command <= 1) own.copy(256 * control + own.next() + 64);
    else if (command === 2) own.copy(low + 96);
    else if (command === 3) throw new Damage('a compressed row is damaged');
    else if (command === 4) own.repeat(256 * low + own.next() + 18, own.next());
    else if (command <= 7) own.repeat(256 * low + own.next() + 17, FILLERS[command - 5]);
    else if (command <= 11) own.copy(control - 0x80 + 1);
    else if (command === 12) own.repeat(low + 3, own.next());
    else own.repeat(low + 2, FILLERS[command - 13]);
  }
  own.finish();
}

/** COMPRESS=BINARY, Ross's method. Sixteen bits say which of the next items are commands, and which plain bytes. */
export function expandRoss(packed: Buffer, row: Buffer): void {
  const own = new Expansion(packed, row);
  while (own.hasMore()) {
    const commands = 256 * own.next() + own.next();
    for (let bit = 0x8000; bit > 0 && own.hasMore(); bit >>= 1) {
      if ((commands & bit) === 0) {
        own.copy(1);
        continue;
      }
      const control = own.next();
      const [command, low] = [control >> 4, control & 15];
      if (command === 0) own.repeat(low + 3, own.next());
      else if (command === 1) own.repeat(low + 16 * own.next() + 19, own.next());
      else own.copyEarlier(low + 16 * own.next() + 3, command === 2 ? own.next() + 16 : command);
    }
  }
  own.finish();
}
