import type { Problem } from '../../core/keys/problems.ts';
import { allFields, type Group, keyOf } from './fields.ts';

const isWithin = (key: string, outer: string) =>
  key === outer || key.startsWith(`${outer}.`) || key.startsWith(`${outer}[`);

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
    const sentence = field ? (field.fault ?? `${field.subject ?? 'This'} ${message}.`) : `${key} ${message}.`;
    placed.set(place, [...(placed.get(place) ?? []), sentence]);
  }
  return placed;
}
