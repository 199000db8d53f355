// The ways in which exports write yes and no.
import type { Codes } from '../keys/values.ts';
import { fold } from './table.ts';

const YES = 'y yes true t 1 1.0 1,0 x checked ja j oui o si sí sì sim да 是 はい'.split(' ');
const NO = 'n no false f 0 0.0 0,0 unchecked nein non nee nej não nao нет 否 いいえ'.split(' ');

/** Also with a code beside its label, as in "1 - Yes", "Yes (1)" and "Yes, hospitalised". */
export function flagMeaning(cell: string): 'yes' | 'no' | undefined {
  const text = fold(cell.slice(0, 100));
  const words = text.split(/[^\p{L}\p{N}]+/u).filter((word) => /^\p{L}+$/u.test(word));
  const label =
    words.length === 1 && words[0].length > 1 && /\d/.test(text)
      ? words[0]
      : /^(yes|no)\b(?:[,;:(.]| [-(])/.exec(text)?.[1];
  const word = label ?? text;
  return YES.includes(word) ? 'yes' : NO.includes(word) ? 'no' : undefined;
}

/** Single letters but Y and N are too often codes of their own. */
export const isPlain = (text: string) => /^[yn01]$|^[^]{2}/.test(fold(text));

const isBare = (text: string) => [...YES, ...NO].includes(fold(text));

/** Whether a cell is a yes, or a no, that the plan lists in another spelling. Two with labels may be two kinds of yes. */
export function isListedOtherwise(cell: string, codes: Codes): boolean {
  const meaning = isPlain(cell) ? flagMeaning(cell) : undefined;
  const saysTheSame = (code: string) =>
    isPlain(code) && flagMeaning(code) === meaning && (isBare(code) || isBare(cell));
  return meaning !== undefined && codes.map(String).some(saysTheSame);
}
