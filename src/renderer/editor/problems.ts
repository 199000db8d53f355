import { type Problem, warningText } from '../../core/keys/problems.ts';
import { allFields, type Field, type Group, keyOf } from './fields.ts';

const isWithin = (key: string, outer: string) =>
  key === outer || key.startsWith(`${outer}.`) || key.startsWith(`${outer}[`);

const NO_NUMBER: Partial<Record<Field['kind'], string>> = {
  ratio: 'Give a ratio above 0, such as 0.7.',
  efficacy: 'Give a percentage below 100, such as 30 for 30%.',
  numbers: 'Give one number in each box.',
};

/** A message speaks of the file, where a ratio is its logarithm and a percentage a share. */
function sentenceFor({ kind, fault, subject = 'This' }: Field, message: string): string {
  if (fault) return fault;
  if (message.startsWith('must be {from, to}')) return 'Give its times, as numbers from 0.';
  if (message === 'must be of type number') return NO_NUMBER[kind] ?? `${subject} must be a number.`;
  if (/^must (lie|be) between .*logarithm/.test(message)) return `${subject} is too far from no effect.`;
  const plain = message.replace(/; (it is the|a ratio is given) .*/, '');
  return `${subject} ${kind === 'percent' ? plain.replace(/[\d.]+$/, (share) => `${100 * Number(share)}%`) : plain}.`;
}

/** For a problem that stands at no field: its key, and those that it mentions, by the form's own labels. */
export function inLabels(groups: Group[], { key, message }: Problem): Problem {
  const fields = groups.flatMap((group) => allFields(group.fields).map((field) => ({ ...field, group })));
  const at = (own: string) => fields.find(({ path }) => keyOf(path) === own);
  const group = groups.findLast(({ path }) => path.length > 0 && keyOf(path) === key);
  const field = at(key);
  return {
    key: group ? `“${group.title}”` : field ? `“${field.label}”, under “${field.group.title}”,` : key,
    message: message.replace(/"(\w+)"(?!:)|\b[a-z]+(?:\[\d+\])?(?:\.[a-zA-Z]+)+/g, (text, inner?: string) => {
      const named = at(inner ? `${key}.${inner}` : text);
      return named ? `“${named.label}”` : text;
    }),
  };
}

/**
 * Each problem goes to the innermost field that edits its key or, for a whole object, to its first field; failing that,
 * to its group.
 */
export function placeProblems(groups: Group[], problems: Problem[]): Map<string, string[]> {
  const placed = new Map<string, string[]>();
  const fields = groups.flatMap((group) =>
    allFields(group.fields).map((field) => ({ ...field, key: keyOf(field.path) })),
  );
  const innermostFirst = fields.toSorted((one, other) => other.path.length - one.path.length);
  const groupKeys = groups.map(({ path }) => keyOf(path));
  for (const { key, message } of problems) {
    const field =
      innermostFirst.find((own) => isWithin(key, own.key)) ??
      (groupKeys.includes(key) && message !== 'is required' ? undefined : fields.find((own) => isWithin(own.key, key)));
    const place = field?.key ?? groupKeys.findLast((own) => isWithin(key, own)) ?? '';
    const sentence = field ? sentenceFor(field, message) : warningText(inLabels(groups, { key, message }));
    placed.set(place, [...(placed.get(place) ?? []), sentence]);
  }
  return placed;
}
