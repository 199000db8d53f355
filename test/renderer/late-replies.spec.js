import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixtures.js';
import { field } from './forms.js';
import { holdReplies } from './slowness.js';
import {
  cgd,
  checkData,
  choose,
  click,
  createTrial,
  fromMenu,
  goTo,
  lockPlan,
  saveHere,
  sign,
  takeLook,
} from './steps.js';

test('a click that leaves a field lands where it began', async ({ page }) => {
  await click(page, 'New trial');
  await click(page, 'build the plan');
  await click(page, 'Start from an empty form');
  await expect(page.getByText('still to give')).toBeVisible();
  await field(page, 'Planned looks').fill('x');
  // Leaving the field brings its problem, whose count widens the first tab.
  const endpoints = page.getByRole('tab', { name: 'Endpoints' });
  await endpoints.click({ delay: 300 });
  await expect(endpoints).toHaveAttribute('aria-selected', 'true');
  await expect(page.getByRole('tab', { name: /Trial.*to mend/ })).toBeVisible();
});

test('a path that is typed before the folder is listed is kept', async ({ page, workspace }) => {
  await createTrial(page, cgd('plan.json'));
  const release = await holdReplies(page, 'browse');
  await click(page, 'Sign out');
  const typed = join(workspace, 'elsewhere');
  await page.getByLabel('Folder').fill(typed);
  await release();
  await expect(page.getByRole('list', { name: 'Contents' })).toContainText('trial.dsmb');
  await expect(page.getByLabel('Folder')).toHaveValue(typed);
});

test('a trial and an export go to the folder that was chosen last', async ({ page, host, workspace }) => {
  test.skip(host.host === 'Electron', "The system's dialogs cannot be driven.");
  const [first, second] = ['first', 'second'].map((name) => join(workspace, name));
  for (const folder of [first, second]) mkdirSync(folder);
  await click(page, /^Go$/);
  await expect(page.getByRole('list', { name: 'Contents' })).toContainText('second');
  const release = await holdReplies(page, 'browse');
  for (const name of [/^first/, /^second/]) await click(page, name);
  await release();
  await createTrial(page, cgd('plan.json'));
  expect(existsSync(join(second, 'trial.dsmb'))).toBe(true);

  await fromMenu(page, 'Trial', 'Make a backup');
  await page.getByLabel('Folder').fill(first);
  await click(page, /^Go$/);
  await page.getByLabel('File name').fill('copy');
  await saveHere(page);
  await expect(page.getByRole('status')).toContainText(join(first, 'copy'));
  expect(existsSync(join(first, 'copy.dsmb-backup'))).toBe(true);
});

test('a filter or a version that is chosen while another loads is the one shown', async ({ page, workspace }) => {
  const plan = join(workspace, 'plan.json');
  writeFileSync(plan, JSON.stringify({ ...JSON.parse(readFileSync(cgd('plan.json'), 'utf8')), bands: [] }));
  await createTrial(page, plan);
  await lockPlan(page);

  const releaseTrail = await holdReplies(page, 'audit');
  await goTo(page, 'Audit trail');
  const from = page.getByRole('textbox', { name: 'From' });
  await from.fill('2020-13-45');
  await click(page, 'Filter');
  await from.clear();
  await page.getByLabel('Action').selectOption('trail-viewed');
  await page.getByRole('button', { name: 'Filter' }).dblclick();
  await releaseTrail();
  // The headings and two viewings: the screen's own, and one for the double click.
  await expect(page.getByRole('row')).toHaveText([/Action/, /view/i, /view/i]);
  await expect(page.getByRole('alert')).toHaveCount(0);
  const { value } = await page.evaluate(() => window.dsmbCall('audit', { action: 'trail-viewed' }));
  expect(value.entries).toHaveLength(3);

  await checkData(page, '1989-04-30');
  await takeLook(page);
  await click(page, 'Correct');
  const subjects = join(workspace, 'subjects.csv');
  writeFileSync(subjects, readFileSync(cgd('subjects.csv'), 'utf8').replace('"female",12', '"female",13'));
  await choose(page, 'Drop the files for', [subjects, cgd('infections.csv')]);
  await click(page, 'Check the data');
  await page.getByLabel('What was wrong').fill('An age was mistyped.');
  await click(page, 'Repeat look');
  await sign(page, 'Sign and repeat');

  const releaseLook = await holdReplies(page, 'show');
  await field(page, 'Version').selectOption('Version 1');
  await field(page, 'Version').selectOption('Latest version');
  await releaseLook();
  await expect(page.getByLabel('Code arms')).toBeEnabled();
  // Only the latest version takes comments.
  await expect(page.getByRole('button', { name: 'Add a comment' })).toBeVisible();
});
