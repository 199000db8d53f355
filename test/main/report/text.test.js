import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { facts, heading, text } from '../../../src/core/present/common/document.ts';
import { unprintableIn } from '../../../src/main/report/fonts.ts';
import { linesOf } from '../../../src/main/report/lines.ts';
import { renderPdf } from '../../../src/main/report/pdf.ts';
import { pdfFonts, pdfText } from '../../support/pdf.js';

const folder = mkdtempSync(join(tmpdir(), 'dsmb-text-'));
afterAll(() => rmSync(folder, { recursive: true }));

let count = 0;
async function pdfOf(blocks, words = 'Words') {
  const file = join(folder, `${count++}.pdf`);
  const framing = { title: words, subtitle: words, confidentiality: words, runningTitle: words };
  writeFileSync(file, await renderPdf({ ...framing, sections: [{ title: 'Section', blocks }] }, { now: new Date() }));
  return file;
}

const tableOf = (titles, rows, named = 1) => ({
  type: 'table',
  caption: 'Caption',
  columns: titles.map((title, index) => ({ title, numeric: index >= named })),
  rows,
});

/** Each word that Poppler finds, with its box. */
const boxesOf = (file) =>
  [
    ...spawnSync('pdftotext', ['-bbox', file, '-'], { encoding: 'utf8', maxBuffer: 1 << 26 }).stdout.matchAll(
      /xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</g,
    ),
  ].map(([, left, top, right, bottom, word]) => ({ left: +left, right: +right, height: bottom - top, word }));

const WORDS = ['不良反应', '臺灣醫院', '山﨑めまい', '이상반응', 'السلامة', 'בטיחות'];

test.each(WORDS)('%s is extracted from titles, margins, headings, sentences, cells and charts', async (word) => {
  const axis = { label: word, min: 0, max: 1 };
  const chart = { title: word, description: '', x: axis, y: { ...axis, label: 'y' }, series: [] };
  const blocks = [heading(word), text(`Of 12, ${word} had 3.`), tableOf([word, 'n'], [[word, '1']])];
  const file = await pdfOf([...blocks, { type: 'figure', caption: 'Figure', charts: [chart] }], word);
  // Two titles, two margins, the heading, the sentence, two cells, and the chart's title and axis.
  expect(pdfText(file).split(word).length - 1).toBe(10);
  expect(pdfFonts(file).filter((line) => !/ yes yes yes/.test(line))).toEqual([]);
});

test('Latin text embeds the main font alone, and prints as it was typed', async () => {
  const file = await pdfOf([text('AV -> 1x2 <= (a) Étude')]);
  expect(pdfFonts(file).map((line) => /\+Inter-/.test(line))).toEqual([true, true]);
  expect(pdfText(file)).toContain('AV -> 1x2 <= (a) Étude');
});

test('Arabic letters are joined', async () => {
  // Between two others, beh is a tooth; alone, as non-joiners leave it, it is a whole bowl.
  const [joined, apart] = boxesOf(await pdfOf([text('بببببب'), text([...'بببببب'].join('\u200c'))]))
    .filter(({ word }) => word.includes('ب'))
    .map(({ left, right }) => right - left);
  expect(joined).toBeLessThan(0.6 * apart);
});

test('the characters that no font has are listed once, and print as their codes', async () => {
  const blocks = [text(`ก 😀 ก \u0007 ${WORDS.join(' ')}\t\r\n\u200f\ufe0f`), tableOf(['क'], [['é']])];
  expect(unprintableIn({ blocks })).toEqual(['ก', '😀', '\u0007', 'क']);
  expect(pdfText(await pdfOf(blocks))).toContain('[U+0E01] [U+1F600] [U+0E01] [U+0007]');
});

const shown = ({ runs }) =>
  runs
    .map((run) => (run.backwards ? [...run.text].reverse().join('') : run.text))
    .join('')
    .replace(/\p{Bidi_Control}/gu, '');
const visual = (words, most = Infinity, lines) =>
  linesOf(words, (part) => part.replace(/\p{Bidi_Control}/gu, '').length <= most, lines).map(shown);

// Each expected line is written from left to right, by rules L2 and L4 of UAX #9.
test.each([
  ['Deaths: אב: 12 (5%), גד: 15 (7%)', 'Deaths: בא: 12 (5%), דג: 15 (7%)'],
  ['אב against גד: −4.1', 'בא against דג: −4.1'],
  ['אב − גד', 'בא − דג'],
  ['Dose אב 50 גד 12/180', 'Dose דג 50 בא 12/180'],
  ['אבג (דה) −4.1 וז 12.5%.', '.12.5% זו −4.1 (הד) גבא'],
  ['تم 2024-01-31', '2024-01-31 مت'],
  ['אב \u202e123', '123 בא'],
])('figures keep their order in %s', (logical, expected) => expect(visual(logical)).toEqual([expected]));

test("no name can move the figures of a report's sentence", () => {
  const name = fc.string({ unit: fc.constantFrom(...'אבגدوء -.\u202e\u2067\u200f'), minLength: 1 });
  const figure = fc.constantFrom('12 (5%)', '−4.1', '0.27 to 0.66', '2024-01-31', '43/180');
  fc.assert(
    fc.property(name, figure, name, figure, (first, a, second, b) => {
      const [line] = visual(`${first}: ${a}, against ${second}: ${b}`);
      expect(line.replace(/[^:]*:(.*against )[^:]*/, '$1')).toBe(` ${a}, against : ${b}`);
    }),
    { seed: 1 },
  );
});

test('lines break before they are reordered, and Chinese breaks anywhere but before a stop', () => {
  expect(visual('אב גד הו זח', 5)).toEqual(['דג בא', 'חז וה']);
  // UAX #14, LB13.
  expect(visual('不良反应。没有差异', 4)).toEqual(['不良反', '应。没有', '差异']);
  expect(visual('one two three', 7, 1)).toEqual(['one tw…']);
});

test('wrapping loses nothing and overruns no line', () => {
  const words = fc.string({ unit: fc.constantFrom(...'ab1 -安。\n'), maxLength: 60 });
  fc.assert(
    fc.property(words, fc.integer({ min: 1, max: 12 }), (own, most) => {
      const lines = visual(own, most);
      expect(lines.join('').replace(/\s/g, '')).toBe(own.replace(/\s/g, ''));
      expect(Math.max(...lines.map(({ length }) => length))).toBeLessThanOrEqual(most);
    }),
    { seed: 1 },
  );
});

test('a table of eight arms with long names breaks no figure or word, and stays on the page', async () => {
  const arms = [...'12345678'].map((dose) => `Xanomeline transdermal ${dose}0 mg with hydrochlorothiazide`);
  const cells = arms.flatMap((_, arm) => [`1,23${arm} (79%)`, `−12.${arm} (−15.2 to −10.3)`]);
  const titles = arms.flatMap((arm) => [arm, `${arm} minus placebo`]);
  const boxes = boxesOf(await pdfOf([tableOf(['Term', ...titles], [['Electrocardiogram prolonged', ...cells]])]));
  const words = boxes.map(({ word }) => word);
  expect(words).toEqual(expect.arrayContaining([...cells.flatMap((cell) => cell.split(' ')), 'Electrocardiogram']));
  expect(words.filter((word) => word === 'hydrochlorothiazide')).toHaveLength(16);
  // A4 is 595.28 points wide, with margins of 50. Type of 6.3 points has a box 1.21 times as high.
  expect(Math.max(...boxes.map(({ right }) => right))).toBeLessThan(545.5);
  expect(Math.min(...boxes.map(({ height }) => height))).toBeGreaterThan(7.6);
});

test('cells taller than a page flow on side by side, and lose nothing', async () => {
  const all = pdfText(await pdfOf([tableOf(['A', 'B'], [['left '.repeat(1500), 'right '.repeat(1200)]], 2)]));
  expect([all.match(/left/g).length, all.match(/right/g).length]).toEqual([1500, 1200]);
});

test('a short list of facts stays on one page, wherever it falls', async () => {
  const rows = Array.from({ length: 8 }, (_, index) => [`Fact${index}`, 'Value']);
  const onFirstPage = new Set();
  for (let lines = 20; lines <= 40; lines += 2) {
    const file = await pdfOf([...Array(lines).fill(text('Filler')), facts(rows)]);
    onFirstPage.add(pdfText(file, '-l', '1').match(/Fact/g)?.length ?? 0);
  }
  expect([...onFirstPage]).toEqual([8, 0]);
});
