// A meeting's sections as a short deck, in the order of the report, and then the rest as back-up.
import { indices, sum } from '../../numerics/arrays.ts';
import type { ChartSpec } from '../charts/spec.ts';
import type { Block, ResultsBlock, Section, TableBlock } from '../common/document.ts';

export interface Slide {
  section: string;
  title: string;
  backUp: boolean;
  /** Under the title. */
  blocks: Block[];
  /** Side by side, in the room that the blocks leave. */
  charts: ChartSpec[];
  caption?: string;
}

const MOST_ROWS = 12;
/** A table that would take more slides is for reading, not for a projector. */
const MOST_PARTS = 3;
const MOST_CHARTS = 2;

const isProse = ({ type }: Block) => type === 'text';

const LINE = 130;

/** Roughly, in rows of a table. */
const heightOf = (blocks: Block[]) =>
  sum(
    blocks.map((block) => {
      if (block.type === 'text') return Math.ceil(block.text.length / LINE) + (block.tone === 'alert' ? 0.7 : 0);
      if (!('rows' in block)) return 1.5;
      const lines = block.rows.map((cells) => Math.ceil(cells.join('').length / LINE));
      return sum(lines) * (block.type === 'results' ? 2 : 1) + (block.type === 'facts' ? 0 : 2);
    }),
  );

const fit = (...blocks: Block[]) => heightOf(blocks) <= MOST_ROWS + 2;

function partsOf<Table extends (TableBlock | ResultsBlock) & Pick<Block, 'detail'>>(table: Table): Table[] {
  const parts = Math.ceil(table.rows.length / (table.type === 'results' ? MOST_ROWS / 2 : MOST_ROWS));
  if (parts <= 1) return [table];
  if (table.detail && parts > MOST_PARTS) return [];
  const size = Math.ceil(table.rows.length / parts);
  return indices(parts).map((part) => {
    const own = <Row>(rows: Row[]) => rows.slice(part * size, (part + 1) * size);
    return {
      ...table,
      caption: `${table.caption} (${part + 1} of ${parts})`,
      rows: own(table.rows),
      counted: table.counted && own(table.counted),
      ...('marks' in table && { marks: own(table.marks) }),
    };
  });
}

/** A slide for each figure or table. Text goes with the next of these under its heading, or else with the last. */
function slidesOfBlocks(section: string, blocks: Block[]): Omit<Slide, 'backUp'>[] {
  const slides: Omit<Slide, 'backUp'>[] = [];
  let [title, waiting]: [string, Block[]] = [section, []];
  function flush(): void {
    const last = slides.at(-1);
    const headed: Block[] = last?.title === title ? waiting : [{ type: 'heading', text: title }, ...waiting];
    const isBrief = waiting.every(({ type }) => type === 'text' || type === 'facts');
    const joins = isBrief && last?.charts.length === 0 && fit(...last.blocks, ...headed);
    if (!waiting.every(isProse) && !joins) slides.push({ section, title, blocks: waiting, charts: [] });
    // A test with nothing to draw still has its sentence, which then follows the last slide under its own heading.
    else if (last && waiting.length > 0) last.blocks.push(...headed);
    // With no slide yet, it waits for the first.
    else if (waiting.length > 0) return;
    waiting = [];
  }
  for (const block of blocks) {
    const followsSlide = slides.at(-1)?.title === title && waiting.length === 0;
    if (block.type === 'heading') {
      flush();
      title = block.text;
    } else if (block.type === 'figure') {
      if (!waiting.every(isProse)) flush();
      for (let first = 0; first < block.charts.length; first += MOST_CHARTS)
        slides.push({
          section,
          title,
          blocks: first === 0 ? waiting : [],
          charts: block.charts.slice(first, first + MOST_CHARTS),
          caption: block.caption,
        });
      waiting = [];
    } else if (block.type === 'text' && followsSlide) slides[slides.length - 1].blocks.push(block);
    else if (block.type === 'table' || block.type === 'results') {
      if (!waiting.every(isProse) && !fit(...waiting, block)) flush();
      for (const part of partsOf(block)) {
        waiting.push(part);
        flush();
      }
    } else waiting.push(block);
  }
  flush();
  return slides;
}

export function slidesOf(sections: Section[]): Slide[] {
  const slides = sections
    .filter(({ id }) => id !== 'data')
    .flatMap(({ title, blocks, slides: shown = 1 }) => {
      const { main = [], details = [] } = Object.groupBy(blocks, ({ detail }) => (detail ? 'details' : 'main'));
      return [
        ...slidesOfBlocks(title, main).map((slide, index) => ({ ...slide, backUp: index >= shown })),
        ...slidesOfBlocks(title, details).map((slide) => ({ ...slide, backUp: true })),
      ];
    });
  return slides.sort((a, b) => Number(a.backUp) - Number(b.backUp));
}

/** For the index. A slide that is titled only by its section is told apart by its caption's first clause. */
export function slideName({ section, title, blocks, charts, caption }: Slide): string {
  const captions = [caption, ...blocks.map((block) => block.type === 'table' && block.caption)];
  const subject = charts.at(0)?.title || (title === section && captions.find(Boolean));
  return [...new Set([section, title, subject && subject.split(/[.:] /)[0]])].filter(Boolean).join(' · ');
}
