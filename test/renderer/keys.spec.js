import { pdfText } from '../support/pdf.js';
import { expect, test } from './fixtures.js';
import { inspectScreen } from './screen.js';
import {
  cgd,
  click,
  createTrial,
  EXAMPLE_PASSPHRASE,
  fillNewcomer,
  goTo,
  lookAtExample,
  openExample,
  PASSPHRASE,
  sign,
  submit,
} from './steps.js';

test('revoking and replacing the keys each show a new recovery key, and the last one works', async ({ page }) => {
  const keys = [await createTrial(page, cgd('plan.json'))];
  async function signAndStore(button) {
    await inspectScreen(page, button);
    await page.getByLabel('Your passphrase').fill(PASSPHRASE);
    await click(page, button);
    keys.push(await page.locator('.key').innerText());
    await expect(page.getByRole('dialog')).toHaveCount(1);
    await submit(page, 'I have stored it');
  }
  await goTo(page, 'People');
  await click(page, 'Enrol…');
  await fillNewcomer(page, 'leaver', 'Leaving member');
  await sign(page, 'Sign and enrol');
  await click(page, 'Revoke…');
  await page.getByRole('combobox', { name: 'User' }).selectOption('leaver');
  await signAndStore('Sign and revoke');
  await click(page, 'Replace the keys…');
  await signAndStore('Sign and replace');
  expect(new Set(keys).size).toBe(3);

  const own = page.getByRole('row', { name: /Trial statistician/ });
  const before = await own.textContent();
  await click(page, 'Change my certificate…');
  await page.getByLabel('A new self-signed one').check();
  await inspectScreen(page, 'own certificate');
  await sign(page, 'Make it');
  await expect(own).not.toHaveText(before);
  await inspectScreen(page, 'people after revoking');

  await click(page, 'Sign out');
  await click(page, /trial\.dsmb/);
  await click(page, 'Use the recovery key');
  await page.getByLabel('Recovery key', { exact: true }).fill(keys[2]);
  await fillNewcomer(page, 'successor', 'Second statistician');
  await page.getByRole('button', { name: 'Enrol', exact: true }).click();
  await expect(page.getByRole('dialog', { name: 'Your recovery key' })).toBeVisible();
});

test("a report's password must be strong, and typed twice", async ({ page }) => {
  await openExample(page, /Open example: Interferon/);
  await lookAtExample(page);
  await click(page, /^Export/);
  const [password, repeated] = [page.getByLabel('Password for the PDF'), page.getByLabel('Repeat it')];
  const objection = (field) => expect.poll(() => field.evaluate((input) => input.validationMessage));
  await password.fill('a');
  await objection(password).toMatch(/fewer than 12/);
  await inspectScreen(page, 'weak password');
  await password.fill(PASSPHRASE);
  await objection(repeated).toMatch(/differ/);
  await repeated.fill(PASSPHRASE);
  await sign(page, /^Sign and/, EXAMPLE_PASSPHRASE);
  const file = /^Saved as (.*?\.pdf)/.exec(await page.getByText(/^Saved as /).innerText())[1];
  expect([pdfText(file), pdfText(file, '-upw', PASSPHRASE)]).toEqual(['', expect.stringContaining('Closed report')]);
});
