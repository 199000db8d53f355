// The order of severities: the plan's, or that of a known scale.
import type { Codes } from '../keys/values.ts';
import { fold } from './table.ts';

export const NO_SEVERITY = 'Not given';

/** Mild to severe, and the words for grades 1 to 5 in CTCAE and DAIDS. */
const WORDS = [
  /^(none|absent|normal)$/,
  /^mild$/,
  /^moderate$/,
  /^severe( or medically significant)?$/,
  /^(potentially )?life ?threatening( consequences| or disabling)?$/,
  /^(fatal|death)( related to (the )?(ae|adverse event))?$/,
];
const ROMAN = ['0', 'i', 'ii', 'iii', 'iv', 'v'];

/** From 0 to 5. Where a number and a word disagree the word holds, since numbers may be any codes. */
export function gradeOf(severity: string): number | undefined {
  const parts: string[] = fold(severity.slice(0, 100)).match(/\p{L}+|\d+(\.\d+)?/gu) ?? [];
  const rest = parts.filter((part) => !/^(grade|gr|g|ctcae|daids)$/.test(part));
  const [numbers, words] = [true, false].map((wanted) =>
    rest.filter((part) => (/^\d/.test(part) || ROMAN.includes(part)) === wanted),
  );
  if (numbers.length > 1) return undefined;
  const grade =
    words.length > 0
      ? WORDS.findIndex((pattern) => pattern.test(words.join(' ')))
      : ROMAN.findIndex((roman, own) => numbers.length === 1 && (roman === numbers[0] || own === Number(numbers[0])));
  return grade < 0 ? undefined : grade;
}

const keyOf = (code: Codes[number]) =>
  code !== '' && Number.isFinite(Number(code)) ? Number(code) : fold(String(code));

/** Undefined for a severity that is not understood. */
export function rankOf(severity: string, grades?: Codes): number | undefined {
  if (!grades) return gradeOf(severity);
  const place = grades.map(keyOf).indexOf(keyOf(severity));
  return place < 0 ? undefined : place;
}

/** A severity that is not understood may be the worst, so it comes last. One that is not given tells nothing. */
export function inOrderOfSeverity(severities: Iterable<string>, grades?: Codes): string[] {
  const place = (severity: string) =>
    severity === NO_SEVERITY ? -1 : (rankOf(severity, grades) ?? Number.MAX_SAFE_INTEGER);
  return [...new Set(severities)].sort().sort((a, b) => place(a) - place(b));
}
