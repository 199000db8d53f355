import { expect, test } from './fixtures.js';
import { showLongTable } from './long-table.js';
import { inspectScreen } from './screen.js';
import { click } from './steps.js';

test('a table of 100,000 rows draws few, and reaches, sorts and finds them all', async ({ page, host }) => {
  test.skip(host.host === 'Electron', "Electron's bridge cannot be replaced from the page.");
  await showLongTable(page, 100_000);
  const rows = page.locator('tbody tr[aria-rowindex]');
  await expect(page.getByRole('table')).toHaveAttribute('aria-rowcount', '100001');
  await click(page, 'Events');
  await page.getByRole('group', { name: /^Rows/ }).focus();
  await page.keyboard.press('End');
  // 7919 is prime to 100,000, so the events are 0 to 99,999, once each.
  await expect(page.getByRole('cell', { name: '99,999' })).toBeInViewport();
  await expect(rows.last()).toHaveAttribute('aria-rowindex', '100001');
  expect(await rows.count()).toBeLessThan(80);
  await inspectScreen(page, 'long table');
  await page.getByRole('searchbox').fill('s-9999');
  // S-9999, and S-99990 to S-99999.
  await expect(page.getByText('11 of 100,000 rows')).toBeVisible();
  await expect(rows).toHaveCount(11);
  await page.getByRole('searchbox').fill('no such row');
  await expect(rows).toHaveCount(0);
});
