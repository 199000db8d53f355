import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pdfText, signatureVerdicts } from '../support/pdf.js';
import { expect, test } from './fixtures.js';
import { inspectScreen } from './screen.js';
import {
  cgd,
  changeTo,
  choose,
  click,
  createTrial,
  EXAMPLE_PASSPHRASE,
  fillNewcomer,
  fromMenu,
  goTo,
  lookAtExample,
  openExample,
  recommend,
  saveHere,
  sign,
  submit,
} from './steps.js';

/** Takes a step, and gives the path that the window says it saved. */
async function savedBy(page, step) {
  await step();
  const notice = await page.getByText(/^Saved as /).innerText();
  await click(page, 'Dismiss');
  return notice.replace('Saved as ', '');
}

test('a stopped trial shows its intervals, and is exported, countersigned, archived and closed', async ({ page }) => {
  await openExample(page, /Open example: Interferon/);
  await lookAtExample(page);
  await recommend(page, 'Stop for efficacy', 'A reason', EXAMPLE_PASSPHRASE);
  await page.getByRole('tab', { name: 'First serious infection' }).click();
  const table = page.getByRole('table').filter({ hasText: 'Hybrid resampling (direct)' });
  await table.scrollIntoViewIfNeeded();
  await inspectScreen(page, 'after stopping');

  await table.getByRole('columnheader').getByRole('button').first().click();
  const methods = await table.locator('tbody td:first-child').allInnerTexts();
  expect(methods).toEqual(methods.toSorted((a, b) => a.localeCompare(b)));
  const csv = await savedBy(page, async () =>
    click(page, `Save as CSV: ${await table.getAttribute('aria-label')}`).then(() => saveHere(page)),
  );
  const lines = readFileSync(csv, 'utf8')
    .split('\n')
    .filter((line) => methods.some((method) => line.includes(method)));
  expect(lines).toEqual(methods.map((method) => expect.stringContaining(method)));
  const png = await savedBy(page, () => click(page, /Save as PNG/).then(() => saveHere(page)));
  expect(readFileSync(png).toString('latin1', 1, 4)).toBe('PNG');

  await click(page, 'Export report');
  const report = await savedBy(page, () => sign(page, 'Sign and export', EXAMPLE_PASSPHRASE));
  expect(pdfText(report)).toContain('Hybrid resampling (direct)');
  await changeTo(page, 'chair');
  await fromMenu(page, 'Trial', 'Add my signature');
  await choose(page, 'Drop the signed PDF here', report);
  await expect(page.getByRole('dialog').getByText(/closed report countersigned\.pdf/)).toBeVisible();
  const countersigned = await savedBy(page, () => sign(page, 'Sign and save', EXAMPLE_PASSPHRASE));
  expect(signatureVerdicts(countersigned)).toEqual(['Signature is Valid.', 'Signature is Valid.']);

  await changeTo(page, 'statistician');
  await fromMenu(page, 'Trial', 'Close the trial');
  await expect(page.getByRole('dialog')).toContainText('No overrunning analysis has been made');
  await sign(page, 'Sign and close', EXAMPLE_PASSPHRASE);
  await fromMenu(page, 'Trial', 'Export the complete archive');
  const archive = await savedBy(page, () => sign(page, 'Sign and export', EXAMPLE_PASSPHRASE));
  const source = readdirSync(archive, { recursive: true }).find((name) => name.endsWith('subjects.csv'));
  expect(readFileSync(join(archive, source))).toEqual(readFileSync(cgd('subjects.csv')));
  await goTo(page, 'Audit trail');
  await expect(page.getByRole('row', { name: /Trial closed/ })).toHaveCount(1);
});

test('a passphrase is changed, and the recovery key enrols a successor', async ({ page }) => {
  const changed = 'five other unrelated plain words';
  const recoveryKey = await createTrial(page, cgd('plan.json'));
  await goTo(page, 'People');
  await click(page, 'Change my passphrase');
  await page.getByLabel('New passphrase').fill(changed);
  await page.getByLabel('Repeat it').fill(changed);
  await sign(page, 'Change it');
  await changeTo(page, 'statistician', /trial\.dsmb/, changed);

  await click(page, 'Sign out');
  await click(page, /trial\.dsmb/);
  await click(page, 'Use the recovery key');
  await page.getByLabel('Recovery key', { exact: true }).fill(recoveryKey);
  await fillNewcomer(page, 'successor', 'Second statistician');
  await inspectScreen(page, 'recovery');
  await page.getByRole('button', { name: 'Enrol', exact: true }).click();
  await expect(page.getByRole('dialog', { name: 'Your recovery key' })).not.toContainText(recoveryKey);
  await submit(page, 'I have stored it');
  await goTo(page, 'People');
  await expect(page.getByRole('row', { name: /Second statistician/ })).toHaveCount(1);
});
