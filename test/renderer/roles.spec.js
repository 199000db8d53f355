import { join } from 'node:path';
import { pdfText, signatureVerdicts } from '../support/pdf.js';
import { expect, test } from './fixtures.js';
import { filesUnder } from './live-folder.js';
import { inspectScreen } from './screen.js';
import {
  changeTo,
  click,
  EXAMPLE_PASSPHRASE,
  fromMenu,
  goTo,
  lookAtExample,
  openExample,
  recommend,
  saveHere,
  sign,
  signIn,
} from './steps.js';

test('a statistician, the chair and an auditor each do their part of a meeting', async ({ page, workspace }) => {
  await inspectScreen(page, 'start');
  await openExample(page, /Open example: .*imulated/);
  await inspectScreen(page, 'overview');
  await lookAtExample(page, () => inspectScreen(page, 'check'));

  await changeTo(page, 'chair');
  await expect(page.getByRole('button', { name: /Prepare look/ })).toHaveCount(0);
  await goTo(page, /^Look 1/);
  await expect(page.getByRole('tab', { name: 'Safety' })).toBeVisible();
  for (const tab of await page.getByRole('tab').all()) {
    await tab.click();
    await inspectScreen(page, `look ${await tab.innerText()}`);
  }

  await page.keyboard.press('F5');
  const slides = page.getByRole('dialog', { name: 'Meeting view' });
  while ((await slides.locator('canvas').count()) === 0) await page.keyboard.press('ArrowRight');
  await inspectScreen(page, 'slide');
  await page.keyboard.press('h');
  await expect(slides).toHaveText('Hidden. Press H to show again.');
  await page.keyboard.press('h');
  await page.keyboard.press('Escape');

  await recommend(page, 'Continue as planned', 'No concern', EXAMPLE_PASSPHRASE);
  await goTo(page, 'Overview');
  await click(page, 'Write the letter');
  await expect(page.getByRole('region', { name: 'The letter as it will be signed' })).toBeVisible();
  await inspectScreen(page, 'export');
  await sign(page, 'Sign and export', EXAMPLE_PASSPHRASE);
  const letter = join(workspace, 'Simulated example open papers', 'Simulated example look 1 letter.pdf');
  expect(signatureVerdicts(letter)).toEqual(['Signature is Valid.']);
  expect(pdfText(letter)).not.toContain('Placebo');
  await expect(page.getByRole('region', { name: 'Next step' })).toContainText('A statistician must load the data');
  await inspectScreen(page, 'overview, waiting');

  await changeTo(page, 'auditor');
  await inspectScreen(page, 'overview for the auditor');
  await expect(page.getByRole('navigation').getByRole('button')).toHaveText([
    'Overview',
    'Plan',
    'People',
    'Audit trail',
  ]);
  await expect(page.getByRole('main')).not.toContainText(/crossed|Continue as planned/);
  for (const place of ['Plan', 'People', 'Audit trail']) {
    await goTo(page, place);
    await inspectScreen(page, place);
  }
  await page.getByLabel('Action').selectOption('results-viewed');
  await click(page, 'Filter');
  await expect(page.getByRole('row', { name: /Look committed/ })).toHaveCount(0);
  await expect(page.getByRole('row', { name: /chair/ }).first()).toBeVisible();
  await click(page, 'Verify the file');
  await expect(page.getByText('The file verifies')).toBeVisible();
});

test('locks on one key and when idle, restores a backup, and leaves nothing in the profile', async ({ page, host }) => {
  await page.clock.install();
  await page.reload();
  await openExample(page, /Open example: Interferon/);
  await lookAtExample(page);
  // R's survdiff on the first look's data (reference case "cgd").
  const result = page.getByText('2.51 / ±3.36').first();
  await expect(result).toBeVisible();
  await fromMenu(page, 'Trial', 'Make a backup');
  await saveHere(page);
  await expect(page.getByRole('status').first()).toContainText('.dsmb-backup');

  for (const lock of [() => page.keyboard.press('F9'), () => page.clock.fastForward('10:06')]) {
    await lock();
    await expect(result).toBeHidden();
    await signIn(page, 'chair', EXAMPLE_PASSPHRASE);
    await goTo(page, /^Look 1/);
    await expect(result).toBeVisible();
  }

  await click(page, 'Sign out');
  await click(page, /\.dsmb-backup/);
  await page.getByLabel('User name').fill('statistician');
  await sign(page, /Restore/, EXAMPLE_PASSPHRASE);
  await goTo(page, /^Look 1/);
  await expect(result).toBeVisible();

  // Electron's session is held in memory, and has no profile.
  if (!host.profile) return;
  const files = await filesUnder(host.profile);
  expect(files.length).toBeGreaterThan(0);
  for (const [name, bytes] of files) {
    for (const secret of ['2.51 / ±3.36', 'Interferon gamma', EXAMPLE_PASSPHRASE])
      expect([name, ['utf8', 'utf16le'].some((encoding) => bytes.includes(secret, 0, encoding))]).toEqual([
        name,
        false,
      ]);
  }
});
