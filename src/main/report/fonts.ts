// Which font has a character. A font is read only when a character asks for it.
import { readFileSync } from 'node:fs';
import { create, type Font } from 'fontkit';
import { FALLBACK_FONTS } from '../../core/present/common/scripts.ts';
import { resource } from '../resources.ts';

export type Weight = 'regular' | 'bold';

export interface Face {
  font: Font;
  /** Bold was asked for and the font has none, so its outlines are thickened. */
  thickened: boolean;
}

/** Joiners, variation selectors, direction controls and the like, which have no shape. */
export const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;

const mainFont = (weight: Weight) => resource('dist', 'fonts', `${weight}.ttf`);

export function registerFonts(doc: PDFKit.PDFDocument): void {
  for (const weight of ['regular', 'bold'] as const) doc.registerFont(weight, mainFont(weight));
}

export class Fonts {
  private readonly opened = new Map<string, Face>();
  private readonly chosen = { regular: new Map<number, Face | null>(), bold: new Map<number, Face | null>() };

  private open(path: string, thickened = false): Face {
    const key = thickened ? `${path} thickened` : path;
    const face = this.opened.get(key) ?? {
      font: thickened ? this.open(path).font : (create(readFileSync(path)) as Font),
      thickened,
    };
    this.opened.set(key, face);
    return face;
  }

  main(weight: Weight): Face {
    return this.open(mainFont(weight));
  }

  private search(code: number, weight: Weight): Face | null {
    if (code < 0x20 || (code >= 0x7f && code <= 0x9f)) return null;
    if (this.main(weight).font.hasGlyphForCodePoint(code)) return this.main(weight);
    // After the script's own font the others are tried, for they have symbols and rare ideographs too.
    const own = FALLBACK_FONTS.filter(({ ranges }) => ranges.some(([from, to]) => code >= from && code <= to));
    for (const files of [...own, ...FALLBACK_FONTS.toReversed()]) {
      const face = this.open(resource('dist', 'renderer', 'fonts', files[weight] ?? files.regular), !files[weight]);
      if (face.font.hasGlyphForCodePoint(code)) return face;
    }
    return null;
  }

  faceFor(code: number, weight: Weight): Face | null {
    let face = this.chosen[weight].get(code);
    if (face === undefined) this.chosen[weight].set(code, (face = this.search(code, weight)));
    return face;
  }

  lacks(character: string): boolean {
    return character.search(INVISIBLE) < 0 && !this.faceFor(character.codePointAt(0) ?? 0, 'regular');
  }

  /** A character that no font has is written as its code, where it would otherwise be an empty box. */
  printable(text: string): string {
    if (!/[^\n -~]/.test(text)) return text;
    const codeOf = (character: string) => (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
    return tidied(text).replace(UNUSUAL, (own) => (this.lacks(own) ? `[U+${codeOf(own)}]` : own));
  }
}

const UNUSUAL = /[^\n -~]/gu;

const tidied = (text: string) =>
  text
    .normalize('NFC')
    .replace(/\r\n?|[\u2028\u2029]/g, '\n')
    .replaceAll('\t', ' ');

/** The distinct characters that no font has, in the text of a report, of blocks or of any other plain data. */
export function unprintableIn(value: unknown): string[] {
  const characters = new Set<string>();
  function collect(item: unknown): void {
    if (typeof item === 'string') {
      if (item.search(UNUSUAL) >= 0) for (const own of tidied(item).match(UNUSUAL) ?? []) characters.add(own);
    } else if (typeof item === 'object' && item !== null && !ArrayBuffer.isView(item))
      Object.values(item).forEach(collect);
  }
  collect(value);
  const fonts = new Fonts();
  return [...characters].filter((own) => fonts.lacks(own));
}
