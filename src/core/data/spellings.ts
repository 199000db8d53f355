// Values that are probably one category written in two ways.
import { isListedOtherwise } from './flags.ts';
import { fold } from './table.ts';

/** Beyond these a column is no set of categories, and comparing every pair would be slow. */
const [MOST_VALUES, LONGEST] = [300, 100];
/** Shorter words differ by a letter on purpose, as Iran and Iraq do, or stages II and III. */
const SHORTEST_MISSPELT = 5;

const wordsOf = (text: string) =>
  fold(text)
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    // Signs tell "<65" from ">65", and "ER+" from "ER-".
    .match(/\p{L}+|\d+|[<>≤≥=+]|^-|-$/gu) ?? [];

/** One letter added, dropped or changed, or two neighbours swapped. */
function isOneSlipApart(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const [restA, restB] = [a.slice(at), b.slice(at)];
  const swapped = restA.length > 1 && restA[1] + restA[0] + restA.slice(2) === restB;
  return swapped || restA.slice(1) === restB || restA === restB.slice(1) || restA.slice(1) === restB.slice(1);
}

export function lookAlike(a: string, b: string): boolean {
  if (a.length > LONGEST || b.length > LONGEST || fold(a) === fold(b)) return false;
  if (isListedOtherwise(a, [b])) return true;
  const [left, right] = [wordsOf(a), wordsOf(b)];
  const [shorter, longer] = [left.join(''), right.join('')].sort((x, y) => x.length - y.length);
  if (!/\p{L}/u.test(shorter)) return false;
  if (shorter === longer)
    return left.filter((word) => /\d/.test(word)).join() === right.filter((word) => /\d/.test(word)).join();
  // As M beside Male.
  if (shorter.length === 1) return longer.length > 3 && left.length + right.length === 2 && longer.startsWith(shorter);
  const differing = left.flatMap((word, index) => (word === right[index] ? [] : [[word, right[index] ?? '']]));
  if (left.length !== right.length || differing.length !== 1) return false;
  const [[one, other]] = differing;
  return (
    Math.max(one.length, other.length) >= SHORTEST_MISSPELT && !/\d/.test(one + other) && isOneSlipApart(one, other)
  );
}

export const alikePairs = (values: string[]): [string, string][] =>
  values.length > MOST_VALUES
    ? []
    : values.flatMap((a, index) =>
        values.slice(index + 1).flatMap((b): [string, string][] => (lookAlike(a, b) ? [[a, b]] : [])),
      );
