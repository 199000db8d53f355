import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ordered } from '../../src/renderer/table-rows.ts';

const sorted = (cells, numeric, descending) =>
  ordered({ columns: [{ numeric }], rows: cells.map((cell) => [cell]) }, { column: 0, descending }).map(
    (row) => cells[row],
  );

test('figures sort by value, and a cell without one comes last either way', () => {
  const cells = ['1,200', '–', '−3.5', '<0.001', '12 (4%)'];
  expect(sorted(cells, true, false)).toEqual(['−3.5', '<0.001', '12 (4%)', '1,200', '–']);
  expect(sorted(cells, true, true)).toEqual(['1,200', '12 (4%)', '<0.001', '−3.5', '–']);
});

test('words sort as the collator alone would sort them', () => {
  const { compare } = new Intl.Collator('en', { numeric: true });
  const property = fc.property(fc.array(fc.stringMatching(/^[aAbé1-9 -]{0,4}$/)), (cells) => {
    expect(sorted(cells, false, false)).toEqual(cells.toSorted(compare));
  });
  fc.assert(property, { seed: 1 });
});
