import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixtures.js';
import { field } from './forms.js';
import { holdReplies } from './slowness.js';
import { cgd, checkData, choose, click, createTrial, goTo, lockPlan, sign, takeLook } from './steps.js';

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

test('a filter or a version that is chosen while another loads is the one shown', async ({ page, workspace }) => {
  const plan = join(workspace, 'plan.json');
  writeFileSync(plan, JSON.stringify({ ...JSON.parse(readFileSync(cgd('plan.json'), 'utf8')), bands: [] }));
  await createTrial(page, plan);
  await lockPlan(page);

  const releaseTrail = await holdReplies(page, 'audit');
  await goTo(page, 'Audit trail');
  await page.getByLabel('Action').selectOption('plan-locked');
  await click(page, 'Filter');
  await releaseTrail();
  // The headings, and the one lock.
  await expect(page.getByRole('row')).toHaveCount(2);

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
