// The CGD data, saved in every form, must give what the clean files give: the same snapshot, and so the same figures.
import { utils, write } from '@e965/xlsx';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { findingText } from '../../../src/core/data/findings.ts';
import { checkTransfer } from '../../../src/core/look/check/check.ts';
import { readTables } from '../../../src/main/import/tables.ts';
import { CGD_CUTOFFS, cgdFiles, cgdPlan, parsed } from '../../support/plans.js';
import { transportFile } from '../../support/transport.js';

const [SUBJECTS, INFECTIONS] = cgdFiles().map(({ bytes }) => bytes.toString());
const grid = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.split(',').map((cell) => (/^\d+$/.test(cell) ? Number(cell) : cell.replaceAll('"', ''))));
const upload = (file, content) => ({ file, bytes: Buffer.from(content) });
const both = (change, ending = 'csv') => [
  upload(`subjects.${ending}`, change(SUBJECTS)),
  upload(`infections.${ending}`, change(INFECTIONS)),
];
const dates = (form) => (text) =>
  text.replace(/(\d{4})-(\d\d)-(\d\d)/g, (iso, year, month, day) =>
    form({ year, month, day, days: Date.parse(iso) / 864e5 }),
  );
const monthName = (month) => 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ')[month - 1];

function check(files, change = () => undefined) {
  // Labels keep a file's own spelling, so only a numeric baseline can be compared between forms.
  const json = { ...cgdPlan(), tables: undefined, baseline: ['age'] };
  change(json);
  const plan = parsed(json);
  return checkTransfer(
    { plan, look: 1, cutoff: CGD_CUTOFFS[1], mustBeFinal: false, today: '2000-01-01' },
    readTables(plan, files),
  );
}

const errorsOf = (...args) =>
  check(...args)
    .check.findings.filter(({ level }) => level === 'error')
    .map(findingText);
const clean = check(cgdFiles());

function workbook(sheets, { date1904 = false, bookType = 'xlsx' } = {}) {
  const book = Object.assign(utils.book_new(), { Workbook: { WBProps: { date1904 } } });
  const cell = (value) =>
    /^\d{4}-/.test(value)
      ? { t: 'n', z: 'dd/mm/yy', v: Date.parse(value) / 864e5 + 25_569 - (date1904 ? 1462 : 0) }
      : value;
  for (const [name, rows] of Object.entries(sheets))
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows.map((cells) => cells.map(cell))), name);
  return write(book, { type: 'buffer', bookType, compression: true });
}

const SHEETS = {
  Notes: [['Transfer 2']],
  Subjects: [['CGD subjects'], [], ...grid(SUBJECTS)],
  infections: grid(INFECTIONS),
};

test.each(
  Object.entries({
    'a byte-order mark': both((text) => `\uFEFF${text}`),
    'UTF-16': both((text) => Buffer.from(`\uFEFF${text}`, 'utf16le')),
    'big-endian UTF-16 without a mark': both((text) => Buffer.from(text, 'utf16le').swap16()),
    'a Windows code page': both((text) => Buffer.from(text.replaceAll('X-linked', "lié à l'X"), 'latin1')),
    'semicolons and decimal commas': both((text) =>
      text.replaceAll(',', ';').replace(/;(\d+)(?=;\d+;\d$|$)/gm, ';$1,0'),
    ),
    tabs: both((text) => text.replaceAll(',', '\t'), 'tsv'),
    "Excel's separator line": both((text) => `sep=|\n${text.replaceAll(',', '|')}`),
    'a title above the header': both((text) => `CGD study, transfer 2\nConfidential\n\n${text}`),
    'empty rows': both((text) => text.replace('\n2,', '\n\n,,\n2,') + '\n\n'),
    'Windows line ends': both((text) => text.replaceAll('\n', '\r\n')),
    'old Macintosh line ends': both((text) => text.replaceAll('\n', '\r')),
    'other letter case': both((text) => text.toUpperCase(), 'CSV'),
    'stray spaces': both((text) => text.replaceAll(',', ' , ').replaceAll(' gamma', '  gamma\u00a0')),
    'dates like 15JUL1989': both(dates(({ year, month, day }) => day + monthName(month) + year)),
    'dates like 15.07.1989': both(dates(({ year, month, day }) => `${day}.${month}.${year}`)),
    'dates like 15/07/1989': both(dates(({ year, month, day }) => `${day}/${month}/${year}`)),
    'dates like 7/15/1989 2:05 PM': both(
      dates(({ year, month, day }) => `${Number(month)}/${Number(day)}/${year} 2:05 PM`),
    ),
    'dates like 1989/07/15': both(dates(({ year, month, day }) => `${year}/${month}/${day}`)),
    'dates with a time of day': both(dates(({ year, month, day }) => `${year}-${month}-${day}T23:30:00Z`)),
    // 1 January 1970 is day 25569 in Excel and day 3653 in SAS.
    'Excel day numbers': both(dates(({ days }) => days + 25_569)),
    'SAS day numbers': both(dates(({ days }) => days + 3653)),
    'one workbook': [upload('transfer.xlsx', workbook(SHEETS))],
    'a workbook that counts from 1904': [upload('transfer.xlsx', workbook(SHEETS, { date1904: true }))],
    'an old workbook': [upload('transfer.xls', workbook(SHEETS, { bookType: 'xls' }))],
    'a workbook a table': both((text) => workbook({ Sheet1: grid(text) }), 'xlsx'),
  }),
)('%s', (_, files) => {
  expect(check(files)).toEqual(clean);
});

const transportOf = (text) => {
  const [columns, ...rows] = grid(dates(({ days }) => days + 3653)(text));
  return { columns: columns.map((name) => name.slice(0, 8)), rows };
};
const shortNames = (plan) =>
  Object.assign(
    plan,
    JSON.parse(JSON.stringify(plan).replace(/"(randomis|first_in|followup)(ed|fection_days|_days)"/g, '"$1"')),
  );
const TRANSPORT = transportFile({ SUBJECTS: transportOf(SUBJECTS) });

test('SAS transport files', () => {
  expect(
    check(
      both((text) => transportFile({ DATA: transportOf(text) }), 'xpt'),
      shortNames,
    ),
  ).toEqual(clean);
});

test.each(['NA', '.', ''])('"%s" is missing, and a missing covariate is reported', (missing) => {
  const adjusted = (plan) => (plan.tests[0].statistic = { kind: 'cox-score', covariates: ['age'] });
  const {
    snapshot,
    check: { findings },
  } = check(
    both((text) => text.replace('"female",12,', `"female",${missing},`)),
    adjusted,
  );
  expect(snapshot.columns.age[0]).toBeNull();
  expect(findings[0].message).toContain('"age" is missing for 1 subject (1)');
});

test('ids stay text, with their leading zeros', () => {
  const padded = (text) => text.replace(/^\d+/gm, (id) => id.padStart(4, '0'));
  expect(check(both(padded)).snapshot.ids[0]).toBe('0001');
  expect(errorsOf([upload('subjects.csv', padded(SUBJECTS)), cgdFiles()[1]])[0]).toContain(
    'Subject "1" is not in subjects.csv',
  );
  const shown = grid(SUBJECTS).map(([id, ...rest], row) => [row > 0 ? { t: 'n', v: id, z: '0000' } : id, ...rest]);
  expect(check([upload('subjects.xlsx', workbook({ one: shown })), both(padded)[1]]).snapshot.ids[0]).toBe('0001');
});

test("the plan's own words show which code page a file is in", () => {
  const cyrillic = Buffer.from(SUBJECTS.replaceAll('Placebo', '\xcf\xeb\xe0\xf6\xe5\xe1\xee'), 'latin1');
  const { snapshot } = check(
    [upload('subjects.csv', cyrillic), cgdFiles()[1]],
    (plan) => (plan.arms.control = plan.bands[1].arm = 'Плацебо'),
  );
  expect(snapshot).toEqual(clean.snapshot);
});

describe('a form with two meanings names its cause once, and the plan settles it', () => {
  const firstOfMonth = (form) => both(dates(({ year, month }) => form(year, month)));
  const expected = check(firstOfMonth((year, month) => `${year}-${month}-01`));

  test.each([
    ['either way round', (year, month) => `01/${month}/${year}`, { dateOrder: 'dmy' }],
    ['either way round', (year, month) => `${month}/01/${year}`, { dateOrder: 'mdy' }],
    ['year of two digits', (year, month) => `01${monthName(month)}${year.slice(2)}`, { twoDigitYearsFrom: 1950 }],
    ['partial date', (year, month) => `${year}-${month}`, { partialDates: 'first' }],
    ['partial date', (year, month) => `UN${monthName(month)}${year}`, { partialDates: 'first' }],
  ])('%s', (cause, form, reading) => {
    expect(errorsOf(firstOfMonth(form))).toEqual([
      expect.stringMatching(`row 2, column "randomised".*${cause}.*reading.${Object.keys(reading)[0]}`),
    ]);
    expect(check(firstOfMonth(form), (plan) => (plan.reading = reading))).toEqual(expected);
  });

  test('a decimal or a thousand', () => {
    const files = both((text) => text.replaceAll(',', ';').replace(';414;', ';1.414;'));
    expect(errorsOf(files)[0]).toMatch(/"1.414" could be a decimal or a number of thousands/);
    expect(check(files, (plan) => (plan.reading = { decimal: ',' })).snapshot).toEqual(clean.snapshot);
  });
});

test.each([
  ['subjects.csv', SUBJECTS.slice(0, -5), 'row 129: The row has'],
  ['subjects.csv', SUBJECTS.replace('"Placebo"', '"Placebo'), 'row 3: a quotation mark'],
  ['subjects.csv', SUBJECTS.replace(',219,1', ',219,Yes'), '"Yes" is in neither'],
  ['subjects.csv', '', 'subjects.csv is empty'],
  ['subjects.xlsx', workbook({ one: grid(SUBJECTS.replace(',414,', ',1.414,')) }), '"1.414" could be a decimal'],
  ['subjects.csv', workbook(SHEETS), 'its content is an Excel workbook'],
  ['subjects.csv', '%PDF-1.7', 'is a PDF'],
  ['subjects.xlsx', SUBJECTS, 'named as an Excel workbook'],
  ['subjects.xlsx', workbook(SHEETS).subarray(0, 3000), 'damaged or cut short'],
  ['subjects.xlsx', workbook({ a: [[1]], b: [[2]] }), 'holds several tables (a, b)'],
  ['subjects.xlsx', zipSync({ 'a.txt': Buffer.from('a') }), 'a zip archive'],
  ['subjects.xpt', TRANSPORT.subarray(0, -33), 'cut short'],
  ['subjects.xpt', TRANSPORT.subarray(0, -160), 'cut short'],
  ['subjects.xpt', TRANSPORT.subarray(0, 800), 'ends before its data'],
])('a bad %s gets a clear error (%#)', (file, content, message) => {
  expect(errorsOf([upload(file, content), cgdFiles()[1]]).join('\n')).toContain(message);
});

test('a file or a workbook past the limits is refused before it is read', () => {
  expect(errorsOf([{ file: 'subjects.csv', bytes: new Uint8Array(500e6 + 1) }])[0]).toContain(
    'the limit for a file is 500 MB',
  );
  const bomb = zipSync({ '[Content_Types].xml': new Uint8Array(301e6) }, { level: 1 });
  expect(errorsOf([upload('subjects.xlsx', bomb)])[0]).toContain('unpacks to more than the limit');
});

test('the check tells late events from contradictions, and how current the follow-up is', () => {
  const plan = parsed(cgdPlan());
  const at = (cutoff, files, previous) =>
    checkTransfer({ plan, look: 1, cutoff, today: cutoff, previous }, readTables(plan, files));
  // Subject 2's infection on day 8 is missing from the first transfer, in which they were last seen on day 5.
  const first = at(CGD_CUTOFFS[0], [upload('subjects.csv', SUBJECTS.replace(',439,8,1', ',439,5,0')), cgdFiles()[1]]);
  expect(first.check.endpoints[0]).toMatchObject({ events: 17, plannedEvents: 45, expected: 111 });
  expect(first.check.endpoints[0].current).toBe(at(CGD_CUTOFFS[0], cgdFiles()).check.endpoints[0].current);
  const { findings } = at(CGD_CUTOFFS[1], cgdFiles(), first.snapshot).check;
  expect(findings.filter(({ level }) => level !== 'information')).toEqual([
    { level: 'warning', message: expect.stringMatching(/reported late.*1 subject \(2\)/) },
  ]);
});

test('a guessed code page is named where it changes how a wanted cell reads', () => {
  const files = both((text) => Buffer.from(text.replaceAll('X-linked', "lié à l'X"), 'latin1'));
  const { findings } = check(files, (plan) => (plan.baseline = ['inheritance'])).check;
  expect(findings.map(findingText)).toContainEqual(
    expect.stringMatching(/row 4.*"lié à l'X" is how it reads in windows-1252/),
  );
});
