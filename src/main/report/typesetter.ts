// Lines to glyphs on the page. pdfkit's own text has one font and one direction, and is too slow for long tables.
import type { Font, Glyph } from 'fontkit';
import { hasRightToLeft } from '../../core/present/common/scripts.ts';
import { type Face, Fonts, INVISIBLE, type Weight } from './fonts.ts';
import { type Line, linesOf } from './lines.ts';

/** What pdfkit keeps for a font, from which it writes the subset, the widths and the text that a reader extracts. */
interface Embedded {
  id: string;
  subset: { includeGlyph(id: number): number };
  widths: number[];
  unicode: number[][];
  ref(): unknown;
}

interface Internals {
  font(source: Font): { _font: Embedded };
  _normalizeColor(colour: Colour): number[];
}

export type Colour = string | [number, number, number];

/** Lengths are in thousandths of the font's size. */
interface Placed {
  face: Face;
  glyph: Glyph;
  codes: number[];
  width: number;
  advance: number;
  x: number;
  y: number;
  /** Its number in the subset and the moves around it, once it has been drawn. */
  shown?: string;
}

export interface SetLine extends Line {
  weight: Weight;
  /** Its width, in font sizes. */
  advance: number;
  /** Kept once it has been drawn, for the cells of a table repeat. */
  drawn?: { operators: string; faces: Face[] };
}

/** Marks, joiners, and the letters of Hebrew, Arabic and old Korean, whose shape or place depends on their neighbours. */
const NEEDS_SHAPING = /[\p{M}\p{Default_Ignorable_Code_Point}\u0590-\u08ff\u1100-\u11ff\ufb1d-\ufdff\ufe70-\ufefc]/u;
const JOINERS = [0x200c, 0x200d];
const THICKENING = 0.03;

const short = (value: number) => Math.round(value * 100) / 100;

export class Typesetter {
  private static readonly all = new WeakMap<PDFKit.PDFDocument, Typesetter>();
  private readonly doc: PDFKit.PDFDocument;
  private readonly fonts = new Fonts();
  private readonly embedded = new Map<Font, Embedded>();
  private readonly colours = new Map<string, string>();
  /** By a character's code and that of the next, which sets its kerning. */
  private readonly pairs = { regular: new Map<number, Placed>(), bold: new Map<number, Placed>() };
  private readonly unwrapped = { regular: new Map<string, SetLine[]>(), bold: new Map<string, SetLine[]>() };
  private readonly words = new Map<string, Placed[]>();

  private constructor(doc: PDFKit.PDFDocument) {
    this.doc = doc;
  }

  static of(doc: PDFKit.PDFDocument): Typesetter {
    const own = Typesetter.all.get(doc) ?? new Typesetter(doc);
    Typesetter.all.set(doc, own);
    return own;
  }

  private faceFor(code: number, weight: Weight): Face {
    return this.fonts.faceFor(code, weight) ?? this.fonts.main(weight);
  }

  /** There are no ligatures, so that "->" and "1x2" print as they were typed. */
  private pair(code: number, following: number, weight: Weight): Placed {
    // Nor is a space kerned, which would run small words and figures together.
    const next = Math.min(code, following) > 0x20 && Math.max(code, following) < 0x2e80 ? following : 0;
    const key = code * 0x4000 + next;
    let placed = this.pairs[weight].get(key);
    if (placed) return placed;
    const face = this.faceFor(code, weight);
    const [glyph, scale] = [face.font.glyphForCodePoint(code), 1000 / face.font.unitsPerEm];
    const isKerned = next > 0 && face === this.fonts.main(weight) && face === this.faceFor(next, weight);
    const kerned = isKerned ? face.font.layout(String.fromCodePoint(code, next), { calt: false }) : undefined;
    const advance = kerned?.glyphs[0].id === glyph.id ? kerned.positions[0].xAdvance : glyph.advanceWidth;
    placed = { face, glyph, codes: [code], width: glyph.advanceWidth * scale, advance: advance * scale, x: 0, y: 0 };
    this.pairs[weight].set(key, placed);
    return placed;
  }

  private shapedIn(face: Face, text: string, backwards: boolean): Placed[] {
    const { glyphs, positions } = face.font.layout(text, [], null, null, backwards ? 'rtl' : 'ltr');
    const scale = 1000 / face.font.unitsPerEm;
    return glyphs.flatMap((glyph, index) => {
      const { xAdvance, xOffset, yOffset } = positions[index];
      // A joiner has done its work, and is left as a space without width.
      if (xAdvance === 0 && glyph.id === face.font.glyphForCodePoint(0x20).id) return [];
      // Readers turn a whole word round, and a ligature's letters with it.
      const codes = backwards ? glyph.codePoints.toReversed() : glyph.codePoints;
      const [width, advance, x, y] = [glyph.advanceWidth, xAdvance, xOffset, yOffset].map((own) => own * scale);
      return [{ face, glyph, codes, width, advance, x, y }];
    });
  }

  private word(text: string, backwards: boolean, weight: Weight): Placed[] {
    const key = `${weight} ${backwards} ${text}`;
    const known = this.words.get(key);
    if (known) return known;
    const parts: { face: Face; text: string }[] = [];
    for (const character of text) {
      const [code, last] = [character.codePointAt(0) ?? 0, parts.at(-1)];
      if (character.search(INVISIBLE) >= 0) {
        if (last && JOINERS.includes(code) && last.face.font.hasGlyphForCodePoint(code)) last.text += character;
      } else if (last?.face === this.faceFor(code, weight)) last.text += character;
      else parts.push({ face: this.faceFor(code, weight), text: character });
    }
    const placed = (backwards ? parts.reverse() : parts).flatMap((part) =>
      backwards || NEEDS_SHAPING.test(part.text)
        ? this.shapedIn(part.face, part.text, backwards)
        : this.glyphsOf(part.text, false, weight),
    );
    this.words.set(key, placed);
    return placed;
  }

  /** From left to right. */
  private glyphsOf(text: string, backwards: boolean, weight: Weight): Placed[] {
    if (backwards || NEEDS_SHAPING.test(text)) {
      const words = text.split(/( )/);
      return (backwards ? words.reverse() : words).flatMap((word) => this.word(word, backwards, weight));
    }
    const placed: Placed[] = [];
    for (let index = 0; index < text.length;) {
      const code = text.codePointAt(index) ?? 0;
      index += code > 0xffff ? 2 : 1;
      placed.push(this.pair(code, text.codePointAt(index) ?? 0, weight));
    }
    return placed;
  }

  private advanceOf(text: string, backwards: boolean, weight: Weight): number {
    let total = 0;
    for (const { advance } of this.glyphsOf(text, backwards, weight)) total += advance;
    return total / 1000;
  }

  private set(text: string, weight: Weight, room = Infinity, most?: number): SetLine[] {
    const fits = (part: string) => room === Infinity || this.advanceOf(part, hasRightToLeft(part), weight) <= room;
    return linesOf(this.fonts.printable(text), fits, most).map(({ runs, fromRight }) => {
      const advance = runs.reduce((total, run) => total + this.advanceOf(run.text, run.backwards, weight), 0);
      return { runs, fromRight, weight, advance, drawn: undefined };
    });
  }

  lines(text: string, weight: Weight, size: number, width = Infinity, most = Infinity): SetLine[] {
    let whole = this.unwrapped[weight].get(text);
    if (!whole) this.unwrapped[weight].set(text, (whole = this.set(text, weight)));
    const room = (width + 0.01) / size;
    return whole.length <= most && whole.every(({ advance }) => advance <= room)
      ? whole
      : this.set(text, weight, room, most);
  }

  private embed(font: Font): Embedded {
    let own = this.embedded.get(font);
    if (!own) this.embedded.set(font, (own = (this.doc as unknown as Internals).font(font)._font));
    return own;
  }

  private include({ face, glyph, width, advance, x, codes }: Placed): string {
    const { subset, widths, unicode } = this.embed(face.font);
    const number = subset.includeGlyph(glyph.id);
    widths[number] ??= width;
    unicode[number] ??= codes;
    const move = (left: number) => (Math.abs(left) < 0.5 ? '' : `>${Math.round(left)}<`);
    return move(-x) + number.toString(16).padStart(4, '0') + move(width + x - advance);
  }

  private colourOf(colour: Colour): string {
    const key = String(colour);
    const own =
      this.colours.get(key) ??
      (this.doc as unknown as Internals)
        ._normalizeColor(colour)
        .map((part) => part.toFixed(3))
        .join(' ');
    this.colours.set(key, own);
    return own;
  }

  rule(left: number, right: number, y: number, colour: Colour): void {
    const path = `${short(left)} ${short(y)} m ${short(right)} ${short(y)} l`;
    this.doc.addContent(`q ${this.colourOf(colour)} RG 0.5 w ${path} S Q`);
  }

  private operatorsOf({ runs, weight }: SetLine): NonNullable<SetLine['drawn']> {
    const [parts, faces]: [string[], Face[]] = [[], []];
    let rise = 0;
    const between = (operators: string) => parts.push(parts.length > 0 ? `>]TJ ${operators}[<` : `${operators}[<`);
    for (const { text, backwards } of runs)
      for (const placed of this.glyphsOf(text, backwards, weight)) {
        if (placed.face !== faces.at(-1)) {
          between(`/${this.embed(placed.face.font).id} 1 Tf ${placed.face.thickened ? 2 : 0} Tr`);
          faces.push(placed.face);
        }
        if (placed.y !== rise) between(`${Math.round((rise = placed.y)) / 1000} Ts`);
        parts.push((placed.shown ??= this.include(placed)));
      }
    if (parts.length > 0) parts.push(rise === 0 ? '>]TJ' : '>]TJ 0 Ts');
    return { operators: parts.join(''), faces };
  }

  /** Several lines are one write to the page, since pdfkit holds each write apart until the end. */
  draw(lines: { line: SetLine; left: number; baseline: number }[], size: number, colour: Colour): void {
    const [ink, scale] = [this.colourOf(colour), `${short(size)} 0 0 ${short(-size)}`];
    const fonts = this.doc.page.fonts as Record<string, unknown>;
    let [text, outline] = ['', ''];
    for (const { line, left, baseline } of lines) {
      const { operators, faces } = (line.drawn ??= this.operatorsOf(line));
      for (const { font, thickened } of faces) {
        const own = this.embed(font);
        fonts[own.id] ??= own.ref();
        if (thickened) outline = ` ${ink} RG ${short(THICKENING * size)} w []0 d`;
      }
      if (operators) text += `${scale} ${short(left)} ${short(baseline)} Tm ${operators}\n`;
    }
    if (text) this.doc.page.write(Buffer.from(`q ${ink} rg${outline} BT\n${text}ET Q\n`, 'latin1'));
  }
}
