// Parsers and checks recurse, so input that is nested without end must be refused before it reaches them.

/** A plan needs fewer than ten. */
export const MOST_LEVELS = 64;

export const TOO_DEEP = `is nested more than ${MOST_LEVELS} levels deep`;

export const isShallow = (value: unknown, levels = MOST_LEVELS): boolean =>
  typeof value !== 'object' ||
  value === null ||
  (levels > 0 && Object.values(value).every((own) => isShallow(own, levels - 1)));
