// A report's pages: its title, its sections in turn, and what stands on every page.
import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import type { Anchor, Report } from '../../core/present/closed-report.ts';
import type { Section } from '../../core/present/document.ts';
import { resource, SOFTWARE } from '../resources.ts';
import { anchorKeyword } from './anchor.ts';
import { layBlock } from './blocks.ts';
import { registerFonts } from './fonts.ts';
import { Page, STYLES } from './page.ts';

const MARGINS = { top: 62, bottom: 56, left: 50, right: 50 };
const BLOCK_GAP = 7;

function drawSection(page: Page, { title, blocks }: Section): void {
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
  if (doc.y > MARGINS.top) doc.y += 10;
  doc.outline.addItem(title);
  page.write(title, STYLES.section);
  doc.y += 4;
  blocks.forEach((block, index) => {
    if (index > 0) page.keep(together(index) + (block.type === 'heading' ? BLOCK_GAP : 0));
    if (block.type === 'heading' && index > 0 && doc.y > MARGINS.top) doc.y += BLOCK_GAP / 2;
    laid[index].draw();
    doc.y += block.type === 'heading' ? 3 : BLOCK_GAP;
  });
}

function drawMargins(page: Page, { confidentiality, runningTitle }: Report): void {
  const { doc } = page;
  const { count } = doc.bufferedPageRange();
  for (let index = 0; index < count; index++) {
    doc.switchToPage(index);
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

export function renderPdf(report: Report, anchor: Anchor, now: Date): Promise<Buffer> {
  const doc = new PDFDocument({
    size: 'A4',
    margins: MARGINS,
    bufferPages: true,
    pdfVersion: '1.7',
    lang: 'en',
    displayTitle: true,
    font: resource('dist', 'fonts', 'regular.ttf'),
    info: {
      Title: report.title,

      Creator: SOFTWARE,
      Keywords: anchorKeyword(anchor),
      CreationDate: now,
    },
  });
  registerFonts(doc);
  const page = new Page(doc);
  page.write(report.title, STYLES.title);
  page.write(report.subtitle, STYLES.subtitle);
  for (const section of report.sections) drawSection(page, section);
  drawMargins(page, report);
  doc.end();
  return buffer(doc);
}
