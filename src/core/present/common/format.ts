import { fixed, NONE, significant } from '../../base/words.ts';
import type { Person, Signed } from '../../rules/meetings.ts';
import { ROLE_NAMES } from '../../rules/roles.ts';

const MONTHS = 'January February March April May June July August September October November December'.split(' ');

/** Enough decimals to tell the two ends of an interval apart by three digits. */
export const decimalsFor = (width: number) => Math.min(30, Math.max(0, 2 - Math.floor(Math.log10(width || 1))));

export const whole = (value: number | null) => (value === null ? NONE : value.toLocaleString('en-US'));

/** Some is never shown as none, nor nearly all as all. */
export function percent(share: number | null, decimals = 0): string {
  if (share === null) return NONE;
  const misleads = (places: number) =>
    share > 0 && share < 1 && [0, 100].includes(Number((100 * share).toFixed(places)));
  if (!misleads(decimals)) return `${fixed(100 * share, decimals)}%`;
  if (!misleads(decimals + 1)) return `${fixed(100 * share, decimals + 1)}%`;
  const least = 10 ** -(decimals + 1);
  return share < 0.5 ? `<${fixed(least, decimals + 1)}%` : `>${fixed(100 - least, decimals + 1)}%`;
}

export const countOf = (count: number, total: number) =>
  count === 0 ? '0' : `${whole(count)} (${percent(count / total, count / total < 0.01 ? 1 : 0)})`;

/** A confidence level, with as many decimals as it has. */
export const level = (alpha: number) => `${significant(100 * (1 - alpha), 6)}%`;

export const pValue = (p: number | null) =>
  p !== null && p < 1e-4 ? '< 0.0001' : significant(p, p !== null && p < 0.01 ? 2 : 3);

export const range = (lower: string, upper: string) =>
  lower === NONE && upper === NONE ? NONE : `${lower} to ${upper}`;

export const longDate = (iso: string) =>
  `${Number(iso.slice(8, 10))} ${MONTHS[Number(iso.slice(5, 7)) - 1]} ${iso.slice(0, 4)}`;

export const timestamp = (iso: string) => `${iso.slice(0, 10)} ${iso.slice(11, 19)} UTC`;

export const personText = ({ name, role, chair, organisation }: Person) =>
  `${name} (${[chair ? 'chair' : ROLE_NAMES[role], organisation].filter(Boolean).join(', ')})`;

export const signedText = ({ by, time }: Signed) => `${personText(by)}, ${timestamp(time)}`;
