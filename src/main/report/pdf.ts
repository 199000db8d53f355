// A report's pages: its title, its sections in turn, and what stands on every page.
import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import type { Section } from '../../core/present/common/document.ts';
import type { Anchor, Report } from '../../core/present/report/reports.ts';
import { resource, SOFTWARE } from '../resources.ts';
import { anchorKeyword } from './anchor.ts';
import { layBlock } from './blocks.ts';
import { registerFonts } from './fonts.ts';
import { Page, STYLES } from './page.ts';
import { protect } from './protection.ts';

const MARGINS = { top: 62, bottom: 56, left: 50, right: 50 };
const BLOCK_GAP = 7;

const CONTENTS_COLUMNS = 3;
const LEAST_LISTED = 3;
const CONTENTS_LINE = 11.5;

/** Gives the number of the page that it starts on. */
function drawSection(page: Page, { title, blocks }: Section, id: string, isCover: boolean): number {
  const { doc } = page;
  const laid = blocks.map((block) => layBlock(page, block));
  /** A heading stays with what follows it, and a sentence with its figure. */
  const together = (index: number): number => {
    if (index >= blocks.length) return 0;
    const leads =
      blocks[index].type === 'heading' ||
      (blocks[index].type === 'text' && blocks.slice(index).find(({ type }) => type !== 'text')?.type === 'figure');
    return laid[index].opening + BLOCK_GAP + (leads ? together(index + 1) : 0);
  };
  page.keep(45 + together(0));
  if (doc.y > MARGINS.top && !isCover) doc.y += 10;
  const [bookmark, start] = [doc.outline.addItem(title), doc.bufferedPageRange().count];
  doc.addNamedDestination(id, 'FitH', doc.page.height - doc.y);
  if (!isCover) page.write(title, STYLES.section);
  doc.y += 4;
  blocks.forEach((block, index) => {
    if (index > 0) page.keep(together(index) + (block.type === 'heading' ? BLOCK_GAP : 0));
    if (block.type === 'heading' && index > 0 && doc.y > MARGINS.top) doc.y += BLOCK_GAP / 2;
    if (block.type === 'heading') bookmark.addItem(block.text);
    laid[index].draw();
    doc.y += block.type === 'heading' ? 3 : BLOCK_GAP;
  });
  return start;
}

interface Entry {
  title: string;
  id: string;
  number: number;
}

/** Leaves room for the contents, which are written once the pages are known. */
function roomForContents(page: Page, entries: number) {
  const height = CONTENTS_LINE * Math.ceil(entries / CONTENTS_COLUMNS) + 2;
  page.keep(height + 6);
  page.rule();
  const place = { sheet: page.doc.bufferedPageRange().count - 1, top: page.doc.y + 4 };
  page.doc.y = place.top + height;
  page.rule();
  return place;
}

function drawContents(page: Page, { sheet, top }: { sheet: number; top: number }, entries: Entry[]): void {
  const { doc } = page;
  const [rows, width] = [Math.ceil(entries.length / CONTENTS_COLUMNS), page.width / CONTENTS_COLUMNS];
  doc.switchToPage(sheet);
  entries.forEach(({ title, id, number }, index) => {
    const place = { x: page.left + width * Math.floor(index / rows), width: width - 14 };
    const y = top + CONTENTS_LINE * (index % rows);
    doc.y = y;
    page.write(title, STYLES.small, {
      ...place,
      width: place.width - 14,
      height: CONTENTS_LINE,
      ellipsis: true,
      goTo: id,
    });
    doc.y = y;
    page.write(String(number), STYLES.small, { ...place, align: 'right' });
  });
}

export interface PdfOptions {
  anchor?: Anchor;
  now: Date;
  paper?: 'a4' | 'letter';
  password?: string;
}

function drawWatermark({ doc }: Page, text: string): void {
  const [x, y] = [doc.page.width / 2, doc.page.height / 2];
  doc.save().rotate(-50, { origin: [x, y] });
  doc.font('bold').fontSize(90).fillColor('black', 0.08);
  doc.text(text, x - doc.widthOfString(text) / 2, y - 55, { lineBreak: false }).restore();
}

function drawMargins(page: Page, { confidentiality, runningTitle, watermark }: Report): void {
  const { doc } = page;
  const { count } = doc.bufferedPageRange();
  for (let index = 0; index < count; index++) {
    doc.switchToPage(index);
    if (watermark) drawWatermark(page, watermark);
    // With a height, pdfkit does not start a new page for text in the margin.
    const line = (y: number, text: string, align: 'left' | 'right', share = 1) => {
      doc.y = y;
      page.write(text, STYLES.small, { align, width: page.width * share, height: 12, ellipsis: true });
    };
    line(30, confidentiality, 'right');
    line(doc.page.height - 40, runningTitle, 'left', 0.85);
    line(doc.page.height - 40, `Page ${index + 1} of ${count}`, 'right');
  }
}

export async function renderPdf(
  report: Report,
  { anchor, now, paper = 'a4', password }: PdfOptions,
): Promise<Uint8Array> {
  const doc = new PDFDocument({
    size: paper.toUpperCase(),
    margins: MARGINS,
    bufferPages: true,
    pdfVersion: '1.7',
    lang: 'en',
    displayTitle: true,
    font: resource('dist', 'fonts', 'regular.ttf'),
    info: {
      Title: report.title,

      Creator: SOFTWARE,
      ...(anchor && { Keywords: anchorKeyword(anchor) }),
      CreationDate: now,
    },
  });
  registerFonts(doc);
  const page = new Page(doc);
  page.write(report.title, STYLES.title);
  page.write(report.subtitle, STYLES.subtitle);
  doc.y += 4;
  const { sections, appendixFrom = sections.length } = report;
  // The contents have one line for the whole appendix, and the signature follows it.
  const isListed = (index: number) => index <= appendixFrom || index === sections.length - 1;
  const listed = [...sections.keys()].filter(isListed).length;
  // On a cover page the results come first.
  let contents = report.coverPage || listed < LEAST_LISTED ? undefined : roomForContents(page, listed);
  const entries = sections.flatMap((section, index): Entry[] => {
    if (index === 1 && report.coverPage) contents = roomForContents(page, listed);
    const afterCover = index === 1 && report.coverPage && doc.bufferedPageRange().count === 1;
    if (afterCover || index === appendixFrom) doc.addPage();
    if (index === appendixFrom) page.write('Appendix', STYLES.title);
    const id = index < appendixFrom ? `section ${index}` : (section.id ?? `section ${index}`);
    const entry = {
      title: index === appendixFrom ? 'Appendix' : section.title,
      id,
      number: drawSection(page, section, id, index === 0 && Boolean(report.coverPage)),
    };
    return isListed(index) ? [entry] : [];
  });
  if (contents) drawContents(page, contents, entries);
  drawMargins(page, report);
  doc.end();
  const bytes = await buffer(doc);
  return password ? protect(bytes, password) : bytes;
}
