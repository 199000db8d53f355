// Text on the page, and the decision to start a new one.
import { INK } from '../../core/present/charts/theme.ts';
import { printable, type Weight } from './fonts.ts';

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

const LINE_GAP = 1.6;

export class Page {
  readonly doc: PDFKit.PDFDocument;

  constructor(doc: PDFKit.PDFDocument) {
    this.doc = doc;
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

  private styled(text: string, { size, weight = 'regular', colour = INK.text }: TextStyle): string {
    this.doc.font(weight).fontSize(size).fillColor(colour, 1);
    return printable(this.doc, text);
  }

  widthOf(text: string, style: TextStyle): number {
    return this.doc.widthOfString(this.styled(text, style));
  }

  heightOf(text: string, style: TextStyle, width = this.width): number {
    return this.doc.heightOfString(this.styled(text || ' ', style), { width, lineGap: LINE_GAP });
  }

  /** Writes from the current line, and leaves the cursor under the text. */
  write(
    text: string,
    style: TextStyle,
    { x = this.left, width = this.width, ...options }: PDFKit.Mixins.TextOptions & { x?: number } = {},
  ): void {
    this.doc.text(this.styled(text, style), x, this.doc.y, { width, lineGap: LINE_GAP, ...options });
  }

  rule(colour = INK.grid): void {
    const { doc, left, width } = this;
    doc
      .save()
      .moveTo(left, doc.y)
      .lineTo(left + width, doc.y)
      .lineWidth(0.5)
      .stroke(colour)
      .restore();
  }
}
