import { fold } from './table.ts';

export const withoutEnding = (file: string) => file.replace(/(?<=.)\.[^.]*$/, '');

/** With * and ?. Only the last star is ever tried again, so the work is at most the product of the lengths. */
export function fitsPattern(pattern: string, text: string): boolean {
  const [signs, letters] = [Array.from(fold(pattern)), Array.from(fold(text))];
  let [sign, letter, star, resume] = [0, 0, -1, 0];
  while (letter < letters.length) {
    if (signs[sign] === '*') [star, resume] = [sign++, letter];
    else if (signs[sign] === '?' || signs[sign] === letters[letter]) [sign, letter] = [sign + 1, letter + 1];
    else if (star < 0) return false;
    else [sign, letter] = [star + 1, ++resume];
  }
  return signs.slice(sign).every((rest) => rest === '*');
}
