import { series } from '../../base/words.ts';

const MOST_NAMED = 10;

const codeOf = (character: string) =>
  `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;

/** A character that cannot be seen is named by its code alone. */
const named = (character: string) =>
  /\p{C}/u.test(character) ? codeOf(character) : `${character} (${codeOf(character)})`;

export function unprintableWarning(characters: string[]): string {
  const more = characters.length - MOST_NAMED;
  const names = series([...characters.slice(0, MOST_NAMED).map(named), ...(more > 0 ? [`${more} more`] : [])]);
  return `The PDF cannot print ${names}. ${characters.length > 1 ? 'Each will appear as its code, such as' : 'It will appear as'} [${codeOf(characters[0])}].`;
}
