import { sum } from '../../core/numerics/arrays.ts';
import { FILL, INK } from '../../core/present/charts/theme.ts';
import type { Block } from '../../core/present/common/document.ts';
import { layFigure } from './figure.ts';
import { type Page, STYLES, type TextStyle } from './page.ts';
import { layProgress, layResults } from './results.ts';
import { layTable } from './table.ts';

export interface Laid {
  /** The height that must fit on the page for the block to start there. */
  opening: number;
  draw(): void;
}

const LABEL_SHARE = 0.3;
const LABEL_GAP = 10;
const FACT_GAP = 2.5;
/** Facts that take up to this share of a page, such as a signature's, are not parted. */
const WHOLE_SHARE = 0.25;

/** A hash is set small, so that it stays on one line. */
const styleOf = (value: string) => (/^[0-9a-f]{64}$/.test(value) ? { ...STYLES.body, size: 8 } : STYLES.body);

function layText(page: Page, text: string, style: TextStyle, goTo?: string): Laid {
  return { opening: page.heightOf(text, style), draw: () => page.write(text, style, { goTo }) };
}

/** An alert has a thick bar beside it, and a comment a thin one. */
function layBarred(page: Page, text: string, isAlert: boolean): Laid {
  const place = { x: page.left + 9, width: page.width - 9 };
  const opening = page.heightOf(text, STYLES.body, place.width);
  return {
    opening,
    draw() {
      page.doc
        .rect(page.left, page.doc.y, isAlert ? 2.5 : 0.8, Math.min(opening, page.room) - 1)
        .fill(isAlert ? FILL.marked : INK.axis);
      page.write(text, STYLES.body, place);
    },
  };
}

function layFacts(page: Page, rows: [string, string][]): Laid {
  const { doc } = page;
  const labelWidth = page.width * LABEL_SHARE;
  const value = { x: page.left + labelWidth + LABEL_GAP, width: page.width - labelWidth - LABEL_GAP };
  const heights = rows.map(([label, text]) =>
    Math.max(page.heightOf(label, STYLES.label, labelWidth), page.heightOf(text, styleOf(text), value.width)),
  );
  const whole = sum(heights) + heights.length * FACT_GAP;
  return {
    opening: whole <= WHOLE_SHARE * page.fullHeight ? whole : heights[0] + (heights.length > 3 ? heights[1] : 0),
    draw() {
      rows.forEach(([label, text], index) => {
        page.keep(heights[index]);
        const [top, sheet] = [doc.y, doc.page];
        page.write(label, STYLES.label, { width: labelWidth });
        doc.y = top;
        page.write(text, styleOf(text), value);
        doc.y = (doc.page === sheet ? top + heights[index] : doc.y) + FACT_GAP;
      });
    },
  };
}

export function layBlock(page: Page, block: Block): Laid {
  switch (block.type) {
    case 'heading':
      return layText(page, block.text, STYLES.heading);
    case 'text':
      return block.tone === 'alert' || block.tone === 'comment'
        ? layBarred(page, block.text, block.tone === 'alert')
        : layText(page, block.text, block.tone ? STYLES.small : STYLES.body, block.link);
    case 'facts':
      return layFacts(page, block.rows);
    case 'table':
      return layTable(page, block);
    case 'progress':
      return layProgress(page, block.bars);
    case 'results':
      return layResults(page, block);
    case 'figure':
      return layFigure(page, block);
  }
}
