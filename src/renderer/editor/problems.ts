import type { Problem } from '../../core/keys/problems.ts';
import { allFields, type Group, keyOf } from './fields.ts';

const isWithin = (key: string, outer: string) =>
  key === outer || key.startsWith(`${outer}.`) || key.startsWith(`${outer}[`);

/** Each problem goes to the field that edits its key or, for a whole object, to its first field; failing that, to its group. */
export function placeProblems(groups: Group[], problems: Problem[]): Map<string, string[]> {
  const placed = new Map<string, string[]>();
  const [fields, groupKeys] = [
    groups.flatMap((group) => allFields(group.fields).map(({ path }) => keyOf(path))),
    groups.map(({ path }) => keyOf(path)),
  ];
  for (const { key, message } of problems) {
    const field =
      fields.find((own) => isWithin(key, own)) ??
      (groupKeys.includes(key) && message !== 'is required' ? undefined : fields.find((own) => isWithin(own, key)));
    const place = field ?? groupKeys.findLast((own) => isWithin(key, own)) ?? '';
    placed.set(place, [...(placed.get(place) ?? []), field ? `This ${message}.` : `${key} ${message}.`]);
  }
  return placed;
}
