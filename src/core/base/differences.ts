export interface Difference {
  /** Such as tests[0].boundary.alpha. */
  key: string;
  /** The same in parts, since a user's own names may hold dots. */
  path: string[];
  before: unknown;
  after: unknown;
}

const isBranch = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

/** Every leaf at which two JSON values differ. */
export function differences(
  before: unknown,
  after: unknown,
  same: (a: unknown, b: unknown) => boolean = Object.is,
): Difference[] {
  const found: Difference[] = [];
  const path: { name: string; inList: boolean }[] = [];
  function compare(was: unknown, is: unknown): void {
    if (isBranch(was) && isBranch(is)) {
      for (const name of new Set([...Object.keys(was), ...Object.keys(is)])) {
        path.push({ name, inList: Array.isArray(was) });
        compare(was[name], is[name]);
        path.pop();
      }
    } else if (!same(was, is)) {
      const key = path
        .map(({ name, inList }, index) => (inList ? `[${name}]` : index > 0 ? `.${name}` : name))
        .join('');
      found.push({ key, path: path.map(({ name }) => name), before: was, after: is });
    }
  }
  compare(before, after);
  return found;
}

export const differ = (a: unknown, b: unknown) => differences(a, b).length > 0;

/** Whether a path is, or lies under, one written with dots, in which * stands for any one name or index. */
export const isUnder = (path: string[], pattern: string) =>
  pattern.split('.').every((part, index) => index < path.length && (part === '*' || part === path[index]));
