import { join } from 'node:path';
import { pdfText } from '../support/pdf.js';
import { expect, test } from './fixtures.js';
import { inspectScreen } from './screen.js';
import {
  changeTo,
  click,
  EXAMPLE_PASSPHRASE,
  goTo,
  lookAtExample,
  openExample,
  saveHere,
  signIn,
  submit,
} from './steps.js';

test('a meeting is commented on, explored, minuted and reported to the sponsor', async ({ page, workspace }) => {
  test.slow();
  const tab = (name) => page.getByRole('tab', { name }).click();
  const dialog = page.getByRole('dialog');
  const saved = (name) =>
    pdfText(
      join(
        workspace,
        `Simulated example ${name.includes('closed') ? 'closed' : 'open'} papers`,
        `Simulated example ${name}.pdf`,
      ),
    );
  await openExample(page, /Open example: Simulated/);
  await goTo(page, 'Plan');
  await click(page, 'Export as PDF');
  await submit(page, 'Sign and export');
  expect(saved('plan')).toContain('Locked by');
  await lookAtExample(page);

  await click(page, 'Add a comment');
  await page.getByLabel('Your comment').fill('Follow-up is <b>still</b> short.');
  await page.keyboard.press('Escape');
  await tab('Safety');
  await tab('Summary');
  await expect(page.getByLabel('Your comment')).toHaveValue('Follow-up is <b>still</b> short.');
  await inspectScreen(page, 'comment');
  await click(page, 'Save the comment');
  await expect(page.getByText(/The statistician's comment .*Follow-up is <b>still<\/b> short/)).toBeVisible();

  await tab('Safety');
  await page
    .getByRole('button', { name: /Save as CSV/ })
    .first()
    .click();
  await saveHere(page);
  await expect(page.getByRole('status')).toContainText('table.csv');
  await inspectScreen(page, 'counts');
  const count = page
    .getByRole('row', { name: /^(Any s|S)erious/ })
    .getByRole('button')
    .last();
  const subjects = Number.parseInt(await count.innerText());
  await count.press('Enter');
  await expect(dialog.getByRole('row')).toHaveCount(subjects + 1);
  await inspectScreen(page, 'subjects');
  await dialog.getByRole('cell').getByRole('button').first().click();
  await expect(dialog.getByRole('table', { name: 'Adverse events' })).toContainText('Serious');
  await expect(dialog.getByRole('table', { name: 'Laboratory values' })).toBeVisible();
  await inspectScreen(page, 'timeline');
  await page.keyboard.press('Escape');

  await tab('Attendance and minutes');
  const field = (session, name) => page.getByRole('region', { name: session }).getByRole('textbox', { name });
  await field('Open session', 'Attendance').fill('The board and the sponsor');
  await click(page, 'Save the open minutes');
  await expect(page.getByText('Not saved yet')).toBeHidden();
  await field('Closed session', 'Minutes').fill('The liver needs watching.');
  await page.keyboard.press('F9');
  await signIn(page, 'statistician', EXAMPLE_PASSPHRASE);
  await goTo(page, /^Look 1/);
  await tab('Attendance and minutes');
  await expect(field('Closed session', 'Minutes')).toHaveValue('The liver needs watching.');
  await inspectScreen(page, 'minutes');
  await click(page, 'Save the closed minutes');
  await expect(page.getByText('Not saved yet')).toBeHidden();

  await click(page, 'Record recommendation');
  await page.getByLabel('Continue with modifications').check();
  await page.getByLabel('What is to change').fill('Test the liver monthly.');
  await page.getByLabel('Reason').fill('It is early.');
  await page.keyboard.press('Escape');
  await click(page, 'Record recommendation');
  await page.getByLabel('Continue with modifications').check();
  await expect(page.getByLabel('What is to change')).toHaveValue('Test the liver monthly.');
  await inspectScreen(page, 'modify');
  await submit(page, 'Sign and record');
  await field('Closed session', 'Minutes').fill('We meet again in March.');
  await click(page, 'Sign and add to the closed minutes');
  await submit(page, 'Sign and add');
  await expect(page.getByText('Added after the recommendation')).toBeVisible();
  await inspectScreen(page, 'signed minutes');

  await changeTo(page, 'chair');
  await goTo(page, /^Look 1/);
  await click(page, 'Export report');
  await page.getByLabel('Letter to the sponsor').check();
  // It ends in a character for private use, which no font has.
  await page.getByLabel('A paragraph for the sponsor').fill('With thanks \u{10FFFD}');
  await expect(dialog.getByRole('region')).toContainText(/Test the liver monthly.*With thanks/);
  await click(page, 'Sign and export');
  await expect(dialog.getByRole('alert')).toContainText('Nothing is signed yet. The PDF cannot print U+10FFFD');
  await inspectScreen(page, 'letter');
  await submit(page, 'Sign and export anyway');
  expect(saved('look 1 letter')).toContain('What is to change: Test the liver monthly.');
  await click(page, 'Export report');
  await page.getByLabel('Closed minutes').check();
  await submit(page, 'Sign and export');
  expect(saved('look 1 closed minutes')).toMatch(/The liver needs watching.*We meet again in March/);
});
