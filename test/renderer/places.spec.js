import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from './fixtures.js';
import { inspectScreen } from './screen.js';
import {
  cgd,
  checkData,
  click,
  createTrial,
  fromMenu,
  goTo,
  lockPlan,
  PASSPHRASE,
  PAST_THE_BANDS,
  recommend,
  signIn,
  takeLook,
} from './steps.js';

const TITLE =
  'A randomised, double-blind, placebo-controlled trial of subcutaneous Examplimab against serious infection in ' +
  'children and adults with chronic granulomatous disease, with an open-label extension';

test('an export asks where and keeps the sides apart, and a trial is found again', async ({
  page,
  host,
  workspace,
}) => {
  test.skip(host.host === 'Electron', "The system's dialogs cannot be driven.");
  const dialog = (name) => page.getByRole('dialog', { name });
  const button = (name) => page.getByRole('button', { name, exact: true });
  const next = page.getByRole('region', { name: 'Next step' });
  const plan = JSON.parse(readFileSync(cgd('plan.json'), 'utf8'));
  writeFileSync(
    join(workspace, 'plan.json'),
    JSON.stringify({ ...plan, trial: { id: 'EXAMPLIMAB-301', title: TITLE } }),
  );
  await createTrial(page, join(workspace, 'plan.json'));
  await expect(next).toContainText('Before locking');
  await lockPlan(page);
  await expect(next).toContainText('Before the look');
  await checkData(page, '1989-04-30');
  await takeLook(page);

  await expect(page.getByRole('complementary')).toContainText('Examplimab');
  await page.getByLabel('Code arms').check();
  await expect(page.getByRole('complementary')).not.toContainText(/Examplimab/i);
  await expect(page.getByLabel('Code arms')).toBeEnabled();
  await button('Trial').click();
  await inspectScreen(page, 'coded, with the menu');
  await page.keyboard.press('Escape');
  await recommend(page, 'Continue as planned', PAST_THE_BANDS);

  const [open, closed] = ['open', 'closed'].map((side) => join(workspace, `trial ${side} papers`));
  await click(page, 'Export report');
  await expect(page.getByRole('group', { name: 'Where it goes' })).toContainText(closed);
  await page.getByLabel('Open report, pooled').check();
  await expect(page.getByRole('group', { name: 'Where it goes' })).toContainText(open);
  await page.getByLabel('Closed report, by arm').check();
  await inspectScreen(page, 'export, with its place');
  await click(page, 'Change…');
  await dialog(/Where to save/)
    .getByLabel('Folder')
    .fill(`"${open}"`);
  await inspectScreen(page, 'where to save');
  await click(page, 'Save here');
  await expect(dialog('Save it there?')).toContainText('is where open papers go');
  await inspectScreen(page, 'closed among open');
  await dialog('Save it there?').getByRole('button', { name: 'Cancel' }).click();
  await expect(dialog(/Where to save/).getByLabel('Folder')).toHaveValue(closed);
  await page.getByLabel('File name').fill('report');
  await click(page, 'Save here');
  await expect(page.getByRole('group', { name: 'Where it goes' })).toContainText('report.pdf');
  await expect(dialog(/Where to save/)).toBeHidden();

  // It appears after the place was chosen.
  const report = join(closed, 'report.pdf');
  writeFileSync(report, 'kept');
  await page.getByLabel('Your passphrase').fill(PASSPHRASE);
  await click(page, 'Sign and export');
  await dialog('Save it there?').getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByRole('alert')).toContainText('Nothing was signed or saved');
  expect(readFileSync(report, 'utf8')).toBe('kept');
  await click(page, 'Sign and export');
  await click(page, 'Save there anyway');
  await expect(button('Show the file')).toBeVisible();
  expect(readFileSync(report, 'latin1')).toMatch(/^%PDF/);
  await inspectScreen(page, 'saved');

  await goTo(page, 'Overview');
  await expect(next).toContainText('chair has still to sign the letter');
  await inspectScreen(page, 'overview, with a long title');
  await fromMenu(page, 'Trial', 'Sign out');
  const recent = page.getByRole('region', { name: 'Recent trials' });
  const moved = join(workspace, `${'A long name for a trial file, '.repeat(4)}#2.dsmb`);
  await expect(recent).toContainText('trial.dsmb');
  renameSync(join(workspace, 'trial.dsmb'), moved);
  await recent.getByRole('button').first().click();
  await expect(recent).toContainText('Not found');
  await page.getByLabel('Folder').fill(pathToFileURL(moved).href);
  await page.keyboard.press('Enter');
  await signIn(page, 'statistician');
  await click(page, 'Sign out');
  await expect(recent.getByRole('listitem')).toHaveCount(2);
  await inspectScreen(page, 'recent trials');
  await click(page, 'Remove from this list: A long name');
  await expect(recent.getByRole('listitem')).toHaveCount(1);
  expect(existsSync(moved)).toBe(true);

  await page.getByLabel('Folder').fill(`'${open}'`);
  await click(page, 'New trial');
  await expect(dialog('New trial')).toContainText(`It will be in ${open}`);
});
