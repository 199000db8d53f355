// Expected values follow from the rules of a deck: every block is shown once, and no slide holds only prose.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { alert, detail, figure, heading, table, text, words } from '../../../src/core/present/common/document.ts';
import { slidesOf } from '../../../src/core/present/meeting/slides.ts';

const tableOf = (length) => table('Counts', [...Array(length).keys()], [words('Row', String)]);
const chart = () => figure('A chart', [{ title: '' }]);

test('the short deck takes the first slides of each section, and the rest follow as back-up', () => {
  const deck = slidesOf([
    { title: 'Death', blocks: [chart(), tableOf(2), chart(), ...detail(tableOf(3))], slides: 2 },
    { title: 'Safety', blocks: [tableOf(4), chart()] },
  ]);
  expect(deck.map(({ section, backUp }) => [section, backUp])).toEqual([
    ['Death', false],
    ['Death', false],
    ['Safety', false],
    ['Death', true],
    ['Death', true],
    ['Safety', true],
  ]);
});

test('a long table is split evenly, unless it is a listing of the appendix', () => {
  const lengths = (...blocks) => slidesOf([{ title: 'Safety', blocks }]).map((own) => own.blocks[0].rows.length);
  expect(lengths(tableOf(26))).toEqual([9, 9, 8]);
  expect(lengths(...detail(tableOf(500)))).toEqual([]);
});

test('no sentence, row or chart of the main report is lost, and no slide holds only sentences', () => {
  const block = fc.oneof(
    fc.constantFrom('A', 'B').map(heading),
    fc.constantFrom(text, alert).map((kind) => kind('Said')),
    fc.integer({ min: 1, max: 60 }).map(tableOf),
    fc.constant(0).map(chart),
  );
  const count = (blocks, type) => blocks.filter((own) => own.type === type).length;
  const rows = (blocks) => blocks.flatMap((own) => own.rows ?? []).length;
  fc.assert(
    fc.property(fc.array(block), (given) => {
      const blocks = [...given, chart()];
      const deck = slidesOf([{ title: 'Section', blocks }]);
      const shown = deck.flatMap((slide) => slide.blocks);
      expect([count(shown, 'text'), rows(shown)]).toEqual([count(blocks, 'text'), rows(blocks)]);
      expect(deck.flatMap(({ charts }) => charts)).toHaveLength(count(blocks, 'figure'));
      for (const slide of deck) expect(slide.charts.length + count(slide.blocks, 'table')).toBeGreaterThan(0);
    }),
    { seed: 19 },
  );
});
