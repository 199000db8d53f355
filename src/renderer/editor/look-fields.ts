// What a test says look by look: its stated values, its own looks, and its resizing.
import { capitalised } from '../../core/base/words.ts';
import { measureOf } from './catalogue.ts';
import { type Draft, type Field, fieldsUnder, listAt, type Path, setAt, textAt, valueAt } from './fields.ts';

export type Role = 'efficacy' | 'harm' | 'futility';

const MOST_LOOKS = 50;

/** A scenario lists its looks, where a plan counts them. */
export function looksOf(draft: Draft): number[] {
  const listed = Math.max(...['events', 'times'].map((key) => listAt(draft, ['looks', key]).length));
  const length = Math.min(MOST_LOOKS, Number(draft.plannedLooks) || listed || 1);
  return Array.from({ length }, (_, index) => index + 1);
}

const HELP: Record<string, Record<Role, string>> = {
  z: {
    efficacy: 'Positive, as a z for benefit is.',
    harm: 'Negative, as a z for harm is.',
    futility: 'Futile at or below this z, which is positive for benefit.',
  },
  p: {
    efficacy: 'With as many sides as the test.',
    harm: 'One-sided, towards harm.',
    futility: 'One-sided, towards benefit.',
  },
};

/** `test` holds the statistic, and `rule` is the typed rule within it. */
export function statedField(draft: Draft, test: Path, rule: Path, role: Role): Field {
  const [path, looks, scale] = [[...rule, 'values'], looksOf(draft), textAt(draft, [...rule, 'scale'])];
  const [values, measure] = [listAt(draft, path), measureOf(valueAt(draft, [...test, 'statistic']))];
  const asRatio = scale === 'effect' && measure?.ratio;
  const fitted = looks.map((_, index) => values.at(index) ?? null);
  const put = (index: number, value: unknown) => setAt(draft, path, fitted.with(index, value ?? null));
  const last = Number(listAt(draft, [...test, 'looks']).at(-1) ?? looks.length);
  const rows = looks.map((look, index) => {
    const [value, name] = [fitted[index], `${capitalised(role)} at look ${look}`];
    const number: Field = {
      path: [...path, index],
      label: name,
      kind: asRatio ? 'ratio' : 'number',
      example: value === 'rest' ? 'the rest' : 'none',
      fault: typeof value === 'string' && value !== 'rest' ? `Give a number${asRatio ? ' above 0' : ''}.` : undefined,
      own: { value: value === 'rest' ? undefined : (value ?? undefined), set: (next) => put(index, next) },
    };
    const rest: Field = {
      path: [...path, index, 'rest'],
      label: 'The rest of alpha',
      kind: 'flag',
      own: { value: value === 'rest', set: (on) => put(index, on ? 'rest' : null) },
    };
    const mayRest = value === 'rest' || (role === 'efficacy' && look === last);
    return {
      label: `Look ${look}`,
      cells: [number, ...(role === 'efficacy' || values.includes('rest') ? [mayRest ? rest : undefined] : [])],
    };
  });
  const heading = { z: 'z', p: 'Nominal p', effect: capitalised(measure?.name ?? 'estimate') }[scale] ?? 'Value';
  const help = scale in HELP ? HELP[scale][role] : asRatio ? 'The ratio itself, such as 0.8.' : '';
  return {
    path,
    label: `Values for ${role}`,
    kind: 'grid',
    subject: values.length === looks.length ? 'These values' : 'This',
    help: `${help} Leave a look empty for no boundary.`.trim(),
    grid: { headings: [heading], rows },
    actions:
      values.length > 0 && values.length !== looks.length
        ? [{ label: 'Use the values shown', run: () => setAt(draft, path, fitted) }]
        : [],
  };
}

export function ownLooksField(draft: Draft, test: Path): Field {
  const [path, all] = [[...test, 'looks'], looksOf(draft)];
  function set(ticked: unknown = []): void {
    const looks = (ticked as number[]).toSorted((one, other) => one - other);
    setAt(draft, path, String(looks) === String(all) ? undefined : looks);
  }
  return {
    path,
    label: 'Tested at looks',
    kind: 'codes',
    options: all.map(String),
    help: 'Its last look spends all that is left. At the others it is only described.',
    own: { value: valueAt(draft, path) ?? all, set },
  };
}

export function resizeFields(draft: Draft, test: Path): Field[] {
  const path = [...test, 'resize'];
  const [field, resized, zone] = [
    fieldsUnder(path),
    valueAt(draft, path) !== undefined,
    listAt(draft, [...path, 'zone']),
  ];
  const end = (index: number, label: string, example: string, help: string): Field => ({
    path: [...path, 'zone', index],
    label,
    kind: 'number',
    example,
    help,
    fault: typeof zone[index] === 'number' ? undefined : 'Give a power from 0 to 1.',
    own: {
      value: zone[index] ?? undefined,
      set: (next) => setAt(draft, [...path, 'zone', index], next ?? null),
    },
  });
  const flag: Field = {
    path,
    label: 'May be resized at look 1',
    kind: 'flag',
    help: 'For a one-sided test with two looks.',
    own: { value: resized, set: (on) => setAt(draft, path, on ? { look: 1, zone: [null, null] } : undefined) },
  };
  if (!resized) return [flag];
  return [
    flag,
    end(0, 'Promising from', '0.36', 'The least conditional power, under the trend, at which it grows.'),
    end(1, 'Promising below', '0.9', 'From this conditional power on, it stays as planned.'),
    field('power', 'Resize to a power of', 'number', {
      example: '0.9',
      help: 'The conditional power that the new size aims at.',
    }),
    field('atMost', 'At most, times the plan', 'number', {
      example: '1.5',
      help: 'The limit on the new events or subjects.',
    }),
  ];
}
