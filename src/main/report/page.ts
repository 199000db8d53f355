// Text on the page, and the decision to start a new one.
import { largest } from '../../core/numerics/arrays.ts';
import { INK } from '../../core/present/charts/theme.ts';
import type { Weight } from './fonts.ts';
import { type SetLine, Typesetter } from './typesetter.ts';

export interface TextStyle {
  size: number;
  weight?: Weight;
  colour?: string;
}

const ACCENT = '#005c9e';

export const STYLES = {
  title: { size: 19, weight: 'bold' },
  subtitle: { size: 11.5, colour: INK.muted },
  section: { size: 13.5, weight: 'bold', colour: ACCENT },
  heading: { size: 10.5, weight: 'bold' },
  body: { size: 9.3 },
  label: { size: 9.3, colour: INK.muted },
  small: { size: 8, colour: INK.muted },
  cell: { size: 7.8 },
  headerCell: { size: 7.4, weight: 'bold', colour: INK.muted },
} satisfies Record<string, TextStyle>;

export interface Placing {
  x?: number;
  width?: number;
  align?: 'left' | 'center' | 'right';
  /** Text that would be taller is cut, with an ellipsis, and never starts a new page. */
  height?: number;
  ellipsis?: true;
  /** The destination that a click leads to. */
  goTo?: string;
}

const LINE_GAP = 1.6;
/** Those of the main font, in font sizes. Every script keeps to its lines. */
const [ASCENT, TEXT_HEIGHT] = [0.969, 1.21];
const ALIGN_SHARE = { left: 0, center: 0.5, right: 1 };

export const lineHeight = ({ size }: TextStyle) => size * TEXT_HEIGHT + LINE_GAP;

export class Page {
  readonly doc: PDFKit.PDFDocument;
  private readonly type: Typesetter;

  constructor(doc: PDFKit.PDFDocument) {
    this.doc = doc;
    this.type = Typesetter.of(doc);
  }

  get left(): number {
    return this.doc.page.margins.left;
  }

  get width(): number {
    return this.doc.page.width - this.left - this.doc.page.margins.right;
  }

  get room(): number {
    return this.doc.page.maxY() - this.doc.y;
  }

  get fullHeight(): number {
    return this.doc.page.maxY() - this.doc.page.margins.top;
  }

  /** Starts a new page unless this much fits on this one. What no page could hold starts here and flows on. */
  keep(height: number): void {
    if (this.room < (height > this.fullHeight ? 60 : height)) this.doc.addPage();
  }

  linesOf(text: string, { size, weight = 'regular' }: TextStyle, width?: number, most?: number): SetLine[] {
    return this.type.lines(text, weight, size, width, most);
  }

  widthOf(text: string, style: TextStyle): number {
    return style.size * largest(this.linesOf(text, style).map(({ advance }) => advance));
  }

  heightOf(text: string, style: TextStyle, width = this.width): number {
    return this.linesOf(text, style, width).length * lineHeight(style);
  }

  /** Columns of lines side by side, from one height down. It leaves the cursor where it is. */
  drawLines(columns: SetLine[][], style: TextStyle, top: number, placings: Placing[]): void {
    const { size, colour = INK.text } = style;
    const placed = [];
    for (const [column, lines] of columns.entries()) {
      const { x = this.left, width = this.width, align = 'left', goTo } = placings[column];
      for (const [index, line] of lines.entries()) {
        const [own, y] = [line.advance * size, top + index * lineHeight(style)];
        const left = x + ALIGN_SHARE[line.fromRight ? 'right' : align] * (width - own);
        placed.push({ line, left, baseline: y + ASCENT * size });
        if (goTo) this.doc.goTo(left, y, own, size * TEXT_HEIGHT, goTo);
      }
    }
    this.type.draw(placed, size, colour);
  }

  /** Writes from the current line, and leaves the cursor under the text. */
  write(text: string, style: TextStyle, placing: Placing = {}): void {
    const { width = this.width, height } = placing;
    const most = height === undefined ? undefined : Math.max(1, Math.floor((height + LINE_GAP) / lineHeight(style)));
    for (const line of text ? this.linesOf(text, style, width, most) : []) {
      if (height === undefined && this.room < style.size * TEXT_HEIGHT) this.doc.addPage();
      this.drawLines([[line]], style, this.doc.y, [placing]);
      this.doc.y += lineHeight(style);
    }
  }

  rule(colour = INK.grid): void {
    this.type.rule(this.left, this.left + this.width, this.doc.y, colour);
  }
}
