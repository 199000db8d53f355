// Fields for the keys that a definition declares.
import { capitalised } from '../../core/base/words.ts';
import type { KeyForm } from '../../core/keys/form.ts';
import type { Choice } from '../../core/plan/catalogue.ts';
import { type Column, type Draft, type Field, fieldsUnder, listAt, type Path, textAt, valueAt } from './fields.ts';
import { columnNamed } from './samples.ts';

/** What the draft and the sample files offer to choose among. */
export interface Offers {
  tables?: string[];
  endpoints?: string[];
  subjectColumns?: string[];
  columnsOf?: (table: string) => Column[];
}

export const WHERE_HELP = 'Every condition must hold. Without any, all rows are kept.';

/** `among` is the value of the key that the form names so. */
function inputOf(
  form: KeyForm,
  offers: Offers,
  columns: Column[],
  among: string[],
): Pick<Field, 'kind'> & Partial<Field> {
  switch (form.input) {
    case 'endpoint':
      return { kind: 'choice', options: offers.endpoints };
    case 'endpoints':
      return { kind: 'list', ordered: true, suggestions: offers.endpoints };
    case 'table':
      return { kind: 'choice', options: offers.tables };
    case 'column':
      return { kind: 'choice', options: columns.map(({ name }) => name) };
    case 'subject-column':
      return { kind: 'choice', options: offers.subjectColumns };
    case 'subject-columns':
      return { kind: 'list', options: offers.subjectColumns };
    case 'codes':
      return { kind: 'codes', options: among.length > 0 ? columnNamed(columns, among[0])?.values : undefined };
    case 'list':
      return { kind: 'list', options: among };
    case 'choice':
      return { kind: 'choice', options: form.values.map((value) => [value, form.names?.[value] ?? String(value)]) };
    case 'stated':
      return { kind: 'grid' };
    case 'where':
      return { kind: 'where', columns, help: WHERE_HELP };
    case 'flag':
      return { kind: 'flag', usual: form.default === true };
    default:
      return { kind: form.input };
  }
}

function defaultOf({ absent, default: usual, names }: KeyForm): string | undefined {
  return typeof usual === 'string' || typeof usual === 'number' ? String(names?.[usual] ?? usual) : absent;
}

/** The manual speaks of keys, which a form shows by their labels. */
const helpOf = ({ help }: KeyForm, forms: KeyForm[]) =>
  `${help.replace(/`(.*?)`/g, (_, name: string) => {
    const label = forms.find(({ key }) => key === name)?.label;
    return label ? `“${capitalised(label.replace(/^Or /, ''))}”` : name;
  })}.`;

/** The key `table` that is nearest to a key, beside it or around it. */
const tableKeyFor = (forms: KeyForm[], { key }: KeyForm) =>
  forms
    .filter((own) => /(^|\.)table$/.test(own.key) && key.startsWith(own.key.slice(0, -'table'.length)))
    .sort((one, other) => other.key.length - one.key.length)
    .at(0)?.key;

/** `table` holds the columns that the keys name, unless they have a table of their own. */
export function declaredFields(draft: Draft, path: Path, forms: KeyForm[], offers: Offers = {}, table = ''): Field[] {
  const at = (key: string) => [...path, ...key.split('.')];
  return forms.flatMap((form) => {
    const among = form.among ? listAt(draft, at(form.among)).map(String) : [];
    const waiting =
      (form.needs && !valueAt(draft, at(form.needs))) || (form.input === 'list' && form.among && among.length === 0);
    if (waiting && valueAt(draft, at(form.key)) === undefined) return [];
    const tableKey = tableKeyFor(forms, form);
    const own = (tableKey && textAt(draft, at(tableKey))) || table;
    const itemFields = (_: unknown, index: number) =>
      declaredFields(
        draft,
        [...at(form.key), index],
        form.items ?? [],
        offers,
        tableKeyFor(form.items ?? [], form) ? '' : own,
      );
    return {
      path: at(form.key),
      label: form.label,
      example: form.input === 'numbers' ? undefined : form.example,
      absent: defaultOf(form),
      help: helpOf(form, forms),
      items: form.input === 'items' ? listAt(draft, at(form.key)).map(itemFields) : undefined,
      ...inputOf(form, offers, offers.columnsOf?.(own) ?? [], among),
    };
  });
}

export const optionsOf = (choices: Choice[]) => choices.map(({ name, label }): [string, string] => [name, label]);

/** The field that chooses a definition, and the chosen one's own. */
export function chosenFields(
  draft: Draft,
  path: Path,
  [tag, label, help]: [tag: string, label: string, help?: string],
  choices: Choice[],
  offers?: Offers,
): Field[] {
  const chosen = choices.find(({ name }) => name === textAt(draft, [...path, tag]));
  return [
    fieldsUnder(path)(tag, label, 'choice', { options: optionsOf(choices), resets: true, ...(help && { help }) }),
    ...declaredFields(draft, path, chosen?.keys ?? [], offers),
  ];
}
