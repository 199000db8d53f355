import { appendFileSync, readFileSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixtures.js';
import { writeTransfer } from './raw-transfer.js';
import { inspectScreen } from './screen.js';
import { choose, click, createTrial, drop, goTo, signIn } from './steps.js';

/** Of 60 subjects, 20 have a stroke, and 4 others die of CV causes. */
const events = (page, count) => page.getByRole('row', { name: `mace 60 ${count}` }).first();

function addStroke(file, id) {
  appendFileSync(file, `${id},Stroke,2020-06-01\n`);
  // A browser tells a change by the file's time.
  const later = new Date(Date.now() + id * 60_000);
  utimesSync(file, later, later);
}

test('assigns a file to a table before the lock, and keeps the files until the window is locked', async ({
  page,
  workspace,
}) => {
  const files = writeTransfer(workspace);
  const renamed = join(workspace, 'adjudicated final.csv');
  renameSync(files.events, renamed);
  await createTrial(page, files.plan);
  await goTo(page, 'Check');
  await choose(page, 'Drop the files for', [files.clinical, files.list, renamed]);
  const chosen = (file) => page.getByLabel(`Table of ${file}`).locator('option:checked');
  await expect(chosen('HF_rand_2019.csv')).toHaveText('list (by its name)');
  await expect(chosen('adjudicated final.csv')).toHaveText('None by its name');
  await page.getByLabel('Table of adjudicated final.csv').selectOption('events');
  await page.getByLabel('Cut-off').fill('2021-01-31');

  await goTo(page, 'Plan');
  await goTo(page, 'Check');
  await expect(chosen('adjudicated final.csv')).toHaveText('events');
  await click(page, 'Check the data');
  await expect(events(page, 24)).toBeVisible();
  await inspectScreen(page, 'transfer');

  await page.keyboard.press('F9');
  await signIn(page, 'statistician');
  await goTo(page, 'Check');
  await expect(page.getByLabel('Cut-off')).toHaveValue('2021-01-31');
  await expect(page.getByLabel(/^Table of/)).toHaveCount(0);
});

test('reads a dropped file again once it is mended, and asks again for a chosen one', async ({ page, workspace }) => {
  const files = writeTransfer(workspace);
  await createTrial(page, files.plan);
  await goTo(page, 'Check');
  await choose(page, 'Drop the files for', [files.clinical, files.list, files.events]);
  await page.getByLabel('Cut-off').fill('2021-01-31');
  await click(page, 'Check the data');
  await expect(events(page, 24)).toBeVisible();

  addStroke(files.events, 1);
  await click(page, 'Check the data');
  await expect(page.getByRole('alert')).toHaveText('events.csv has changed on disk, or moved. Drop it here again.');
  await expect(page.getByRole('heading', { name: 'Pooled check' })).toHaveCount(0);
  await inspectScreen(page, 'transfer changed');

  await drop(page, 'Drop the files for', [files.events]);
  await expect(page.getByText('Drop it again')).toHaveCount(0);
  await expect(page.getByRole('alert')).toHaveCount(0);
  await click(page, 'Check the data');
  await expect(events(page, 25)).toBeVisible();
  addStroke(files.events, 2);
  await click(page, 'Check the data');
  await expect(events(page, 26)).toBeVisible();
});

test('holds a large file outside the page, from disk or in pieces, and notices a change that keeps its size and time', async ({
  page,
  workspace,
}) => {
  const files = writeTransfer(workspace);
  // Blank lines make it three pieces long, with the last stroke in the third.
  const start = readFileSync(files.events, 'utf8') + `${' '.repeat(999)}\n`.repeat(2500);
  const stroke = '1,Stroke,2020-06-01\n';
  const write = (last) => (writeFileSync(files.events, start + last), utimesSync(files.events, 1e9, 1e9));
  const sentByThePage = () => page.evaluate(() => globalThis.pieces.splice(0).length);
  write(stroke);
  await createTrial(page, files.plan);
  await page.evaluate(() => {
    const { dsmbCall } = Object.assign(globalThis, { pieces: [] });
    globalThis.dsmbCall = (method, request) => (
      method === 'addPiece' && globalThis.pieces.push(1),
      dsmbCall(method, request)
    );
  });
  await goTo(page, 'Check');
  await drop(page, 'Drop the files for', [files.clinical, files.list, files.events]);
  await page.getByLabel('Cut-off').fill('2021-01-31');
  await click(page, 'Check the data');
  await expect(events(page, 25)).toBeVisible();
  // Electron's host reads no path, and its bridge cannot be watched from the page.
  const readsPaths = await page.evaluate(() => 'dsmbReadChosen' in globalThis);
  expect(await sentByThePage()).toBe(0);

  write(' '.repeat(stroke.length));
  await click(page, 'Check the data');
  await expect(events(page, 24)).toBeVisible();

  // A file that the page makes has no path, whatever it is called.
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([content], 'events.csv'));
    return transfer;
  }, start + stroke);
  await page.getByText('Drop the files for').dispatchEvent('drop', { dataTransfer });
  await click(page, 'Check the data');
  await expect(events(page, 25)).toBeVisible();
  if (readsPaths) expect(await sentByThePage()).toBe(3);
});
