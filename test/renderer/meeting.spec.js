import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pdfText, signatureVerdicts } from '../support/pdf.js';
import { expect, test } from './fixtures.js';
import {
  cgd,
  checkData,
  click,
  createTrial,
  goTo,
  lockPlan,
  PASSPHRASE,
  PAST_THE_BANDS,
  recommend,
  sign,
  signIn,
  takeLook,
} from './steps.js';

const planWith = (change) => {
  const plan = JSON.parse(readFileSync(cgd('plan.json'), 'utf8'));
  change(plan);
  return { name: 'plan.json', mimeType: 'application/json', buffer: Buffer.from(JSON.stringify(plan)) };
};

const inkOn = (canvas) =>
  canvas.evaluate((element) => {
    const { data } = element.getContext('2d').getImageData(0, 0, element.width, element.height);
    return data.filter((value, index) => index % 4 === 3 && value > 0).length / (data.length / 4);
  });

test('goes from an empty workspace to a signed report by clicking alone', async ({ page, workspace }) => {
  await expect(page.getByText('There is no trial in this folder')).toBeVisible();
  await createTrial(page, cgd('plan.json'));
  await lockPlan(page);

  await checkData(page, '1989-04-30');
  // Events and z are from R's survdiff, boundaries from an independent R integration (reference case "cgd").
  await expect(page.getByRole('row', { name: 'First serious infection 128 18' })).toBeVisible();
  await expect(page.getByRole('main')).not.toContainText('Placebo');
  await takeLook(page);
  await expect(page.getByRole('row', { name: '2.51 / ±3.36 ○ not crossed' })).toBeVisible();
  await expect(page.getByRole('button', { name: /Prepare look/ })).toHaveCount(0);
  await recommend(page, 'Continue as planned', PAST_THE_BANDS);

  await checkData(page, '1989-07-15');
  await takeLook(page);
  await expect(page.getByRole('row', { name: '2.94 / ±2.68 ▲ CROSSED: benefit' })).toBeVisible();
  // Each endpoint has its curves, one chart for a test and one for each band.
  for (const [tab, charts] of Object.entries({ 'First serious infection': 4, 'All serious infections': 2 })) {
    await page.getByRole('tab', { name: tab }).click();
    await expect(page.locator('canvas')).toHaveCount(charts);
    expect(await inkOn(page.locator('canvas').last())).toBeGreaterThan(0.02);
  }

  await click(page, 'Record recommendation');
  await page.getByLabel('Continue as planned').check();
  await page.getByLabel(/^(Your p|P)assphrase *$/).fill(PASSPHRASE);
  await click(page, 'Sign and record');
  await expect(page.getByRole('alert')).toContainText('Continuing past a crossing needs a reason');
  await page.getByLabel('Stop for efficacy').check();
  await page.getByLabel('Reason').fill('<b>Benefit</b> is clear');
  await sign(page, 'Sign and record');
  await page.getByRole('tab', { name: 'Summary' }).click();
  await expect(page.getByText('<b>Benefit</b> is clear')).toBeVisible();

  await click(page, 'Export report');
  await sign(page, 'Sign and export');
  const report = join(workspace, 'trial closed papers', 'trial look 2 closed report.pdf');
  await expect(page.getByRole('status')).toContainText(report);
  expect(signatureVerdicts(report)).toEqual(['Signature is Valid.']);
  expect(pdfText(report)).toContain('Stop for efficacy');

  await goTo(page, 'Audit trail');
  await expect(page.getByRole('row', { name: /Look committed/ })).toHaveCount(2);
  await click(page, 'Verify the file');
  await expect(page.getByText('The file verifies')).toBeVisible();

  await click(page, 'Sign out');
  await click(page, 'trial.dsmb');
  await page.getByLabel('User name').fill('statistician');
  await page.getByLabel(/^(Your p|P)assphrase *$/).fill('not the passphrase');
  await click(page, 'Sign in');
  await expect(page.getByRole('alert')).toContainText('The user name or passphrase is wrong');
  await signIn(page, 'statistician');
  await expect(page.getByText('The board recommended stopping at look 2')).toBeVisible();
});

test('shows progress, answers during a long simulation, and cancels it without a result', async ({ page }) => {
  await createTrial(
    page,
    planWith((plan) => plan.bands.forEach((band) => (band.replicates = 10_000_000))),
  );
  await lockPlan(page);
  await checkData(page, '1990-01-31');
  await click(page, /Take look/);
  await page.getByLabel(/^(Your p|P)assphrase *$/).fill(PASSPHRASE);
  await click(page, 'Sign and take the look');
  await expect(page.getByText(/^Simulating/)).toBeVisible();
  await click(page, 'Cancel');
  await expect(page.getByRole('alert')).toContainText('Nothing was shown and no alpha was spent');
  await click(page, 'Cancel');
  await goTo(page, 'Audit trail');
  await expect(page.getByRole('row', { name: /Look abandoned/ })).toHaveCount(1);
  await expect(page.getByRole('row', { name: /Look committed/ })).toHaveCount(0);
});

test('takes dropped files, and names the cell of an error', async ({ page }) => {
  await click(page, /Open example: Interferon/);
  await lockPlan(page, 'example passphrase');
  await goTo(page, /Prepare look/);
  await click(page, "Use the example's data");
  await expect(page.getByLabel('Cut-off')).toHaveValue('1989-04-30');
  const text = readFileSync(cgd('subjects.csv'), 'utf8').replace('"Placebo"', '"Plasebo"');
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([content], 'subjects.csv'));
    return transfer;
  }, text);
  await page.getByText('Drop the files for').dispatchEvent('drop', { dataTransfer });
  await click(page, 'Check the data');
  await expect(
    page.getByRole('row', { name: /subjects.csv, row 3, column "arm".*"Plasebo" is not an arm/ }),
  ).toBeVisible();
  await expect(page.getByRole('button', { name: /Take look/ })).toHaveCount(0);
});
