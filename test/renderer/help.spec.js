import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { resource } from '../../src/main/resources.ts';
import { pdfText } from '../support/pdf.js';
import { expect, test } from './fixtures.js';
import { inspectScreen } from './screen.js';
import { click, fromMenu } from './steps.js';

test('the Help menu holds every page of the manual with its pictures, and validates the installation', async ({
  page,
  workspace,
}) => {
  await fromMenu(page, 'Help', 'Manual');
  const manual = page.getByRole('dialog', { name: 'Manual' });
  const pages = readdirSync(resource('docs')).filter((name) => name.endsWith('.md'));
  await expect(manual.getByRole('button')).toHaveCount(pages.length + 1);
  await expect
    .poll(() =>
      manual
        .locator('img')
        .first()
        .evaluate((image) => image.naturalWidth),
    )
    .toBeGreaterThan(0);
  await inspectScreen(page, 'manual');
  await manual.locator('a[href^="plan.md"]').first().click();
  await expect(manual.getByRole('heading', { level: 1 })).toHaveText('The plan');
  await click(page, 'Close the manual');

  await fromMenu(page, 'Help', 'Validate');
  await click(page, 'Change…');
  await page.getByLabel('File name').fill('this computer');
  await click(page, 'Save here');
  await expect(page.getByRole('group', { name: 'Where it goes' })).toContainText('this computer.pdf');
  await inspectScreen(page, 'validation place');
  await click(page, /^Validate$/);
  await expect(page.getByText(/Passed: all [\d,]+ figures/)).toBeVisible({ timeout: 100_000 });
  await inspectScreen(page, 'validation');
  expect(pdfText(join(workspace, 'this computer.pdf'))).toContain('Source: DeMets and Lan (1994)');
});
