import { largest, sum } from '../../core/numerics/arrays.ts';
import { INK } from '../../core/present/charts/theme.ts';
import type { TableBlock } from '../../core/present/common/document.ts';
import { lineHeight, type Page, STYLES, type TextStyle } from './page.ts';
import type { SetLine } from './typesetter.ts';

const GUTTER = 7;
const PADDING = 3;
/** The smallest type, as a share of the usual. A table that is too wide even so goes in parts, one under another. */
const SMALLEST = 0.86;
/** A row that no page could hold starts wherever there is this much room. */
const LEAST_ROOM = 40;
/** A table of so few rows stays on one page. */
const UNBROKEN_ROWS = 8;
const PART_GAP = 8;

/** A column's widths at the usual size: with no cell wrapped, with no word broken, and the least that can be read. */
interface Measure {
  natural: number;
  easy: number;
  least: number;
}

/** Chinese and Japanese have no spaces, and break between characters. */
const wordsOf = (text: string) => text.split(/\s|(?<=[\u2e80-\u9fff])/);

function measure(page: Page, { columns, rows }: TableBlock): Measure[] {
  const widest = (texts: Iterable<string>, style: TextStyle) =>
    largest([0, ...Array.from(new Set(texts), (text) => page.widthOf(text, style))]) + 1;
  return columns.map(({ title, numeric }, index) => {
    const cells = [...new Set(rows.map((row) => row[index]))];
    const header = widest(wordsOf(title), STYLES.headerCell);
    const whole = widest(cells, STYLES.cell);
    // Short cells, such as dates and intervals, are not worth wrapping, and long ones are not read a word to a line.
    const isShort = whole < page.width / 6.5;
    const word = isShort ? whole : widest(cells.flatMap(wordsOf), STYLES.cell);
    const body = isShort || numeric ? word : Math.max(word, page.width / 6.5);
    // A long heading takes no more than about five lines.
    const heading = Math.min(page.width / 6.5, Math.max(header, page.widthOf(title, STYLES.headerCell) / 4));
    return {
      natural: Math.max(header, heading, whole),
      easy: Math.min(Math.max(header, heading, body), page.width * 0.6),
      least: Math.max(heading, numeric ? body : Math.min(body, page.width / 5)),
    };
  });
}

/** Each column gets what it needs, and the room left goes to those whose cells would otherwise wrap. */
function fit(page: Page, measures: Measure[]): { widths: number[]; scale: number; fits: boolean } {
  const room = page.width - GUTTER * (measures.length - 1);
  const total = (key: keyof Measure) => sum(measures.map((own) => own[key]));
  const between = (low: keyof Measure, high: keyof Measure) =>
    measures.map((own) => own[low] + ((room - total(low)) * (own[high] - own[low])) / (total(high) - total(low)));
  if (total('natural') <= room)
    return {
      widths: measures.map((own) => own.natural + (room - total('natural')) / measures.length),
      scale: 1,
      fits: true,
    };
  if (total('easy') <= room) return { widths: between('easy', 'natural'), scale: 1, fits: true };
  if (total('least') <= room) return { widths: between('least', 'easy'), scale: 1, fits: true };
  const share = room / total('least');
  return {
    widths: measures.map((own) => own.least * share),
    scale: Math.max(share, SMALLEST),
    fits: share >= SMALLEST,
  };
}

/** The columns of each part. Every part repeats those that say what a row is: up to two of words, before the figures. */
function partsOf(page: Page, { columns }: TableBlock, measures: Measure[]): number[][] {
  const all = [...columns.keys()];
  const named = columns.length > 2 && !columns[1].numeric ? 2 : 1;
  const rest = all.slice(named);
  for (let count = 1; count < rest.length; count++) {
    const size = Math.ceil(rest.length / count);
    const parts = Array.from({ length: Math.ceil(rest.length / size) }, (_, part) => [
      ...all.slice(0, named),
      ...rest.slice(part * size, (part + 1) * size),
    ]);
    if (
      parts.every(
        (part) =>
          fit(
            page,
            part.map((index) => measures[index]),
          ).fits,
      )
    )
      return parts;
  }
  return [all];
}

/** Breaks between rows, and repeats the header on each page. */
function layPart(page: Page, { columns, rows }: TableBlock, part: number[], measures: Measure[]) {
  const { doc } = page;
  const { widths, scale } = fit(
    page,
    part.map((index) => measures[index]),
  );
  const [headerStyle, cellStyle] = [STYLES.headerCell, STYLES.cell].map((own) => ({ ...own, size: own.size * scale }));
  const places = part.map((index, place) => ({
    x: page.left + sum(widths.slice(0, place)) + GUTTER * place,
    width: widths[place],
    align: columns[index].numeric ? ('right' as const) : ('left' as const),
  }));
  const linesOf = (cells: string[], style: TextStyle) =>
    part.map((index, place) => page.linesOf(cells[index], style, widths[place]));
  const depthOf = (cells: SetLine[][]) => largest(cells.map((lines) => lines.length));
  const heightOf = (cells: SetLine[][], style: TextStyle) => depthOf(cells) * lineHeight(style) + 2 * PADDING - 1;

  function drawRow(cells: SetLine[][], style: TextStyle, rule: string): void {
    page.drawLines(cells, style, doc.y + PADDING, places);
    doc.y += heightOf(cells, style);
    page.rule(rule);
  }

  const header = linesOf(
    columns.map(({ title }) => title),
    headerStyle,
  );
  const headerHeight = heightOf(header, headerStyle);
  const drawHeader = () => drawRow(header, headerStyle, INK.axis);
  function turnPage(): void {
    doc.addPage();
    drawHeader();
  }

  return {
    opening:
      headerHeight +
      sum(
        rows
          .slice(0, rows.length <= UNBROKEN_ROWS ? rows.length : 4)
          .map((row) => heightOf(linesOf(row, cellStyle), cellStyle)),
      ) +
      2,
    draw() {
      drawHeader();
      for (const row of rows) {
        let cells = linesOf(row, cellStyle);
        const height = heightOf(cells, cellStyle) + 1;
        if (page.room < (height > page.fullHeight - headerHeight ? LEAST_ROOM : height)) turnPage();
        while (depthOf(cells) > 1 && page.room < heightOf(cells, cellStyle)) {
          const count = Math.max(1, Math.floor((page.room - 2 * PADDING + 1) / lineHeight(cellStyle)));
          drawRow(
            cells.map((lines) => lines.slice(0, count)),
            cellStyle,
            'white',
          );
          cells = cells.map((lines) => lines.slice(count));
          turnPage();
        }
        drawRow(cells, cellStyle, INK.grid);
      }
    },
  };
}

export function layTable(page: Page, block: TableBlock) {
  const measures = measure(page, block);
  const [first, ...others] = partsOf(page, block, measures).map((part) => layPart(page, block, part, measures));
  return {
    opening: page.heightOf(block.caption, STYLES.small) + first.opening,
    draw() {
      page.write(block.caption, STYLES.small);
      first.draw();
      for (const part of others) {
        page.doc.y += PART_GAP;
        page.keep(lineHeight(STYLES.small) + part.opening);
        page.write('The same rows, with further columns', STYLES.small);
        part.draw();
      }
    },
  };
}
