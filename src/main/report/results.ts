// The first page's own blocks: the bars of progress, and the table of results.
import { largest, sum } from '../../core/numerics/arrays.ts';
import { INK, strokeOf, TONES } from '../../core/present/charts/theme.ts';
import type { ResultsBlock, Spark } from '../../core/present/common/document.ts';
import { type Page, STYLES, type TextStyle } from './page.ts';

const [GUTTER, PADDING, SPARK_WIDTH] = [7, 3.5, 56];
const ACCENT = strokeOf(0).colour;

export function layProgress(page: Page, bars: { text: string; share: number }[]) {
  const { doc } = page;
  const width = (page.width - 3 * GUTTER * (bars.length - 1)) / bars.length;
  const textHeight = largest(bars.map(({ text }) => page.heightOf(text, STYLES.body, width)));
  return {
    opening: textHeight + 8,
    draw() {
      const top = doc.y;
      bars.forEach(({ text, share }, index) => {
        const x = page.left + index * (width + 3 * GUTTER);
        doc.y = top;
        page.write(text, STYLES.body, { x, width });
        doc.rect(x, top + textHeight, width, 5).fill(INK.grid);
        doc.rect(x, top + textHeight, width * Math.min(1, share), 5).fill(ACCENT);
      });
      doc.y = top + textHeight + 8;
    },
  };
}

function drawSpark({ doc }: Page, { at, from, to, open, reference }: Spark, left: number, y: number): void {
  const x = (place: number) => left + place * SPARK_WIDTH;
  doc
    .save()
    .lineWidth(0.5)
    .moveTo(x(reference), y - 6)
    .lineTo(x(reference), y + 6)
    .stroke(INK.axis);
  doc.lineWidth(1).moveTo(x(from), y).lineTo(x(to), y);
  [from, to].forEach((end, side) => {
    const back = open[side] ? (side === 0 ? 3 : -3) : 0;
    doc
      .moveTo(x(end) + back, y - 2.5)
      .lineTo(x(end), y)
      .lineTo(x(end) + back, y + 2.5);
  });
  doc.stroke(ACCENT);
  if (at !== null) doc.circle(x(at), y, 2.2).fill(ACCENT);
  doc.restore();
}

export function layResults(page: Page, { caption, columns, marks, sparkAfter, ...block }: ResultsBlock) {
  const { doc } = page;
  // The interval goes under its estimate, as the measure does under its endpoint.
  const rows = block.rows.map((cells) => cells.with(sparkAfter, cells[sparkAfter].replace(' (', '\n(')));
  const last = columns.length - 1;
  const styleOf = (row: number, column: number): TextStyle => {
    const { tone, primary } = marks[row];
    if (column === last) return { ...STYLES.cell, colour: TONES[tone], weight: tone === 'none' ? 'regular' : 'bold' };
    return primary && column === 0 ? { ...STYLES.cell, weight: 'bold' } : STYLES.cell;
  };
  // The first column wraps, in the room that the figures leave it.
  const natural = columns.map(
    ({ title }, column) =>
      largest([
        ...title.split(' ').map((word) => page.widthOf(word, STYLES.headerCell)),
        Math.min(page.widthOf(title, STYLES.headerCell), column === sparkAfter || columns.length <= 6 ? 76 : 56),
        ...rows.flatMap((cells, row) =>
          cells[column].split('\n').map((line) => page.widthOf(line, styleOf(row, column))),
        ),
      ]) + 1,
  );
  const available = page.width - SPARK_WIDTH - GUTTER * columns.length;
  const squeeze = Math.min(1, (0.78 * available) / sum(natural.slice(1)));
  const widths = natural.map((own, column) =>
    column > 0 ? own * squeeze : available - squeeze * sum(natural.slice(1)),
  );
  const leftOf = (column: number) =>
    page.left + sum(widths.slice(0, column)) + GUTTER * column + (column > sparkAfter ? SPARK_WIDTH + GUTTER : 0);
  const heightOf = (cells: string[], style: (column: number) => TextStyle) =>
    largest(cells.map((cell, column) => page.heightOf(cell, style(column), widths[column]))) + 2 * PADDING - 1;

  function drawRow(cells: string[], style: (column: number) => TextStyle, rule: string, spark?: Spark | null): void {
    const [top, height] = [doc.y, heightOf(cells, style)];
    cells.forEach((cell, column) => {
      doc.y = top + PADDING;
      page.write(cell, style(column), {
        x: leftOf(column),
        width: widths[column],
        align: columns[column].numeric ? 'right' : 'left',
      });
    });
    if (spark) drawSpark(page, spark, leftOf(sparkAfter + 1) - SPARK_WIDTH - GUTTER, top + Math.min(height / 2, 14));
    doc.y = top + height;
    page.rule(rule);
  }

  const titles = columns.map(({ title }) => title);
  const drawHeader = () => drawRow(titles, () => STYLES.headerCell, INK.axis);
  return {
    opening: heightOf(titles, () => STYLES.headerCell) + heightOf(rows[0], (column) => styleOf(0, column)),
    draw() {
      drawHeader();
      rows.forEach((cells, row) => {
        const style = (column: number) => styleOf(row, column);
        if (page.room < heightOf(cells, style) + 1) {
          doc.addPage();
          drawHeader();
        }
        drawRow(cells, style, INK.grid, marks[row].spark);
      });
      doc.y += 3;
      page.write(caption, STYLES.small);
    },
  };
}
