import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixtures.js';
import { enter, tab } from './forms.js';
import { inspectScreen } from './screen.js';
import { cgd, click, createTrial, goTo, sign } from './steps.js';

test("shows a plan's warnings in the editor and before the lock, which they do not stop", async ({
  page,
  workspace,
}) => {
  const plan = JSON.parse(readFileSync(cgd('plan.json'), 'utf8'));
  plan.tests[0].design = { effect: -0.9, power: 0.85, information: [0.33, 0.67, 1] };
  delete plan.bands[0].limits;
  writeFileSync(join(workspace, 'plan.json'), JSON.stringify(plan));
  await createTrial(page, join(workspace, 'plan.json'));
  await click(page, 'Read the plan');
  await click(page, 'Edit…');
  await expect(page.getByRole('heading', { name: 'Edit the draft' })).toBeVisible();
  await expect(page.getByText('The figures look like fractions')).toBeVisible();
  await inspectScreen(page, 'editor warnings');
  await enter(page, { Title: 'Never saved' });
  await click(page, 'Cancel');
  await click(page, 'Lock the plan');
  await expect(page.getByRole('dialog')).toContainText('not in the plan that you would lock');
  await expect(page.getByRole('dialog').getByText('Write "limits": "mid-gamma"')).toBeVisible();
  await inspectScreen(page, 'lock warnings');
  await sign(page, 'Sign and lock');
  await expect(page.getByText('Your unfinished amendment is kept')).toBeVisible();

  // A refusal is brought into view, and goes once the plan is edited.
  await goTo(page, 'Plan');
  await click(page, 'Discard');
  await click(page, 'Amend…');
  await tab(page, 'Bands');
  await page.getByRole('button', { name: 'Add band' }).scrollIntoViewIfNeeded();
  await expect(page.getByText('The plan is complete.')).toBeVisible();
  await page.getByRole('button', { name: 'Compare…' }).dispatchEvent('click');
  await expect(page.getByText('does not differ')).toBeInViewport();
  await tab(page, 'Trial');
  await enter(page, { Title: 'Amended' });
  await expect(page.getByText('does not differ')).toBeHidden();
});
