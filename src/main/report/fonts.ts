import { readFileSync } from 'node:fs';
import PDFDocument from 'pdfkit';
import { resource } from '../resources.ts';

export type Weight = 'regular' | 'bold';

export function registerFonts(doc: PDFKit.PDFDocument): void {
  for (const weight of ['regular', 'bold'])
    doc.registerFont(weight, readFileSync(resource('dist', 'fonts', `${weight}.ttf`)));
}

interface WithFont {
  _font: { font: { hasGlyphForCodePoint(code: number): boolean } };
}

/** A character that the font lacks is written as its code, where it would otherwise be an empty box. */
export function printable(doc: PDFKit.PDFDocument, text: string): string {
  const { font } = (doc as unknown as WithFont)._font;
  return text
    .normalize('NFC')
    .replace(/\r\n?/g, '\n')
    .replace(/[^\n -~]/gu, (character) => {
      const code = character.codePointAt(0) ?? 0;
      if (character === '\t') return ' ';
      return code > 0x9f && font.hasGlyphForCodePoint(code)
        ? character
        : `[U+${code.toString(16).toUpperCase().padStart(4, '0')}]`;
    });
}

let regular: WithFont['_font']['font'] | undefined;

/** The distinct characters that no font has, in the text of a report, of blocks or of any other plain data. */
export function unprintableIn(value: unknown): string[] {
  const font = (regular ??= (new PDFDocument({ font: resource('dist', 'fonts', 'regular.ttf') }) as unknown as WithFont)
    ._font.font);
  const characters = new Set<string>();
  JSON.stringify(value, (_, item: unknown) => {
    if (typeof item === 'string')
      for (const own of item.normalize('NFC').match(/[^\t\r\n -~]/gu) ?? []) characters.add(own);
    return item;
  });
  return [...characters].filter((own) => own <= '\x9f' || !font.hasGlyphForCodePoint(own.codePointAt(0) ?? 0));
}
