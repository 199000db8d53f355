export interface Difference {
  /** Such as tests[0].boundary.alpha. */
  key: string;
  before: unknown;
  after: unknown;
}

const isBranch = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

/** Every leaf at which two JSON values differ. */
export function differences(
  before: unknown,
  after: unknown,
  same: (a: unknown, b: unknown) => boolean = Object.is,
  key = '',
): Difference[] {
  if (!isBranch(before) || !isBranch(after)) return same(before, after) ? [] : [{ key, before, after }];
  return [...new Set([...Object.keys(before), ...Object.keys(after)])].flatMap((name) =>
    differences(
      before[name],
      after[name],
      same,
      Array.isArray(before) ? `${key}[${name}]` : `${key}${key && '.'}${name}`,
    ),
  );
}
