import { Chart } from 'chart.js';
import { expect, test } from 'vitest';
import { chartConfiguration, chartHeight } from '../../../src/core/present/charts/configuration.ts';
import { fitted, roughWidth, wrapped } from '../../../src/core/present/charts/fitting.ts';
import { rowAxis } from '../../../src/core/present/charts/forest.ts';
import { strokeOf, styleOfArm } from '../../../src/core/present/charts/theme.ts';
import { conductBlocks } from '../../../src/core/present/meeting/conduct.ts';
import { CONDUCT_CUTOFF, conductTrial } from '../../support/conduct.js';
import { parsed, runLooks } from '../../support/plans.js';

const names = (count) =>
  Array.from(
    { length: count },
    (_, arm) => `Examplinib hydrochloride extended release ${arm + 1}0 mg twice daily with standard of care`,
  );

/** Draws on a canvas that only notes where each upright text lies. */
function textsOf(spec, width, height = chartHeight(spec, width, 12)) {
  const [texts, saved] = [[], []];
  let state = { font: '12px Inter', textAlign: 'left', textBaseline: 'middle', x: 0, y: 0, turned: false };
  const size = () => Number(/([\d.]+)px/.exec(state.font)[1]);
  const canvas = { width, height, getContext: () => pen };
  const own = {
    canvas,
    save: () => saved.push({ ...state }),
    restore: () => (state = saved.pop() ?? state),
    translate: (x, y) => Object.assign(state, { x: state.x + x, y: state.y + y }),
    rotate: (angle) => (state.turned ||= angle !== 0),
    measureText: (text) => ({ width: size() * roughWidth(String(text)) }),
    fillText(text, x, y) {
      const wide = own.measureText(text).width;
      const left = state.x + x - wide * ({ center: 0.5, right: 1 }[state.textAlign] ?? 0);
      const top = state.y + y - (state.textBaseline === 'top' ? 0 : size() / 2);
      if (text && !state.turned) texts.push({ text, left, right: left + wide, top, foot: top + size() });
    },
  };
  const pen = new Proxy(own, {
    get: (_, key) => own[key] ?? state[key] ?? (() => undefined),
    set: (_, key, value) => Reflect.set(state, key, value),
  });
  const configuration = chartConfiguration(spec, 12);
  new Chart(canvas, {
    ...configuration,
    options: { ...configuration.options, responsive: false, devicePixelRatio: 1 },
  }).destroy();
  expect(
    texts.filter(({ left, right, top, foot }) => left < -1 || right > width + 1 || top < -1 || foot > height + 1),
  ).toEqual([]);
  const overlap = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.foot && b.top < a.foot;
  expect(texts.filter((a) => texts.some((b) => overlap(a, b)))).toEqual([]);
  return texts.map(({ text }) => text);
}

test.each([400, 810])('at a width of %i, no text of a chart with eight long names is clipped or overlaps', (width) => {
  const ticks = [0, 1, 2, 4, 100, 200].map((value) => ({ value, label: `Day ${value}` }));
  const spec = {
    title: `${names(2).join(' against ')}`,
    x: { label: `Days since the first dose of ${names(1)}`, min: -10, max: 220, ticks },
    y: { label: 'Share', min: 0, max: 1 },
    series: names(8).map((label, arm) => ({ label, points: [{ x: 0, y: 1 }], style: styleOfArm(arm), line: 'steps' })),
    counts: { x: [0, 100], rows: names(8).map((arm) => ({ label: `At risk: ${arm}`, values: [10, 5] })) },
  };
  const texts = textsOf(spec, width);
  expect(texts).toEqual(expect.arrayContaining(['Day 0', 'Day 100', 'Day 200']));
  // Once in the legend, and once over its counts.
  for (let arm = 3; arm <= 8; arm++) expect(texts.filter((text) => text.includes(`${arm}0 mg`))).toHaveLength(2);
  textsOf({ ...spec, counts: undefined, y: rowAxis(names(8)), rows: 8 }, width);
});

test.each([2, 3, 6, 8])('the flow diagram of %i arms keeps every number clear, in any room', async (count) => {
  const { plan, tables } = conductTrial({ arms: names(count) });
  const [{ conduct, tests }] = await runLooks(plan, tables, [CONDUCT_CUTOFF]);
  const [spec] = conductBlocks(parsed(plan), conduct, tests)[1].charts;
  const numbers = spec.flow.stages.flat().flatMap(({ counts }) => counts);
  for (const room of [[450], [810], [1500, 300]])
    expect(textsOf(spec, ...room)).toEqual(expect.arrayContaining(numbers));
});

test('eight arms differ in dash and in marker, and so in grey', () => {
  const strokes = names(8).map((_, arm) => strokeOf(styleOfArm(arm)));
  for (const key of ['dash', 'marker']) expect(new Set(strokes.map((own) => String(own[key]))).size).toBe(8);
});

test('text is broken at spaces, and shortened labels stay apart', () => {
  const fits = (text) => text.length <= 11;
  expect(wrapped('one two three four five six', fits, 2)).toEqual(['one two', 'three four…']);
  expect(wrapped('abcdefghijklm', fits, 3)).toEqual(['abcdefghijk', 'lm']);
  expect(fitted(['Tablet of 10 mg each day', 'Tablet of 20 mg each day', 'Usual care alone'], fits)).toEqual([
    '…10 mg eac…',
    '…20 mg eac…',
    'Usual…alone',
  ]);
});
