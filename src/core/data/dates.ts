const MS_PER_DAY = 86_400_000;

/** Days since 1970-01-01 for YYYY-MM-DD; undefined for any other text or a day that does not exist. */
export function parseDate(text: string): number | undefined {
  if (!/^\d{4}-\d\d-\d\d$/.test(text)) return undefined;
  const day = Date.parse(`${text}T00:00:00Z`) / MS_PER_DAY;
  return Number.isFinite(day) && isoDate(day) === text ? day : undefined;
}

/** For a date that has been validated. */
export function dayOf(text: string): number {
  const day = parseDate(text);
  if (day === undefined) throw new Error(`Not a date: ${text}`);
  return day;
}

export const isoDate = (day: number) => new Date(day * MS_PER_DAY).toISOString().slice(0, 10);
