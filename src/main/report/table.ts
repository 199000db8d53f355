import { largest, sum } from '../../core/numerics/arrays.ts';
import { INK } from '../../core/present/charts/theme.ts';
import type { TableBlock } from '../../core/present/common/document.ts';
import { type Page, STYLES, type TextStyle } from './page.ts';

const GUTTER = 7;
const PADDING = 3;

/** Every column gets its longest word; the room left goes to those whose cells would otherwise wrap. */
function columnWidths(page: Page, { columns, rows }: TableBlock): number[] {
  const widest = (texts: string[], style: TextStyle) =>
    largest([0, ...[...new Set(texts)].map((text) => page.widthOf(text, style))]) + 1;
  const wordsOf = (texts: string[]) => texts.flatMap((text) => text.split(' '));
  const available = page.width - GUTTER * (columns.length - 1);
  const measures = columns.map(({ title }, index) => {
    const cells = rows.map((row) => row[index]);
    const header = widest(wordsOf([title]), STYLES.headerCell);
    const natural = Math.max(header, widest(cells, STYLES.cell));
    // Short cells, such as dates and intervals, are not worth wrapping.
    const least = natural < available / 6 ? natural : Math.max(header, widest(wordsOf(cells), STYLES.cell));
    return { least: Math.min(least, available * 0.62), natural };
  });
  const [least, natural] = [sum(measures.map((own) => own.least)), sum(measures.map((own) => own.natural))];
  if (natural <= available) return measures.map((own) => own.natural + (available - natural) / columns.length);
  if (least >= available) return measures.map((own) => (own.least * available) / least);
  return measures.map((own) => own.least + ((available - least) * (own.natural - own.least)) / (natural - least));
}

/** Breaks between rows, and repeats the header on each page. */
export function layTable(page: Page, block: TableBlock) {
  const { doc } = page;
  const widths = columnWidths(page, block);
  const titles = block.columns.map(({ title }) => title);
  const heightOf = (cells: string[], style: TextStyle) =>
    largest(cells.map((cell, index) => page.heightOf(cell, style, widths[index]))) + 2 * PADDING - 1;

  function drawRow(cells: string[], style: TextStyle, rule: string): void {
    const [top, height, sheet] = [doc.y, heightOf(cells, style), doc.page];
    const order = cells.map((_, index) => index).sort((a, b) => cells[a].length - cells[b].length);
    // The longest cell goes last, so that it alone can flow onto further pages.
    for (const index of order) {
      doc.y = top + PADDING;
      const x = page.left + sum(widths.slice(0, index)) + GUTTER * index;
      page.write(cells[index], style, {
        x,
        width: widths[index],
        align: block.columns[index].numeric ? 'right' : 'left',
      });
    }
    if (doc.page === sheet) doc.y = top + height;
    page.rule(rule);
  }

  const headerHeight = heightOf(titles, STYLES.headerCell);
  return {
    opening:
      page.heightOf(block.caption, STYLES.small) +
      headerHeight +
      sum(block.rows.slice(0, 4).map((row) => heightOf(row, STYLES.cell))) +
      2,
    draw() {
      page.write(block.caption, STYLES.small);
      drawRow(titles, STYLES.headerCell, INK.axis);
      for (const row of block.rows) {
        const height = heightOf(row, STYLES.cell);
        if (page.room < (height > page.fullHeight - headerHeight ? 40 : height + 1)) {
          doc.addPage();
          drawRow(titles, STYLES.headerCell, INK.axis);
        }
        drawRow(row, STYLES.cell, INK.grid);
      }
    },
  };
}
