// Numbers and lists in a sentence.

export const NONE = '–';

const withMinus = (digits: string) => digits.replace(/^-(?=[0.]+$)/, '').replace(/^-/, '−');

export const fixed = (value: number | null, decimals: number) =>
  value === null ? NONE : withMinus(value.toFixed(decimals));

/** At most this many significant digits, without trailing zeros. */
export function significant(value: number | null, digits: number): string {
  if (value === null) return NONE;
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  if (size >= 10 ** digits && size < 1e9) return withMinus(String(Math.round(value)));
  return withMinus(size !== 0 && (size < 1e-4 || size >= 1e9) ? rounded.toExponential() : String(rounded));
}

export const capitalised = (words: string) => words.charAt(0).toUpperCase() + words.slice(1);

export const series = (items: string[]) => new Intl.ListFormat('en-GB').format(items);
