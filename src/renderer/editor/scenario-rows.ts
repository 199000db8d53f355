// A scenario's lists as rows to add, and its pieces over time as one value with later changes.
import { type Draft, type Field, listAt, type Path, setAt, valueAt } from './fields.ts';

export interface Rows {
  path: Path;
  title: string;
  headings: string[];
  rows: { label: string; index: number; cells: Field[] }[];
  add: { label: string; run: () => void };
}

const numberField = (draft: Draft, path: Path, label: string): Field => ({
  path,
  label,
  kind: 'number',
  fault: typeof valueAt(draft, path) === 'number' ? undefined : 'Type a number.',
});

/** `name` is one row's, such as "Look". */
export function numberRows(draft: Draft, path: Path, title: string, name: string): Rows {
  const list = listAt(draft, path);
  return {
    path,
    title,
    headings: [],
    rows: list.map((value, index) => {
      const label = `${name} ${index + 1}`;
      // An emptied row stays, to be typed in again.
      const own = { value, set: (next: unknown) => setAt(draft, [...path, index], next ?? null) };
      return { label, index, cells: [{ ...numberField(draft, [...path, index], `${title}: ${label}`), own }] };
    }),
    add: { label: `Add a ${name.toLowerCase()}`, run: () => setAt(draft, path, [...list, null]) },
  };
}

interface Pieces {
  /** Of the first piece's one value. */
  label: string;
  key: string;
  /** What else the first piece holds. */
  first: Draft;
  later: { title: string; name: (index: number) => string; add: string; columns: Record<string, string> };
}

export function pieces(draft: Draft, path: Path, { label, key, first, later }: Pieces): [Field, Rows] {
  const list = listAt(draft, path);
  const value = valueAt(list, [0, key]);
  const set = (next: unknown) =>
    setAt(
      draft,
      path,
      next === undefined && list.length < 2 ? undefined : [{ ...first, [key]: next }, ...list.slice(1)],
    );
  const rows = list.slice(1).map((_, place) => {
    const [index, name] = [place + 1, later.name(place + 1)];
    const cells = Object.entries(later.columns).map(([column, heading]) =>
      numberField(draft, [...path, index, column], `${name}: ${heading}`),
    );
    return { label: name, index, cells };
  });
  const run = () => setAt(draft, path, [...(list.length > 0 ? list : [{ ...first }]), {}]);
  return [
    {
      path,
      label,
      kind: 'number',
      own: { value, set },
      fault: typeof value === 'string' ? 'Type a number.' : undefined,
    },
    { path, title: later.title, headings: Object.values(later.columns), rows, add: { label: later.add, run } },
  ];
}

/** A value that holds from entry, until any later change. */
export function steps(draft: Draft, path: Path, key: string, label: string, unit: string): [Field, Rows] {
  const what = label.toLowerCase();
  const columns = { from: `From (${unit} after entry)`, [key]: `New ${what}` };
  const later = {
    title: `Changes of the ${what}`,
    name: (index: number) => `Change ${index}`,
    add: `Add a change of the ${what}`,
    columns,
  };
  return pieces(draft, path, { label, key, first: { from: 0 }, later });
}
