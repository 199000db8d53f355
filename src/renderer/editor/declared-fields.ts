// Fields for the keys that a definition declares.
import type { KeyForm } from '../../core/keys/form.ts';
import type { Choice } from '../../core/plan/catalogue.ts';
import { type Draft, type Field, fieldsUnder, type Kind, listAt, type Path, textAt, valueAt } from './fields.ts';

/** What the sample files offer to choose among. */
export interface Offers {
  tables?: string[];
  columns?: string[];
  subjectColumns?: string[];
  /** The values in the column that this key names. */
  valuesOf?: (key: string) => string[] | undefined;
}

export const WHERE_EXAMPLE = 'COLUMN = value | other; …';

function inputOf(form: KeyForm, offers: Offers, listed: string[]): [Kind, Field['options']?] {
  switch (form.input) {
    case 'table':
      return ['choice', offers.tables];
    case 'column':
      return ['choice', offers.columns];
    case 'subject-column':
      return ['choice', offers.subjectColumns];
    case 'subject-columns':
      return ['list', offers.subjectColumns];
    case 'codes':
      return ['codes', offers.valuesOf?.(form.among ?? '')];
    case 'list':
      return ['list', listed];
    case 'choice':
      return ['choice', form.values.map((value) => [value, form.names?.[value] ?? String(value)])];
    case 'items':
      return ['text'];
    default:
      return [form.input];
  }
}

function exampleOf({ input, example, absent, default: usual }: KeyForm): string | undefined {
  if (input === 'where') return WHERE_EXAMPLE;
  return example ?? (typeof usual === 'number' ? String(usual) : absent);
}

export function declaredFields(draft: Draft, path: Path, forms: KeyForm[], offers: Offers = {}): Field[] {
  const at = (key: string) => [...path, ...key.split('.')];
  return forms.flatMap((form) => {
    const listed = form.among ? listAt(draft, at(form.among)).map(String) : [];
    const waiting =
      (form.needs && !valueAt(draft, at(form.needs))) || (form.input === 'list' && form.among && listed.length === 0);
    if (waiting && valueAt(draft, at(form.key)) === undefined) return [];
    const [kind, options] = inputOf(form, offers, listed);
    return fieldsUnder(path)(form.key, form.label, kind, {
      options,
      example: exampleOf(form),
      help: `${form.help.replaceAll('`', '')}.`,
    });
  });
}

export const optionsOf = (choices: Choice[]) => choices.map(({ name, label }): [string, string] => [name, label]);

/** The field that chooses a definition, and the chosen one's own. */
export function chosenFields(
  draft: Draft,
  path: Path,
  [tag, label]: [string, string],
  choices: Choice[],
  offers?: Offers,
): Field[] {
  const chosen = choices.find(({ name }) => name === textAt(draft, [...path, tag]));
  return [
    fieldsUnder(path)(tag, label, 'choice', { options: optionsOf(choices), resets: true }),
    ...declaredFields(draft, path, chosen?.keys ?? [], offers),
  ];
}
