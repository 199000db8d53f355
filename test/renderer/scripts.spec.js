import { readFileSync } from 'node:fs';
import { expect, test } from './fixtures.js';
import { cgd, checkData, createTrial, lockPlan, takeLook } from './steps.js';

const loadedFonts = (page) =>
  page.evaluate(() => [...document.fonts].filter(({ status }) => status === 'loaded').map((own) => own.unicodeRange));

test('shows other scripts in fonts of its own, loaded when needed, and isolates their names', async ({ page }) => {
  const plan = { ...JSON.parse(readFileSync(cgd('plan.json'), 'utf8')), bands: [] };
  plan.arms.labels = { [plan.arms.control]: '安慰剂 위약', [plan.arms.treatments[0]]: 'دواء جديد' };
  await expect(page.getByText('There is no trial in this folder')).toBeVisible();
  expect(await loadedFonts(page)).toEqual(['U+0-10FFFF', 'U+0-10FFFF']);
  await createTrial(page, {
    name: 'plan.json',
    mimeType: 'application/json',
    buffer: Buffer.from(JSON.stringify(plan)),
  });
  await lockPlan(page);
  await checkData(page, '1989-04-30');
  await takeLook(page);
  await expect(page.getByRole('main')).toContainText('\u2067دواء جديد\u2069');
  const loaded = (await loadedFonts(page)).join();
  // By the first range of each: Arabic, Korean and Chinese, but not Hebrew.
  expect(['U+600-', 'U+1100-', 'U+2E80-', 'U+590-'].map((own) => loaded.includes(own))).toEqual([
    true,
    true,
    true,
    false,
  ]);
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: `${process.env.SCREENSHOTS}/scripts.png`, fullPage: true });
});
