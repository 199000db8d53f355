// Whether a subject column is a quantity or a set of categories, and what is doubtful in it.
import type { Column } from './column.ts';
import { listed, quote } from './findings.ts';
import type { Sheet } from './sheet.ts';
import { alikePairs } from './spellings.ts';
import type { Values } from './subjects.ts';
import { fold } from './table.ts';
import { entriesText, type Entry } from './vocabulary.ts';

/** A column of numbers with no more values than this is a set of codes. */
const FEW_VALUES = 6;
/** With up to this share of words, it is still a column of numbers. */
const STRAY = 0.2;

function isMostlyNumbers(values: Values): boolean {
  const [words, numbers] = ['string', 'number'].map((type) => values.filter((value) => typeof value === type).length);
  return words <= STRAY * (words + numbers);
}

const hasManyNumbers = (values: Values) =>
  new Set(values.filter((value) => typeof value === 'number')).size > FEW_VALUES;

/** Any word in a quantity is taken as missing. `categories` are the columns that the plan calls so. */
export const isQuantity = (name: string, values: Values, categories: string[]) =>
  !categories.some((own) => fold(own) === fold(name)) && isMostlyNumbers(values) && hasManyNumbers(values);

export function warnOfStrayWords(sheet: Sheet, name: string, words: Entry[], values: Values, quantity: boolean): void {
  if (words.length === 0 || !(isMostlyNumbers(values) || hasManyNumbers(values))) return;
  const outcome = quantity
    ? 'They are taken as missing. If the numbers are codes, list the column under "categorical".'
    : 'Each is a category of its own.';
  sheet.note('warning', `"${name}" holds numbers, but also ${entriesText(words)}. ${outcome}`);
}

export function warnOfSpellings(sheet: Sheet, name: string, column: Column, entries: Entry[]): void {
  const texts = entries.filter(({ value, row }) => value !== '' && column.numberIfAny(row) === undefined);
  const spellings = [...Map.groupBy(texts, ({ value }) => fold(value)).values()];
  // Sites 1.1 and 1.10 are one number. Nobody means 1 and 1.0 to differ.
  const decimals = entries.filter((entry) => !Number.isInteger(entry.number() ?? 0));
  const merged = [...spellings, ...Map.groupBy(decimals, (entry) => entry.number()).values()].filter(
    (same) => same.length > 1,
  );
  if (merged.length > 0) {
    const groups = merged.map((same) => same.map(({ value }) => quote(value)).join(' and '));
    sheet.note(
      'warning',
      `"${name}" spells a category in more than one way, and they are read as one: ${listed(groups)}.`,
    );
  }
  const pairs = alikePairs(spellings.map(([{ value }]) => value)).map((pair) => pair.map(quote).join(' and '));
  if (pairs.length > 0)
    sheet.note('warning', `"${name}" may spell one category in two ways, and they are read as two: ${listed(pairs)}.`);
}
