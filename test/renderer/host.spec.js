// What the window does when its host asks. In a browser the test stands in for the host.
import { join } from 'node:path';
import { expect, test } from './fixtures.js';
import { inspectScreen } from './screen.js';
import { click, fromMenu, submit } from './steps.js';

test('a double-clicked trial is offered, and the open one is left only with consent', async ({
  host,
  page,
  workspace,
}) => {
  if (host.host !== 'Electron') {
    await page.addInitScript(() => (window.dsmbListen = (listener) => (window.listener = listener)));
    await page.reload();
  }
  const doubleClick = (name) =>
    host.application
      ? host.application.evaluate(
          ({ app }, trial) => app.emit('second-instance', {}, [], '', { trial }),
          join(workspace, name),
        )
      : page.evaluate((trial) => window.listener.open(trial), join(workspace, name));
  const dialog = page.getByRole('dialog');
  await expect(page.getByRole('heading', { name: 'Examples' })).toBeVisible();
  for (const name of ['first.dsmb', 'second.dsmb', 'second.dsmb']) {
    await doubleClick(name);
    await expect(dialog).toContainText(name);
    if (name === 'second.dsmb') await click(page, 'Cancel');
  }
  await click(page, 'Open example');
  await expect(page.getByRole('navigation')).toBeVisible();

  await doubleClick('other.dsmb');
  await inspectScreen(page, 'another-trial');
  await submit(page, 'Cancel');
  await expect(page.getByRole('navigation')).toBeVisible();

  await doubleClick('other.dsmb');
  await click(page, 'Sign out and open it');
  await expect(dialog.getByLabel('Passphrase')).toBeVisible();
  await expect(dialog).toContainText('other.dsmb');
  expect(await page.evaluate(() => window.dsmbCall('status', {}))).toMatchObject({ ok: false, kind: 'refused' });
});

test('the Help menu shows the licences', async ({ page }) => {
  await fromMenu(page, 'Help', 'Licences');
  await page.getByText(/^chart\.js \d/).click();
  await expect(page.getByText('Chart.js Contributors')).toBeVisible();
  await inspectScreen(page, 'licences');
  await submit(page, 'Done');
});
