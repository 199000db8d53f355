// Values that are edited as rows.
import { type Ref, ref, watch } from 'vue';
import { useKept } from './editing.ts';

const json = (value: unknown) => JSON.stringify(value);

/**
 * The rows are kept apart from the value, since a row may be blank or half typed. The value is written only when a row
 * has been edited, so one that is merely shown stays as it was. `name` tells one field's lists apart.
 */
export function useRows<Value, Row>(
  model: Ref<Value | undefined>,
  read: (value: Value | undefined) => Row[],
  write: (rows: Row[]) => Value | undefined,
  name = '',
): Ref<Row[]> {
  const kept = useKept<Row[]>(name);
  const parsed = (text: string) => JSON.parse(text) as Row[];
  const wanted = () =>
    json(kept.value && json(write(kept.value)) === json(model.value) ? kept.value : read(model.value));
  let settled = wanted();
  const rows = ref(parsed(settled)) as Ref<Row[]>;
  watch(
    () => json(rows.value),
    (now) => {
      if (now === settled) return;
      const [before, value] = [write(parsed(settled)), write(parsed(now))];
      settled = now;
      kept.value = json(read(value)) === now ? undefined : parsed(now);
      if (json(value) !== json(before)) model.value = value;
    },
  );
  // By then the value has come back down from the draft.
  watch(
    [() => json(model.value), () => json(kept.value)],
    () => wanted() === settled || (rows.value = parsed((settled = wanted()))),
    { flush: 'post' },
  );
  return rows;
}

/** No key of a plan's rows takes this, so a row that is unfinished or repeated keeps the plan from being saved. */
export const UNFINISHED = false;

export function recordOf<Value>(entries: [string, Value][]): Record<string, Value | typeof UNFINISHED> | undefined {
  const byKey = [...Map.groupBy(entries, ([key]) => key.trim())];
  return byKey.length > 0
    ? Object.fromEntries(byKey.map(([key, own]) => [key, own.length > 1 ? UNFINISHED : own[0][1]]))
    : undefined;
}

export const isRepeated = (keys: string[], index: number) =>
  keys.slice(0, index).some((key) => key.trim() === keys[index].trim());

type Codes = (string | number)[];
export type Lists = Record<string, Codes | typeof UNFINISHED>;

/** Rows that each give a name a list, with what to say of one that is unfinished. */
export function useListRows(model: Ref<Lists | undefined>, says: Record<'unnamed' | 'repeated' | 'empty', string>) {
  interface Row {
    name: string;
    values?: Codes;
  }
  const isBegun = ({ name, values }: Row) => name !== '' || values !== undefined;
  const rows = useRows(
    model,
    (value = {}) => Object.entries(value).map(([name, values]): Row => ({ name, values: values || undefined })),
    (all) => recordOf<Lists[string]>(all.filter(isBegun).map(({ name, values }) => [name, values ?? UNFINISHED])),
  );
  function faultOf(row: Row, index: number): string | false {
    if (!row.name.trim()) return isBegun(row) && says.unnamed;
    const named = rows.value.map(({ name }) => name);
    return isRepeated(named, index) ? says.repeated : !row.values && says.empty;
  }
  return { rows, blank: (): Row => ({ name: '' }), faultOf };
}

export const movedUp = <Row>(rows: Row[], index: number) => rows.toSpliced(index - 1, 2, rows[index], rows[index - 1]);

/** A number only if that loses nothing of the text, such as a leading zero. */
export const codeOf = (text: string) =>
  Number.isFinite(Number(text)) && String(Number(text)) === text ? Number(text) : text;
