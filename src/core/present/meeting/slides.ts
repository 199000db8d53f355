import type { ChartSpec } from '../charts/spec.ts';
import type { Block, Section } from '../common/document.ts';

export interface Slide {
  title: string;
  sentence?: string;
  chart?: ChartSpec;
  caption?: string;
  blocks: Block[];
}

/** Longer tables are for reading, not for a projector. */
const MOST_ROWS = 12;

/** A slide for each chart, and one for the tables and text that follow under the same heading. */
export function slidesOf(sections: Section[]): Slide[] {
  const slides: Slide[] = [];
  for (const section of sections.filter(({ title }) => title !== 'Data')) {
    let [title, open]: [string, Slide | undefined] = [section.title, undefined];
    for (const block of section.blocks) {
      if (block.type === 'heading') [title, open] = [block.text, undefined];
      else if (block.type === 'figure') {
        const lead = open?.blocks.every(({ type }) => type === 'text') ? slides.pop()?.blocks : undefined;
        const sentence = lead?.map((own) => ('text' in own ? own.text : '')).join(' ');

        slides.push(
          ...block.charts.map((chart) => ({
            title,
            sentence: chart.earlier ? undefined : sentence,
            chart,
            caption: block.caption,
            blocks: [],
          })),
        );
        open = undefined;
      } else if (block.type !== 'table' || block.rows.length <= MOST_ROWS) {
        if (!open) slides.push((open = { title, blocks: [] }));
        open.blocks.push(block);
      }
    }
  }
  return slides;
}
