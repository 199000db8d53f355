// The part of the canvas API that Chart.js uses, drawn as vectors onto a pdfkit page.
import { type Colour, Typesetter } from './typesetter.ts';

interface Style {
  fillStyle: string;
  strokeStyle: string;
  lineWidth: number;
  lineCap: string;
  lineJoin: string;
  font: string;
  textAlign: string;
  textBaseline: string;
  dash: number[];
}

/** From the given baseline down to the alphabetic one, in font sizes. */
const BASELINE_SHIFT: Record<string, number> = { top: 0.85, middle: 0.36, bottom: -0.2 };
const ALIGN_SHIFT: Record<string, number> = { center: 0.5, right: 1, end: 1 };
const ARC_SEGMENTS = 24;

function colourAndOpacity(style: string): [Colour, number] {
  const parts = /^rgba?\((.*)\)$/.exec(style)?.[1].split(',').map(Number);
  return parts ? [[parts[0], parts[1], parts[2]], parts.at(3) ?? 1] : [style, 1];
}

export class PdfCanvas implements Style {
  fillStyle = '#000000';
  strokeStyle = '#000000';
  lineWidth = 1;
  lineCap = 'butt';
  lineJoin = 'miter';
  font = '10px sans-serif';
  textAlign = 'left';
  textBaseline = 'alphabetic';
  dash: number[] = [];
  readonly canvas: { width: number; height: number; getContext: () => PdfCanvas };
  private readonly doc: PDFKit.PDFDocument;
  private readonly saved: Style[] = [];
  /** Kept apart from the page, since a canvas can fill and then stroke one path and PDF cannot. */
  private path: (() => void)[] = [];

  constructor(doc: PDFKit.PDFDocument, width: number, height: number) {
    this.doc = doc;
    this.canvas = { width, height, getContext: () => this };
  }

  save(): void {
    const { fillStyle, strokeStyle, lineWidth, lineCap, lineJoin, font, textAlign, textBaseline, dash } = this;
    this.saved.push({ fillStyle, strokeStyle, lineWidth, lineCap, lineJoin, font, textAlign, textBaseline, dash });
    this.doc.save();
  }

  restore(): void {
    Object.assign(this, this.saved.pop());
    this.doc.restore();
  }

  // Chart.js calls these to clear a screen and to match its pixel density. A page needs neither.
  resetTransform(): void {}
  setTransform(): void {}
  clearRect(): void {}

  translate(x: number, y: number): void {
    this.doc.translate(x, y);
  }

  rotate(radians: number): void {
    this.doc.rotate((radians * 180) / Math.PI);
  }

  setLineDash(dash: number[]): void {
    this.dash = dash;
  }

  beginPath(): void {
    this.path = [];
  }

  closePath(): void {
    this.path.push(() => this.doc.closePath());
  }

  moveTo(x: number, y: number): void {
    this.path.push(() => this.doc.moveTo(x, y));
  }

  lineTo(x: number, y: number): void {
    if (this.path.length === 0) this.moveTo(x, y);
    else this.path.push(() => this.doc.lineTo(x, y));
  }

  rect(x: number, y: number, width: number, height: number): void {
    this.path.push(() => this.doc.rect(x, y, width, height));
  }

  arc(x: number, y: number, radius: number, from: number, to: number): void {
    for (let segment = 0; segment <= ARC_SEGMENTS; segment++) {
      const angle = from + ((to - from) * segment) / ARC_SEGMENTS;
      this.lineTo(x + radius * Math.cos(angle), y + radius * Math.sin(angle));
    }
  }

  private trace(): boolean {
    for (const step of this.path) step();
    return this.path.length > 0;
  }

  fill(): void {
    this.doc.fillColor(...colourAndOpacity(this.fillStyle));
    if (this.trace()) this.doc.fill();
  }

  stroke(): void {
    const { doc, dash } = this;
    doc
      .strokeColor(...colourAndOpacity(this.strokeStyle))
      .lineWidth(this.lineWidth)
      .lineCap(this.lineCap)
      .lineJoin(this.lineJoin);
    doc.addContent(`[${dash.map((length) => length.toFixed(2)).join(' ')}] 0 d`);
    if (this.trace()) doc.stroke();
  }

  clip(): void {
    if (this.trace()) this.doc.clip();
  }

  fillRect(x: number, y: number, width: number, height: number): void {
    this.doc
      .fillColor(...colourAndOpacity(this.fillStyle))
      .rect(x, y, width, height)
      .fill();
  }

  /** As on a canvas, the text is one line. */
  private set(text: string) {
    const type = Typesetter.of(this.doc);
    const size = Number(/([\d.]{1,24})px/.exec(this.font)?.[1]);
    const weight = /\b(bold|600)\b/.test(this.font) ? 'bold' : 'regular';
    const [line] = type.lines(String(text).replace(/[\r\n\u2028\u2029]/g, ' '), weight, size);
    return { type, line, size, width: line.advance * size };
  }

  measureText(text: string): { width: number } {
    // A line loses the spaces at its end, which a canvas counts.
    return {
      width: String(text).endsWith(' ') ? this.set(`${text}|`).width - this.set('|').width : this.set(text).width,
    };
  }

  fillText(text: string, x: number, y: number): void {
    const { type, line, size, width } = this.set(text);
    const [colour, opacity] = colourAndOpacity(this.fillStyle);
    this.doc.fillOpacity(opacity);
    const left = x - width * (ALIGN_SHIFT[this.textAlign] ?? 0);
    type.draw([{ line, left, baseline: y + size * (BASELINE_SHIFT[this.textBaseline] ?? 0) }], size, colour);
  }
}
