// A form as data: each field edits one key of a JSON draft.
import { fractionOf } from '../../core/present/common/shares.ts';
import { followLimitAdvice, limitAdvice } from './band-limits.ts';

export { keyOf } from '../../core/keys/problems.ts';

export type Draft = Record<string, unknown>;
export type Path = (string | number)[];

type Rows = 'list' | 'codes' | 'numbers' | 'where' | 'recode' | 'labels' | 'groups' | 'items' | 'grid' | 'actions';

export type Kind = 'text' | 'number' | 'flag' | 'choice' | Rows | keyof typeof CODECS;

export interface Column {
  name: string;
  values: string[];
}

export interface Field {
  path: Path;
  label: string;
  kind: Kind;
  /** Values to choose among, with or without labels. Without any, the value is typed. */
  options?: (string | [value: string | number, label: string])[];
  /** An example, shown while the field is empty. */
  example?: string;
  help?: string;
  /** The default, in words. */
  absent?: string;
  /** The title of the fold that it lies in. */
  fold?: string;
  /** The product gives its value, which so opens no fold. */
  automatic?: boolean;
  /** The fields after it belong with it. */
  startsLine?: boolean;
  /** For a choice that cannot be emptied. */
  required?: boolean;
  /** Done after each edit. */
  after?(): void;
  /** Done once an edit is complete, which typed text is when it is left. */
  settled?(): void;
  /** What holds while no option is chosen. */
  unchosen?: string;
  /** Offered while typing, where other values are allowed too. */
  suggestions?: string[];
  /** For a list whose order has a meaning. */
  ordered?: boolean;
  /** For a flag: what it is when absent. */
  usual?: boolean;
  /** For rows that each name a column. */
  columns?: Column[];
  /** For a list of objects: the fields of each. */
  items?: Field[][];
  /** Choosing another value empties the keys beside it, which belonged to the old one. */
  resets?: boolean | string[];
  /** For a field that is not simply the key at its path: what it shows, and what an edit does. */
  own?: { value: unknown; set(next: unknown): void };
  grid?: Grid;
  actions?: { label: string; run(): void }[];
  /** What a problem's sentence starts with, if not "This". */
  subject?: string;
  /** Said in place of any problem with it. */
  fault?: string;
}

export interface Grid {
  headings: string[];
  rows: { label: string; cells: (Field | undefined)[] }[];
}

export interface Group {
  title: string;
  path: Path;
  fields: Field[];
  removable?: boolean;
  actions?: Field['actions'];
  /** It opens with a problem; 'until given', also with a value. */
  folded?: 'until given' | 'until wrong';
  /** Shown while it is folded. */
  summary?: string;
  /** Where removing it takes more than deleting its key. */
  remove?(): void;
}

/** With those inside a list of objects or a grid, which come before the list's own. */
export const allFields = (fields: Field[]): Field[] =>
  fields.flatMap((field) => [
    ...allFields(field.items?.flat() ?? []),
    ...(field.grid?.rows.flatMap(({ cells }) => cells.flatMap((cell) => cell ?? [])) ?? []),
    field,
  ]);

export const isBranch = (value: unknown): value is Record<string | number, unknown> =>
  typeof value === 'object' && value !== null;

export const valueAt = (draft: unknown, path: Path): unknown =>
  path.reduce((node, key) => (isBranch(node) ? node[key] : undefined), draft);

export const textAt = (draft: unknown, path: Path) => {
  const value = valueAt(draft, path);
  return typeof value === 'string' ? value : '';
};

export const keysAt = (draft: unknown, path: Path) => Object.keys(valueAt(draft, path) ?? {});

export const listAt = (draft: unknown, path: Path): unknown[] => [valueAt(draft, path) ?? []].flat();

export const holdsValue = (draft: Draft, { path }: Field) =>
  !['null', '[]'].includes(JSON.stringify(valueAt(draft, path) ?? null));

function write(draft: Draft, [key, ...rest]: Path, value: unknown): void {
  if (rest.length > 0) {
    const child = (draft[key] ??= typeof rest[0] === 'number' ? [] : {}) as Draft;
    write(child, rest, value);
    if (Object.keys(child).length > 0 || Array.isArray(draft)) return;
  } else if (value !== undefined) {
    draft[key] = value;
    return;
  }
  Reflect.deleteProperty(draft, key);
}

/** Makes one edit. Undefined removes the key, and any object that it leaves empty. */
export function setAt(draft: Draft, path: Path, value: unknown): void {
  const advice = limitAdvice(draft);
  write(draft, path, value);
  followLimitAdvice(draft, advice);
}

/** Text that is no number stays text, so that validation can name it. */
export const numberOf = (text: string) =>
  text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : text.trim();

interface Codec {
  read(text: string): unknown;
  write(value: never): string;
}

const rounded = (value: number, digits: number) => Number(value.toPrecision(digits));

/** A number that is stored on another scale than it is typed on. What has no value there stays text. */
const scaled = (stored: (typed: number) => number, typed: (stored: number) => number): Codec => ({
  read: (text) => (Number.isFinite(stored(Number(text))) ? stored(Number(text)) : text),
  write: (value: number | string) => (typeof value === 'number' ? String(typed(value)) : value),
});
const withSign = (codec: Codec): Codec => ({ ...codec, read: (text) => codec.read(text.replace(/(?<=\d) ?%$/, '')) });
/** 0.3 is far likelier to mean 30% than 0.3%, so it is a percentage only with its sign. */
const notAShare = (codec: Codec): Codec => ({
  ...codec,
  read: (text) => (Number(text) > 0 && Number(text) < 1 ? text : codec.read(text)),
});

export const CODECS = {
  /** Stored as its logarithm. */
  ratio: scaled(Math.log, (effect) => rounded(Math.exp(effect), 6)),
  percent: withSign(
    scaled(
      (typed) => rounded(typed / 100, 15),
      (share) => rounded(100 * share, 15),
    ),
  ),
  /** In percent, and stored as the logarithm of the ratio of rates. */
  efficacy: notAShare(
    withSign(
      scaled(
        (typed) => Math.log(1 - typed / 100),
        (effect) => rounded(-100 * Math.expm1(effect), 6),
      ),
    ),
  ),
  /** A decimal or a fraction. */
  share: {
    read(text) {
      const [, above, below] = /^(\d{1,9}) ?\/ ?([1-9]\d{0,8})$/.exec(text) ?? [];
      return below ? Number(above) / Number(below) : numberOf(text);
    },
    write: (share: number | string) => (typeof share === 'number' && fractionOf(share)) || String(share),
  },
} satisfies Record<string, Codec>;

export const typedValue = (kind: Kind, text: string): unknown =>
  text.trim() === ''
    ? undefined
    : kind === 'number'
      ? numberOf(text)
      : kind in CODECS
        ? CODECS[kind as keyof typeof CODECS].read(text.trim())
        : text.trim();

export const shownValue = (kind: Kind, value: unknown): string =>
  value === undefined || value === null
    ? ''
    : kind in CODECS
      ? CODECS[kind as keyof typeof CODECS].write(value as never)
      : `${value as string}`;

/** Makes fields under a path, from keys with dots. */
export const fieldsUnder =
  (base: Path) =>
  (key: string, label: string, kind: Kind = 'text', rest: Partial<Field> = {}): Field => ({
    path: [...base, ...key.split('.')],
    label,
    kind,
    ...rest,
  });

export const jsonUpload = (file: string, draft: Draft) => ({
  file,
  bytes: new TextEncoder().encode(`${JSON.stringify(draft, null, 2)}\n`),
});
