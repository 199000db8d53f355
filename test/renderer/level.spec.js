import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixtures.js';
import { inspectScreen } from './screen.js';
import { cgd, choose, click, EXAMPLE_PASSPHRASE, goTo, lookAtExample, openExample, recommend, sign } from './steps.js';

test('an amendment and an early final look say what they cost before they are signed', async ({ page, workspace }) => {
  await openExample(page, /Open example: Interferon/);
  await lookAtExample(page);
  await recommend(page, 'Continue as planned', 'A reason', EXAMPLE_PASSPHRASE);

  const plan = JSON.parse(readFileSync(cgd('plan.json'), 'utf8'));
  plan.tests[0].boundary.rule = { family: 'pocock' };
  writeFileSync(join(workspace, 'amended.json'), JSON.stringify(plan));
  await goTo(page, /Plan/);
  await choose(page, 'To amend the plan from a file', join(workspace, 'amended.json'));
  const dialog = page.getByRole('dialog');
  await expect(dialog.getByText(/test logrank is not guaranteed/)).toBeVisible();
  await dialog.getByLabel('Reason').fill('To stop sooner');
  await dialog.getByLabel(/blind to the results/).fill('The steering committee, on 1 June.');
  await inspectScreen(page, 'amendment that loses the level');
  await sign(page, 'Sign and amend', EXAMPLE_PASSPHRASE);

  await goTo(page, /Prepare look/);
  await click(page, "Use the example's data");
  await click(page, 'Check the data');
  await page.getByLabel('This is the final look').check();
  await click(page, /Take look/);
  await expect(dialog.getByText(/look 2 was declared final/).first()).toBeVisible();
  await inspectScreen(page, 'early final look');
  await sign(page, 'Sign and take the look', EXAMPLE_PASSPHRASE);
  await expect(page.getByText(/Under the locked plan, the test of “Time to first/)).toBeVisible();
  await expect(page.getByText(/Signed statement.*steering committee/)).toBeVisible();
  await inspectScreen(page, 'level not held');
});
