// What a SAS data set's subheaders say of its rows and variables.
import { Damage, type Machine, type Page, slice, STORAGE, type Subheader, subheadersOf } from './pages.ts';

export interface Variable {
  name: Buffer;
  label: Buffer;
  format: string;
  numeric: boolean;
  offset: number;
  length: number;
}

export interface Description {
  variables: Variable[];
  rowLength: number;
  /** The deleted ones included. */
  rows: number;
  deletedRows: number;
  isRoss: boolean;
  isRow: (subheader: Subheader, page: Page) => boolean;
}

const SIGNATURES = {
  rows: 0xf7f7f7f7,
  columns: 0xf6f6f6f6,
  text: 0xfffffffd,
  names: 0xffffffff,
  places: 0xfffffffc,
  format: 0xfffffbfe,
  counts: 0xfffffc00,
  list: 0xfffffffe,
};
type Kind = keyof typeof SIGNATURES;
const KINDS = new Map(Object.entries(SIGNATURES).map(([kind, signature]) => [signature, kind as Kind]));

/** SAS allows 32,767 bytes a variable. This bounds what a small file can expand to in one row. */
const LONGEST_ROW = 2 ** 24;

function kindOf(bytes: Buffer, machine: Machine): Kind | undefined {
  if (bytes.length < machine.width) return undefined;
  const first = machine.long(bytes, 0);
  const isHighHalf = machine.width === 8 && !machine.littleEndian && (first === 0 || first === 0xffffffff);
  return KINDS.get(isHighHalf ? machine.long(bytes, 4) : first);
}

export function descriptionOf(pages: Page[], machine: Machine): Description {
  const { width } = machine;
  const found = new Map([...KINDS.values()].map((kind): [Kind, Buffer[]] => [kind, []]));
  const all = (kind: Kind) => found.get(kind) ?? [];
  const stated = (kind: Kind, word: number) => (all(kind).length > 0 ? machine.word(all(kind)[0], word * width) : NaN);
  const describing = new Set<number>();
  // A row that would not compress is stored as it is, and may start with the bytes of a signature.
  const fitsRow = ({ bytes, mayBeRow }: Subheader, page: Page) =>
    mayBeRow && !page.isAmendment && bytes.length === stated('rows', 5);

  for (const page of pages)
    for (const own of subheadersOf(page, machine)) {
      const kind = own.storage === STORAGE.plain && kindOf(own.bytes, machine);
      if (!kind || (all('format').length >= stated('columns', 1) && fitsRow(own, page))) continue;
      all(kind).push(own.bytes);
      describing.add(own.bytes.byteOffset);
    }

  const entries = (kind: Kind, size: number) =>
    all(kind).flatMap((bytes) =>
      Array.from({ length: Math.floor((bytes.length - 2 * width - 12) / size) }, (_, index) =>
        slice(bytes, width + 8 + index * size, size),
      ),
    );
  const damaged = new Damage('its list of variables is damaged');
  function textAt(bytes: Buffer | undefined, at: number): Buffer {
    const [block, offset, length] = [0, 2, 4].map((field) => (bytes ? machine.short(bytes, at + field) : 0));
    if (length === 0) return Buffer.alloc(0);
    if (block >= all('text').length) throw damaged;
    return slice(all('text')[block], width + offset, length);
  }

  const [names, places] = [entries('names', 8), entries('places', width + 8)];
  const [count, rowLength] = [stated('columns', 1), stated('rows', 5)];
  if (!(count > 0 && rowLength <= LONGEST_ROW) || names.length !== count || places.length !== count) throw damaged;
  const variables = places.map((place, index) => ({
    name: textAt(names[index], 0),
    format: textAt(all('format').at(index), 3 * width + 22).toString('latin1'),
    label: textAt(all('format').at(index), 3 * width + 28),
    numeric: place[width + 6] === 1,
    offset: machine.word(place, 0),
    length: machine.long(place, width),
  }));
  let end = 0;
  for (const { name, numeric, offset, length } of variables.toSorted((a, b) => a.offset - b.offset)) {
    if (name.length === 0 || offset < end || (numeric && (length < 2 || length > 8))) throw damaged;
    end = offset + length;
  }
  if (end > rowLength || rowLength === 0) throw damaged;
  return {
    variables,
    rowLength,
    rows: stated('rows', 6),
    deletedRows: stated('rows', 7),
    isRoss: all('text')[0].subarray(0, 64).includes('SASYZCR2'),
    isRow: (own, page) => !describing.has(own.bytes.byteOffset) && fitsRow(own, page),
  };
}
