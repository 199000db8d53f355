// The scripts that the main font lacks, and the direction in which their text runs.

/** In the order in which they are tried. Files are in the window's folder `fonts`, where the PDF reads them too. */
export const FALLBACK_FONTS: { regular: string; bold?: string; ranges: [number, number][] }[] = [
  {
    regular: 'arabic.ttf',
    bold: 'arabic-bold.ttf',
    ranges: [
      [0x600, 0x8ff],
      [0xfb50, 0xfdff],
      [0xfe70, 0xfefc],
    ],
  },
  {
    regular: 'hebrew.ttf',
    bold: 'hebrew-bold.ttf',
    ranges: [
      [0x590, 0x5ff],
      [0xfb1d, 0xfb4f],
    ],
  },
  {
    regular: 'korean.otf',
    ranges: [
      [0x1100, 0x11ff],
      [0x3130, 0x318f],
      [0xa960, 0xa97f],
      [0xac00, 0xd7ff],
    ],
  },
  {
    regular: 'han.ttf',
    ranges: [
      [0x2e80, 0x312f],
      [0x3190, 0x9fff],
      [0xf900, 0xfaff],
      [0xfe10, 0xfe6f],
      [0xff00, 0xffef],
      [0x20000, 0x323af],
    ],
  },
];

const LETTER = String.raw`(?=\p{L})[\p{Script_Extensions=Arabic}\p{Script=Hebrew}]`;
const WORD = String.raw`${LETTER}(?:${LETTER}|\p{M}|\u200c|\u200d|[׳״])*`;
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
const CONTROLS = /\p{Bidi_Control}/gu;
/** Words with nothing between them but spaces, their own punctuation, or a lone number such as a dose. */
const PHRASE = new RegExp(
  String.raw`${WORD}(?:(?:[ ،؛؟־]+(?:[\d٠-٩۰-۹]+(?:[.٫][\d٠-٩۰-۹]+)? )?|["'.-])${WORD})*؟?`,
  'gu',
);
const LETTERS = new RegExp(LETTER, 'gu');
const OPENS_RIGHT_TO_LEFT = new RegExp(String.raw`^[^\p{L}\d]*${LETTER}`, 'u');
/** What a report puts between names whose order matters. */
const JOINS_NAMES =
  /(?:^| )(?:against|and|at|by|for|from|in|minus|of|on|over|than|to|versus|vs\.?|with|[−–/÷<>→])(?: |$)/;
/** A figure with its sign and unit, or several with only Latin text between them. */
const FIGURES = /[−+±<>≤≥-]?[\dA-Za-z](?:[ -'*-Z^-z−–±≤≥×·]*[\dA-Za-z])?%?/g;

const [LEFT_ISOLATE, RIGHT_ISOLATE, END_ISOLATE] = ['\u2066', '\u2067', '\u2069'];

export const hasRightToLeft = (text: string) => RIGHT_TO_LEFT.test(text);

/** Whether a paragraph is itself Arabic or Hebrew, and not a sentence of the report with such names in it. */
export function runsRightToLeft(paragraph: string): boolean {
  if (!OPENS_RIGHT_TO_LEFT.test(paragraph) || JOINS_NAMES.test(paragraph)) return false;
  return (paragraph.match(LETTERS) ?? []).length > 2 * (paragraph.match(/[A-Za-z]/g) ?? []).length;
}

/**
 * Left alone, the bidirectional algorithm draws the figures beside an Arabic or Hebrew name into its direction, so that
 * "NAME: 12, OTHER: 15" changes order and a sign or a date turns round. Isolates prevent that. The text's own
 * controls are dropped, since they could turn any figure round.
 */
export function isolated(text: string): string {
  const plain = text.replace(CONTROLS, '');
  if (!hasRightToLeft(plain)) return plain;
  const isolate = (paragraph: string) =>
    runsRightToLeft(paragraph)
      ? RIGHT_ISOLATE + paragraph.replace(FIGURES, `${LEFT_ISOLATE}$&${END_ISOLATE}`) + END_ISOLATE
      : paragraph.replace(PHRASE, `${RIGHT_ISOLATE}$&${END_ISOLATE}`);
  return plain.split('\n').map(isolate).join('\n');
}
