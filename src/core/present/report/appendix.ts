// A closed report as its main part and its appendix, with the tables and figures numbered.
import { sum } from '../../numerics/arrays.ts';
import type { Block, Section } from '../common/document.ts';
import type { Report } from './reports.ts';

/** About twenty pages. A longer appendix is a document of its own. */
const MOST_LINES = 1000;
const LINES_OF_A_CHART = 7;

function numbered(sections: Section[], prefix: string): Section[] {
  const counts = { Table: 0, Figure: 0 };
  function withNumber(block: Block): Block {
    if (!('caption' in block)) return block;
    const what = block.type === 'figure' ? 'Figure' : 'Table';
    return { ...block, caption: `${what} ${prefix}${++counts[what]}. ${block.caption}` };
  }
  return sections.map((section) => ({ ...section, blocks: section.blocks.map(withNumber) }));
}

const linesOf = (block: Block) =>
  'rows' in block ? block.rows.length + 2 : 'charts' in block ? LINES_OF_A_CHART * block.charts.length : 2;

/** A heading with nothing under it but another heading is left out. */
const kept = (blocks: Block[], details: boolean) =>
  blocks
    .filter(({ detail }) => Boolean(detail) === details)
    .filter(({ type }, index, all) => type !== 'heading' || (all.at(index + 1)?.type ?? 'heading') !== 'heading');

export function withAppendix(report: Report): Report {
  const detailed = report.sections.filter(({ blocks }) => kept(blocks, true).length > 0);
  const appendix = detailed.map(({ title, blocks }, index): Section => ({
    id: `A${index + 1}`,
    title: `A${index + 1}. ${title}`,
    blocks: kept(blocks, true),
  }));
  const apart = sum(appendix.flatMap(({ blocks }) => blocks.map(linesOf))) > MOST_LINES;
  const main = report.sections.flatMap((section): Section[] => {
    const [blocks, link] = [kept(section.blocks, false), appendix[detailed.indexOf(section)] as Section | undefined];
    const text = `More is in ${link?.id} of the appendix${apart ? ', which is a separate document' : ''}.`;
    if (blocks.length === 0) return [];
    const pointer: Block[] = link ? [{ type: 'text', text, tone: 'note', link: apart ? undefined : link.id }] : [];
    return [{ ...section, blocks: [...blocks, ...pointer] }];
  });
  const [sections, further] = [numbered(main, ''), numbered(appendix, 'A')];
  if (!apart) return { ...report, sections: [...sections, ...further], appendixFrom: sections.length };
  const title = `Appendix to the ${report.title.replace(/^Closed/, 'closed')}`;
  return { ...report, sections, appendix: { ...report, title, sections: further, coverPage: false } };
}
