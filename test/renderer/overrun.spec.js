import { expect, test } from './fixtures.js';
import { inspectScreen } from './screen.js';
import { click, EXAMPLE_PASSPHRASE, goTo, lookAtExample, openExample, recommend, sign } from './steps.js';

test('an arm is dropped, the trial is stopped, and the overrunning data are analysed once', async ({ page }) => {
  await openExample(page, /Open example: .*simulated/i);
  await lookAtExample(page);
  await click(page, 'Record recommendation');
  await expect(page.getByLabel('Drop Low dose')).toBeHidden();
  await page.getByLabel('Continue with modifications').check();
  await page.getByLabel('Drop Low dose').check();
  await page.getByLabel('Reason').fill('A reason');
  await inspectScreen(page, 'dropping an arm');
  await sign(page, 'Sign and record', EXAMPLE_PASSPHRASE);
  await expect(page.getByText('The board dropped Low dose at look 1')).toBeVisible();

  await lookAtExample(page);
  await recommend(page, 'Stop for efficacy', 'A reason', EXAMPLE_PASSPHRASE);
  await goTo(page, 'Overview');
  await inspectScreen(page, 'offer of overrunning');
  await click(page, 'Prepare the overrunning analysis');
  await click(page, "Use the example's data");
  await click(page, 'Check the data');
  await expect(page.getByRole('heading', { name: 'Pooled check' })).toBeVisible();
  await click(page, 'Analyse the overrunning data');
  await sign(page, 'Sign and analyse', EXAMPLE_PASSPHRASE);
  await expect(page.getByRole('heading', { name: 'Look 3 (overrunning analysis)' })).toBeVisible();
  // Both tests crossed at look 1, so their stagewise inference stays there.
  await expect(page.getByRole('cell', { name: 'To look 1, where it ended' })).toHaveCount(2);
  await expect(page.getByRole('button', { name: 'Record recommendation' })).toBeHidden();
  await inspectScreen(page, 'overrunning analysis');
  await goTo(page, 'Overview');
  await expect(page.getByText('The overrunning data have been analysed')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Prepare the overrunning analysis' })).toBeHidden();
});
