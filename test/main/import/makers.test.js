// Each format as the programs that make it write it. The files are simulated.
import { readFileSync } from 'node:fs';
import { CFB, utils, write } from '@e965/xlsx';
import fc from 'fast-check';
import { gzipSync, zipSync } from 'fflate';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { CORRECTED } from '../../../src/core/data/corrected-readings.ts';
import { readDate } from '../../../src/core/data/date-forms.ts';
import { dayOf, isoDate } from '../../../src/core/data/dates.ts';
import { findingText } from '../../../src/core/data/findings.ts';
import { parseNumber } from '../../../src/core/data/numbers.ts';
import { Sheet } from '../../../src/core/data/sheet.ts';
import { parsePlan } from '../../../src/core/plan/parse.ts';
import { REQUESTS } from '../../../src/core/service/requests.ts';
import { splitRows } from '../../../src/main/import/delimited.ts';
import { readTables } from '../../../src/main/import/tables.ts';
import { transportFile } from '../../support/transport.js';
import { editedWorkbook, SHEET } from '../../support/workbook.js';

/** The file as the table "t" of a plan that names the columns id, x, arm and days. */
function opened(ending, content, reading = {}) {
  const plan = {
    subjects: { table: 't', id: 'id' },
    endpoints: {},
    tests: [],
    baseline: ['x', 'arm', 'days'],
    reading,
  };
  const { tables, findings } = readTables(plan, [{ file: `t.${ending}`, bytes: Buffer.from(content) }]);
  const source = { tables, findings, context: { ...reading, cutoff: dayOf('2024-06-30') } };
  const each = (planKey, read) => {
    const column = new Sheet(tables[0], source).column('x', planKey);
    return tables[0].rows.map((_, row) => read(column, row));
  };
  return {
    rows: tables[0]?.rows,
    each,
    values: (planKey = 'baseline') => each(planKey, (column, row) => (column.isMissing(row) ? null : column.cell(row))),
    dates: () => each('safety.date', (column, row) => (column.isMissing(row) ? null : isoDate(column.date(row) ?? 0))),
    said: () => findings.map(({ level, correction }) => [level, correction]),
    text: () => findings.map(findingText).join('\n'),
  };
}

const stored = (name) => readFileSync(new URL(`files/${name}`, import.meta.url));
const numbered = (cells) => cells.map((cell, row) => [`S${row}`, cell]);
const transport = (cells) => transportFile({ T: { columns: ['ID', 'X'], rows: numbered(cells) } });
const csv = (cells) => [['id', 'x'], ...numbered(cells)].join('\n');

function workbook(cells, { bookType = 'xlsx', date1904 = false } = {}) {
  const book = utils.book_new(utils.aoa_to_sheet([['id', 'x'], ...numbered(cells)]));
  return write(Object.assign(book, { Workbook: { WBProps: { date1904 } } }), { type: 'buffer', bookType });
}

/** A workbook whose cell B2 is this XML. */
const withCell = (xml, edits) =>
  editedWorkbook([['id', 'x'], ...numbered([1])], {
    [SHEET]: (sheet) => sheet.replace('<c r="B2"><v>1</v></c>', xml),
    ...edits,
  });

describe('transport files', () => {
  const eight = stored('version-8.xpt');

  test('variables lie in their order, whatever positions are stated', () => {
    const { rows, said } = opened('xpt', eight);
    // haven::read_xpt.
    expect([rows.length, ...rows.slice(0, 2)]).toEqual([20, ['P01', 'Active', '97'], ['P02', 'Placebo', '94']]);
    expect(said()).toEqual([['information', CORRECTED.transport]]);
  });

  test.each([22, 40, 17])('a stated count of %i for 20 rows is refused', (count) => {
    const changed = Buffer.from(eight.toString('latin1').replace(/(?<=! {13})20/, count), 'latin1');
    const { text, said } = opened('xpt', changed);
    expect(text()).toContain(`it states ${count} rows and holds 20`);
    expect(said()).toEqual([['error', CORRECTED.transport]]);
  });

  test('NA is text among labels, and missing among numbers, dates and event codes', () => {
    const regions = opened('xpt', transport(['EU', 'NA', '']));
    expect(regions.values()).toEqual(['EU', 'NA', null]);
    expect(regions.said()).toEqual([['information', CORRECTED.transport]]);
    expect(regions.each('subjects.where', (column, row) => column.matches(row, ['']))).toEqual([false, false, true]);
    expect(regions.text()).toContain('The code "" does not match the text "NA"');

    const ages = opened('xpt', transport(['61', 'NA', '.']));
    expect([ages.values(), ages.said()]).toEqual([['61', null, null], []]);
    expect(opened('xpt', transport(['2024-01-02', 'NA'])).dates()).toEqual(['2024-01-02', null]);
    const events = opened('xpt', transport(['Y', 'NA', '.']));
    expect(events.each('e.event.column', (column, row) => column.matches(row, ['']))).toEqual([false, true, true]);
  });

  test('2025 is a year as text, and a day of 1965 as a number', () => {
    const [text, number] = ['2025', 2025].map((cell) => opened('xpt', transport([cell]), { partialDates: 'first' }));
    expect([text.dates(), text.said()]).toEqual([['2025-01-01'], [['information', CORRECTED.transport]]]);
    expect([number.dates(), number.said()]).toEqual([['1965-07-18'], []]);
  });
});

describe('workbooks', () => {
  test.each([
    ['xlsx', workbook(['EU', { t: 'e', v: 0x2a }])],
    ['xls', workbook(['EU', { t: 'e', v: 0x07 }], { bookType: 'xls' })],
    ['csv', csv(['EU', '#N/A'])],
  ])('an error in %s is a missing value, and never a code', (ending, content) => {
    const { values, each, said } = opened(ending, content);
    expect([values(), said()]).toEqual([['EU', null], [['warning', CORRECTED.workbook]]]);
    each('safety.serious.column', (column, row) => column.matches(row, ['Y']));
    expect(said()).toContainEqual(['error', CORRECTED.workbook]);
  });

  const recompute = { 'xl/workbook.xml': (xml) => xml.replace('</sheets>', '$&<calcPr fullCalcOnLoad="1"/>') };

  test.each([
    ['an empty value', withCell('<c r="B2"><f>A2</f><v /></c>')],
    ['no value', withCell('<c r="B2" t="str"><f>A2</f></c>')],
    ['a shared formula', withCell('<c r="B2"><f t="shared" si="0"/></c>')],
    ['a zero that awaits computing', withCell('<c r="B2"><f>A2</f><v>0</v></c>', recompute)],
  ])('a formula that was never computed is an error: %s', (_, bytes) => {
    const { values, text, said } = opened('xlsx', bytes);
    values();
    expect(text()).toContain('t.xlsx, row 2, column "x": A formula has no stored value');
    expect(said()).toContainEqual(['error', CORRECTED.workbook]);
  });

  test.each([
    ['<c r="B2" t="str"><f>""</f><v></v></c>', ''],
    ['<c r="B2"><f>1-1</f><v>0</v></c>', '0'],
    ['<c t=\'str\' cm="1">\n <f>A2</f>\n <v>a &amp; &#xE9;</v>\n</c>', 'a & é'],
    ['<c r="B2" t="d"><v>2024-03-09T23:00:00Z</v></c>', '2024-03-09'],
    ['<c r="B2" t="inlineStr"><is><r><t>a</t></r><r><t>b</t></r><rPh><t>c</t></rPh></is></c>', 'ab'],
  ])('%s is read as before', (xml, cell) => {
    const { rows, said } = opened('xlsx', withCell(xml));
    expect([rows, said()]).toEqual([[['S0', cell]], []]);
  });

  test('rich text that starts plain is read whole', () => {
    const { rows, said } = opened(
      'xlsx',
      withCell('<c r="B2" t="inlineStr"><is><t>Not </t><r><t>fatal</t></r></is></c>'),
    );
    expect([rows[0][1], said()]).toEqual(['Not fatal', [['information', CORRECTED.workbook]]]);
  });

  test('elements may have a prefix', () => {
    const prefixed = (xml) => xml.replace(/<(\/?)(?=\w)/g, '<$1x:');
    expect(
      opened(
        'xlsx',
        editedWorkbook(
          [
            ['id', 'x'],
            ['a', 2],
          ],
          { [SHEET]: prefixed },
        ),
      ).rows,
    ).toEqual([['a', '2']]);
  });

  test.each([{}, { dayNumbers: 'excel' }])('a bare day number counts from 1904 if its workbook does', (reading) => {
    // 11 January 2023 is day 44937 from 1900, and 1,462 fewer from 1904.
    const { dates, said } = opened('xlsx', workbook([43_475], { date1904: true }), reading);
    expect([dates(), said()]).toEqual([['2023-01-11'], [['information', CORRECTED.workbook]]]);
  });

  describe('day-first dates that an American Excel has half converted', () => {
    const cell = (iso) => ({ t: 'n', z: 'm/d/yy', v: dayOf(iso) + 25_569 });
    const days = ['02', '03', '04', '05', '06', '07'];
    const swapped = days.map((day) => cell(`2023-${day}-01`));

    test('are swapped back', () => {
      const { dates, said } = opened('xlsx', workbook([...swapped, '20/01/2023']));
      expect(dates()).toEqual([...days, '20'].map((day) => `2023-01-${day}`));
      expect(said()).toEqual([['warning', CORRECTED.workbook]]);
    });

    test('are an error if too few show it, and stay if a date cell disproves it', () => {
      const few = opened('xlsx', workbook([swapped[0], '20/01/2023']));
      few.dates();
      expect(few.said()).toEqual([['error', CORRECTED.workbook]]);
      const typed = opened('xlsx', workbook([...swapped, cell('2023-01-25'), '20/01/2023']));
      expect([typed.dates()[0], typed.said()]).toEqual(['2023-02-01', [['warning', undefined]]]);
    });
  });

  test('neither a chart sheet nor a hidden sheet of lists is the table', () => {
    expect(opened('xlsx', stored('chart-sheet.xlsx')).rows).toHaveLength(20);
    const book = utils.book_new(utils.aoa_to_sheet([['Y'], ['N']]), 'Lists');
    utils.book_append_sheet(book, utils.aoa_to_sheet([['id'], ['a']]), 'Data');
    book.Workbook = { Sheets: [{ Hidden: 1 }, {}] };
    for (const bookType of ['xlsx', 'xls', 'xlsb'])
      expect(opened(bookType, write(book, { type: 'buffer', bookType })).rows).toEqual([['a']]);
  });
});

describe('delimited text', () => {
  test('what a library writes is split as it was written', () => {
    const cell = fc.string({ unit: fc.constantFrom('a', ' ', ',', ';', '"', '\n') });
    const rows = fc.array(fc.array(cell, { minLength: 2 }), { minLength: 1 });
    const property = fc.property(rows, fc.constantFrom(',', ';'), fc.boolean(), (written, delimiter, quotes) => {
      const read = [];
      const text = Papa.unparse(written, { delimiter, quotes, newline: '\n' });
      splitRows(
        [text].values(),
        delimiter,
        'a.csv',
        (cells) => read.push(cells),
        () => undefined,
      );
      expect(read).toEqual(written);
    });
    fc.assert(property, { numRuns: 500 });
  });

  test.each([
    [['"Burning" in chest', 'b'], []],
    [['"Burning', 'b'], [['warning', undefined]]],
    [
      ['"', '"'],
      [
        ['warning', CORRECTED.rows],
        ['warning', undefined],
      ],
    ],
    [['"Burning', 'b', 'wound of 3"'], [['warning', CORRECTED.rows]]],
  ])('a quotation mark in unquoted text stays in its cell: %j', (cells, findings) => {
    const text = [['id', 'x', 'note'], ...numbered(cells).map((row) => [...row, 'n'])].map(
      (row) => `${row.join('\t')}\n`,
    );
    const { rows, said } = opened('tsv', text.join(''));
    expect([rows, said()]).toEqual([numbered(cells), findings]);
  });

  test('a row with a cell too many is an error even if its last is empty, unless every row ends so', () => {
    const shifted = opened('csv', 'id,term,x,note\na,Nausea,N,\nb,Infarction, myocardial,Y,\n');
    expect(shifted.text()).toContain('row 3: The row has 5 cells, and the header 4');
    expect(shifted.said()).toEqual([['error', CORRECTED.rows]]);
    expect(opened('csv', 'id,x\na,N,\nb,Y,\n').said()).toEqual([['warning', undefined]]);
  });
});

describe("SDTM's partial dates", () => {
  // SDTMIG 3.4, 4.4.2: an unknown part is a hyphen.
  const FORMS = {
    2025: '2025-01-01',
    '2024---09': '2024-01-01',
    '2024---09T10:30': '2024-01-01',
    '2024----T07:15': '2024-01-01',
    '2024-03--T07:15': '2024-03-01',
    '2024-03-09T10': '2024-03-09',
    '2024-03-09T-:15': '2024-03-09',
    '2024-03-09T13:-:17': '2024-03-09',
    '--03-09': null,
    '----09': null,
    '-----T07:15': null,
  };
  const cells = Object.keys(FORMS);

  test.each([
    ['csv', csv(cells)],
    ['xpt', transport(cells)],
    ['xlsx', workbook(cells)],
  ])('read alike in %s', (ending, content) => {
    for (const dayNumbers of [undefined, 'sas', 'excel']) {
      const { dates, said } = opened(ending, content, { partialDates: 'first', twoDigitYearsFrom: 1950, dayNumbers });
      expect(dates()).toEqual(Object.values(FORMS));
      expect(said()).toContainEqual(['information', CORRECTED.partialDate]);
    }
  });
});

function wordDocument() {
  const container = CFB.utils.cfb_new();
  CFB.utils.cfb_add(container, 'WordDocument', Buffer.from('text'));
  return CFB.write(container, { type: 'buffer' });
}

test.each([
  ['sas7bcat', Buffer.from(`${'00'.repeat(12)}c2ea8163`, 'hex'), 'a SAS catalogue'],
  ['xpt', '**COMPRESSED** **COMPRESSED**', 'CPORT'],
  ['ods', workbook([1], { bookType: 'ods' }), 'OpenDocument'],
  ['sav', '$FL2@(#) IBM SPSS', 'SPSS'],
  ['dta', '<stata_dta><header>', 'Stata'],
  ['dta', Buffer.from('72020100', 'hex'), 'Stata'],
  ['rds', gzipSync(Buffer.from('X\n')), 'an R data file'],
  ['parquet', 'PAR1\x15\x04', 'Parquet'],
  ['xlsx', zipSync({ 't.csv': Buffer.from('id') }), 'a zip archive'],
  ['docx', zipSync({ '[Content_Types].xml': Buffer.from(''), 'word/document.xml': Buffer.from('') }), 'a Word'],
  ['doc', wordDocument(), 'a Word document'],
  ['json', '[{"id": 1}]', 'JSON'],
  ['xls', '\uFEFF\n<table><tr>', 'a web page'],
  ['xls', Buffer.from('\uFEFF<html>', 'utf16le'), 'a web page'],
  ['xls', 'id\tx\n', 'its content is text'],
])('a .%s that is not read is named, and not called damaged (%#)', (ending, content, cause) => {
  const text = opened(ending, content).text();
  expect(text).toContain(cause);
  expect(text).not.toMatch(/damaged|cut short/);
});

describe('limits', () => {
  test('a very long cell is refused, and a message quotes only the start of a cell or a header', () => {
    const { text } = opened('csv', csv([`2023${' '.repeat(1e6)}x`]));
    expect(text()).toMatch(/^t.csv, row 2, column "x": The cell "2023 {56}…" is longer than the limit/);
    const long = opened('csv', csv(['9x'.repeat(9000)]));
    long.each('e.time', (column, row) => [column.number(row), column.date(row)]);
    long.each('subjects.arm', (column, row) => column.reject(row, `"${column.cell(row)}" is not an arm.`));
    expect(long.text().length).toBeLessThan(500);
    const wide = opened('csv', `id,${'h'.repeat(1e5)}\na,1`);
    wide.each('e.time', () => undefined);
    expect(wide.text().length).toBeLessThan(200);
  });

  test('a million digits or spaces are no number and no date', () => {
    for (const cell of [`${'1'.repeat(1e6)}x`, `2023${' '.repeat(1e6)}x`]) {
      expect(parseNumber(cell, '.')).toBeUndefined();
      expect(readDate(cell, { cutoff: 0 }).problem).toContain('is not a date');
    }
  });

  test('deep nesting is refused, in a file and in a request', () => {
    const deep = '['.repeat(20_000) + ']'.repeat(20_000);
    expect(() => parsePlan(deep, 'plan.json')).toThrow('plan.json is nested more than 64 levels deep.');
    for (const [method, key] of Object.entries({
      previewPlan: 'plan',
      checkScenario: 'scenario',
      declare: 'declaration',
    }))
      expect(REQUESTS[method].safeParse({ [key]: JSON.parse(deep) }).error.message).toContain('levels deep');
  });
});
