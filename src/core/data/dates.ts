const MS_PER_DAY = 86_400_000;

/** Days since 1970-01-01 for YYYY-MM-DD; undefined for any other text or a day that does not exist. */
export function parseDate(text: string): number | undefined {
  const match = /^(\d{4})-(\d\d)-(\d\d)$/.exec(text);
  return match ? dayNumber(Number(match[1]), Number(match[2]), Number(match[3])) : undefined;
}

/** Undefined for a day that does not exist, and for years that no trial has. */
export function dayNumber(year: number, month: number, day: number): number | undefined {
  const time = Date.UTC(year, month - 1, day);
  const exists = year >= 1800 && month >= 1 && month <= 12 && day >= 1 && time < Date.UTC(year, month, 1);
  return exists ? time / MS_PER_DAY : undefined;
}

/** For a date that has been validated. */
export function dayOf(text: string): number {
  const day = parseDate(text);
  if (day === undefined) throw new Error(`Not a date: ${text}`);
  return day;
}

export const isoDate = (day: number) => new Date(day * MS_PER_DAY).toISOString().slice(0, 10);
