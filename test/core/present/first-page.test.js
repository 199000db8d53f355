// A single look at a one-sided 2.5% has the boundary 1.96, and a harm boundary at 5% is at −1.645. With 100 subjects an arm,
// each with a sample variance of 100/99, the standard error is √(2/99).
import { expect, test } from 'vitest';
import { detail, figure, table, text, words } from '../../../src/core/present/common/document.ts';
import { percent } from '../../../src/core/present/common/format.ts';
import { resultsTable } from '../../../src/core/present/meeting/results.ts';
import { withAppendix } from '../../../src/core/present/report/appendix.ts';
import { parsed, runLooks } from '../../support/plans.js';
import { afterWave, bySubjects, meansOf, wavesPlan, wavesTable, withZ } from '../../support/waves.js';

async function lines(zs, better, change = () => {}) {
  const boundary = bySubjects(200, { harm: { alpha: 0.05, rule: { family: 'pocock' } } });
  const json = wavesPlan(
    1,
    Object.keys(zs).map((name) => meansOf(name, boundary)),
    better,
  );
  change(json);
  const columns = Object.fromEntries(Object.entries(zs).map(([name, z]) => [name, [withZ(z * Math.sqrt(100 / 99))]]));
  return resultsTable(parsed(json), await runLooks(json, [wavesTable(columns)], [afterWave(1)]));
}

test('benefit, harm and no crossing differ in shape, word and tone', async () => {
  const { rows, marks } = await lines({ good: 3, bad: -3, open: 1 });
  expect(rows.map((cells) => cells.at(-1))).toEqual(['▲ CROSSED: benefit', '▼ CROSSED: harm', '○ not crossed']);
  expect(marks.map(({ tone }) => tone)).toEqual(['benefit', 'harm', 'none']);
  expect(rows[0].slice(3, 5)).toEqual(['0.43 (0.15 to 0.70)', '3.00 / 1.96']);
  expect(rows[1][4]).toBe('−3.00 / 1.96\nharm: −3.00 / −1.64');
});

test.each([
  ['higher', 3],
  ['lower', -3],
])('benefit is drawn to the left when %s is better', async (better, z) => {
  const [{ spark }] = (await lines({ y: z }, better)).marks;
  expect([spark.from < spark.at, spark.at < spark.to, spark.to < spark.reference]).toEqual([true, true, true]);
});

test('a z just short of its boundary is never rounded onto it', async () => {
  const [cells] = (await lines({ y: 1.957 })).rows;
  expect(cells.slice(3)).toEqual(['0.2782 (−0.0004 to 0.5567)', '1.957 / 1.960', '○ not crossed']);
});

test('the primary endpoint comes first, under its label', async () => {
  const { rows } = await lines({ a: 1, b: 1 }, 'higher', ({ endpoints }) =>
    Object.assign(endpoints.b, { importance: 'primary', label: 'Walking distance' }),
  );
  expect(rows[0][0]).toMatch(/^PRIMARY Walking distance/);
});

test('some is never 0%, and nearly all is never 100%', () => {
  for (const share of [1 / 20_000, 1 / 300]) expect(percent(share)).not.toMatch(/^0(\.0*)?%/);
  for (const share of [19_999 / 20_000, 299 / 300]) expect(percent(share)).not.toMatch(/^100/);
});

test('details go to a numbered appendix, which is a document of its own when it is long', () => {
  const listing = (length) => table('Listing', [...Array(length).keys()], [words('Row', String)]);
  const reportWith = (length) =>
    withAppendix({
      title: 'Closed report',
      sections: [
        { title: 'Safety', blocks: [text('Said'), listing(1), ...detail(listing(length)), figure('Plot', [])] },
      ],
    });
  const captions = ({ sections }) => sections.flatMap(({ blocks }) => blocks.flatMap(({ caption }) => caption ?? []));
  const [short, long] = [reportWith(10), reportWith(5000)];
  expect([captions(short), short.appendix]).toEqual([
    ['Table 1. Listing', 'Figure 1. Plot', 'Table A1. Listing'],
    undefined,
  ]);
  expect([captions(long), captions(long.appendix)]).toEqual([
    ['Table 1. Listing', 'Figure 1. Plot'],
    ['Table A1. Listing'],
  ]);
});
