// Finding an arm's name in users' text, in any case and in part, without touching ordinary words or figures.

/** One of an arm's names. An arm that the plan no longer has is without a code. */
export interface Alias {
  name: string;
  code?: string;
}

/**
 * - prose: it speaks of the arms, so a name becomes its code.
 * - id: as prose, but so terse that "high" is the arm "High dose".
 * - name: a title, file, column or level. Readers know it, so a code in it would be the key to the codes.
 * - medical: as a name, but it must stay readable: "Cardiac arrest" beside the arm "Cardiac rehabilitation".
 */
export type Wording = 'prose' | 'id' | 'name' | 'medical';

const HIDDEN = '[treatment]';

const setOf = (words: string) => new Set(words.split(/\s+/));

const LINKS = setOf('after and as at before by for in of on or per plus the then to with without');

/** Words of arms' names that are everyday words of a report too. */
const ORDINARY =
  setOf(`active add alone arm best bid blood care choice cohort combination combined comparator continuous
  control conventional current daily day days delayed device dose doses dosing drug early every experimental first fixed
  full group half high higher immediate infusion injection intensive intervention investigational large late level long
  low lower mcg medical medication medium mid middle month monthly months new no none normal observation old once one only
  open oral other patch pressure rate reduced reference regimen risk second short single small standard
  study support supportive tablet target test therapy three time treated treatment trial twice two units untreated usual
  week weekly weeks yes`);

const DRUG_ENDING = /^.{3,}(mab|[nlz]ib|ine?|ol|ole|ide|one|il|vir|ate|[tb]an|cept|xel|ebo)$/;

const wordsOf = (name: string) => name.toLowerCase().match(/[\p{L}\p{M}]+|\d+(?:\.\d+)?/gu) ?? [];

const isDistinctive = (word: string) =>
  (/^\p{L}{3}/u.test(word) || /^\p{Lo}{2}/u.test(word)) && !ORDINARY.has(word) && !LINKS.has(word);

/** Such as MK-3475. */
const isCompound = (words: string[]) => /^\p{L}{1,4} \d{3,}$/u.test(words.join(' ')) && !ORDINARY.has(words[0]);

export const escaped = (text: string) => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');

/** The pattern spells out both cases, so that it can still tell where a word starts in "adasPlacebo". */
const anyCase = (text: string) =>
  escaped(text).replace(/\p{LC}/gu, (letter) => `[${letter}${letter.toLowerCase()}${letter.toUpperCase()}]`);

const HUMP = String.raw`(?<=\p{Ll})(?=\p{Lu})`;

/** Scripts without case have no spaces, or join small words to a name, so theirs match anywhere. */
function bounded(pattern: string, text: string): string {
  const start = /^\d/.test(text)
    ? String.raw`(?<!\d[.,]?)`
    : /^\p{LC}/u.test(text)
      ? String.raw`(?:(?<!\p{LC})|${HUMP})`
      : '';
  const end = /\d$/.test(text)
    ? String.raw`(?![.,]?\d)`
    : /\p{LC}$/u.test(text)
      ? String.raw`(?:(?<=\p{L}{4})s)?(?:(?!\p{LC})|${HUMP})`
      : '';
  return start + pattern + end;
}

const phrasePattern = (words: string[]) =>
  bounded(words.map(anyCase).join(String.raw`[\s_\-–/+,.()]{0,3}`), words.join(' '));

/** A name such as "A", "1" or "Control" is an arm only where the words around it say so. */
function markedPatterns(name: string, others: string[]): string[] {
  const [exact, loose] = [bounded(escaped(name), name), bounded(anyCase(name), name)];
  const [arm, versus] = [
    `(?:${['arm', 'group'].map(anyCase).join('|')})`,
    String.raw` (?:against|versus|vs?\.?|minus) `,
  ];
  const named = String.raw`(?<!\p{L})${arm} ["“]?${name.length > 1 ? loose : exact}["”]?`;
  if (!/\p{L}/u.test(name)) return [named];
  const other = `(?:${others.map((own) => bounded(anyCase(own), own)).join('|')})`;
  return [
    named,
    String.raw`${name.length > 1 ? loose : exact}(?= ${arm}(?!\p{L}))`,
    `(?<=["“])${exact}(?=["”])`,
    `${loose}(?=${versus}${other})`,
    `(?<=${other}${versus})${loose}`,
    ...(/^\p{Lu}/u.test(name)
      ? [String.raw`(?<=(?:\b(?:against|and|for|from|in|of|on|than|to|versus|vs|with)|[,:]) )${exact}(?!-| \p{Lu})`]
      : []),
  ];
}

interface Rule {
  pattern: string;
  /** The longer goes first. */
  length: number;
  to: string;
}

function partsOf(words: string[]): string[][] {
  return words.flatMap((_, from) => words.slice(from).map((_, more) => words.slice(from, from + more + 1)));
}

function rulesFor(aliases: Alias[], wording: Wording): Rule[] {
  const speaksOfArms = wording === 'prose' || wording === 'id';
  const armsWith = (part: string[]) =>
    new Set(
      aliases
        .filter(({ name }) => ` ${wordsOf(name).join(' ')} `.includes(` ${part.join(' ')} `))
        .map(({ code }) => code),
    );
  const tells = (word: string) => isDistinctive(word) && (wording !== 'medical' || DRUG_ENDING.test(word));

  return aliases.flatMap(({ name, code = HIDDEN }) => {
    const words = wordsOf(name);
    const to = speaksOfArms ? code : HIDDEN;
    const isTelling =
      words.length > 1
        ? /\p{L}/u.test(name)
        : words.some(tells) ||
          (wording !== 'medical' && /^\p{Lu}{2}$/u.test(name) && !ORDINARY.has(name.toLowerCase()));
    const isShort = name.length < 3;
    const whole = isTelling
      ? [bounded(isShort ? escaped(name) : anyCase(name), name), ...(isShort ? [] : [phrasePattern(words)])]
      : speaksOfArms
        ? markedPatterns(
            name,
            aliases.map((own) => own.name),
          )
        : [];
    const parts = partsOf(words).flatMap((part): Rule[] => {
      if (LINKS.has(part[0]) || LINKS.has(part[part.length - 1])) return [];
      const [length, isOwn] = [part.join(' ').length, armsWith(part).size === 1];
      const picksOut =
        speaksOfArms &&
        isOwn &&
        (part.length > 1 ? /\p{L}/u.test(part.join('')) : wording === 'id' && length > 2 && part[0] !== 'control');
      if (picksOut) return [{ pattern: phrasePattern(part), length, to }];
      if (!isCompound(part) && !(part.length === 1 && tells(part[0]))) return [];
      // A long word is the arm's even inside another, as in a column's name.
      const pattern = length > 6 && wording !== 'medical' && part.length === 1 ? anyCase(part[0]) : phrasePattern(part);
      return [{ pattern, length, to: HIDDEN }];
    });
    return [...whole.map((pattern) => ({ pattern, length: words.join(' ').length + 0.5, to })), ...parts];
  });
}

/** All names are replaced in one pass, since a real arm may be called "Arm A" too. */
export function mentionHider(aliases: Alias[], wording: Wording): (text: string) => string {
  const tidy = aliases.map(({ name, code }) => ({ name: name.normalize('NFC').trim(), code }));
  const rules = rulesFor(tidy, wording).sort((a, b) => b.length - a.length);
  if (rules.length === 0) return (text) => text;
  const mentions = new RegExp(rules.map(({ pattern }) => `(${pattern})`).join('|'), 'gu');
  return (text) => {
    const composed = text.normalize('NFC');
    const hidden = composed.replace(
      mentions,
      (_, ...groups: unknown[]) => rules[groups.findIndex((own) => own !== undefined)].to,
    );
    return hidden === composed ? text : hidden;
  };
}
