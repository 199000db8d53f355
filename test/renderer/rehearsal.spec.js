import { readFileSync } from 'node:fs';
import { pdfText, signatureVerdicts } from '../support/pdf.js';
import { expect, test } from './fixtures.js';
import { writeTransfer } from './raw-transfer.js';
import { inspectScreen } from './screen.js';
import {
  checkData,
  choose,
  click,
  createTrial,
  goTo,
  lockPlan,
  recommend,
  saveHere,
  sign,
  submit,
  takeLook,
} from './steps.js';

const button = (page, name) => page.getByRole('button', { name });

async function savedFile(page) {
  const news = await page.getByText(/^Saved as /).innerText();
  await click(page, 'Dismiss');
  return news.slice('Saved as '.length);
}

test('rehearses a draft without the randomisation list, and marks every screen and slide', async ({
  page,
  workspace,
}) => {
  const files = writeTransfer(workspace);
  await createTrial(page, files.plan);
  await click(page, 'Read the plan');
  await click(page.getByRole('main'), 'Check and rehearse');
  await choose(page, 'Drop the files for', [files.clinical, files.events]);
  await page.getByLabel('Cut-off').fill('2021-01-31');
  await click(page, 'Check the data');
  await click(page, 'Export the open report');
  await inspectScreen(page, 'open report');
  await sign(page, 'Sign and export');
  const open = pdfText(await savedFile(page));
  expect(open).toMatch(/open report/i);
  await inspectScreen(page, 'check without list');

  await click(page, 'Rehearse…');
  await expect(page.getByRole('dialog')).toContainText(/may give the arm away.*yours to leave out/);
  await inspectScreen(page, 'rehearse');
  await submit(page, 'Run the rehearsal');
  await inspectScreen(page, 'rehearsal');
  const mark = (scope) => scope.locator('.banner').getByText('REHEARSAL');
  for (const tab of await page.getByRole('tab').all()) {
    await tab.click();
    await page.getByRole('main').evaluate((main) => main.scrollTo(0, main.scrollHeight));
    await expect(mark(page)).toBeInViewport();
    await expect(button(page, /recommendation|Correct|CSV|PNG|Save|derived/)).toHaveCount(0);
  }

  await page.keyboard.press('F5');
  const slides = page.getByRole('dialog', { name: 'Meeting view' });
  const count = Number(/· 1 of (\d+)/.exec(await slides.locator('footer').innerText())[1]);
  for (let slide = 1; slide <= count; slide++) {
    await expect(slides).toContainText(`· ${slide} of ${count}`);
    await expect(mark(slides)).toBeInViewport();
    if (slide === count) await inspectScreen(page, 'rehearsal slide');
    await page.keyboard.press('PageDown');
  }
  await page.keyboard.press('Escape');

  await click(page, 'Export the rehearsal');
  await sign(page, 'Sign and export');
  const report = await savedFile(page);
  expect(signatureVerdicts(report)).toEqual(['Signature is Valid.']);
  expect(pdfText(report)).toContain('REHEARSAL');

  await click(page, 'Back to the data');
  await expect(page.getByRole('heading', { name: 'Pooled check' })).toBeVisible();
  await goTo(page, 'Audit trail');
  await expect(page.getByRole('row', { name: /Rehearsal on dummy arms/ })).toHaveCount(1);
  await expect(page.getByRole('row', { name: /Look (started|committed)/ })).toHaveCount(0);
});

test("exports a look's derived data, then rehearses the next look and takes it with the kept list", async ({
  page,
  workspace,
}) => {
  const files = writeTransfer(workspace);
  await createTrial(page, files.plan);
  await lockPlan(page);
  await checkData(page, '2020-06-30', [files.clinical, files.list, files.events]);
  await takeLook(page);
  await page.getByRole('tab', { name: 'Data' }).click();
  await expect(page.getByText('It is unblinded, and the trail says so.')).toBeVisible();
  await inspectScreen(page, 'derived');
  await click(page, 'Export the derived data');
  await saveHere(page);
  const lines = readFileSync(await savedFile(page), 'utf8')
    .trim()
    .split('\n');
  expect(lines).toHaveLength(1 + 60);
  await recommend(page, 'Continue as planned', '');

  await goTo(page, 'Prepare look 2');
  await expect(page.getByLabel(/^Table of/)).toHaveCount(0);
  await checkData(page, '2021-01-31', [files.clinical, files.events]);
  await click(page, 'Rehearse…');
  await submit(page, 'Run the rehearsal');
  await expect(page.getByRole('heading', { level: 1 })).toContainText(/look 2/i);
  await click(page, 'Back to the data');
  await takeLook(page);
  await expect(page.getByText('REHEARSAL')).toHaveCount(0);
  await expect(button(page, 'Record recommendation')).toBeVisible();
  await goTo(page, 'Audit trail');
  await expect(page.getByRole('row', { name: /Unblinded data of each subject exported/ })).toHaveCount(1);
});
