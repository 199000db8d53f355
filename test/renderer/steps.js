// What a user does, in the words on the screen.
import { join } from 'node:path';
import { ROOT } from '../../src/main/resources.ts';
import { expect } from './fixtures.js';

export const PASSPHRASE = 'four quite unrelated words';
export const EXAMPLE_PASSPHRASE = 'example passphrase';
/** At the CGD example's first look no boundary is crossed, but two bands exclude zero. */
export const PAST_THE_BANDS = 'The bands exclude zero only briefly.';
export const cgd = (file) => join(ROOT, 'examples', 'cgd', file);

export const click = (page, name) => page.getByRole('button', { name }).first().click();
export const goTo = (page, name) => page.getByRole('navigation').getByRole('button', { name }).click();

export async function choose(page, label, files) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.getByText(label).click()]);
  await chooser.setFiles(files);
}

/** Files on disk, as a file manager drops them. */
export async function drop(page, label, files) {
  await page.getByText(label).scrollIntoViewIfNeeded();
  const { x, y } = await page.getByText(label).boundingBox();
  const session = await page.context().newCDPSession(page);
  const event = { x: x + 20, y: y + 20, data: { items: [], files, dragOperationsMask: 1 } };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, ...event });
  await session.detach();
}

export async function submit(page, button) {
  await page.getByRole('dialog').getByRole('button', { name: button }).click();
  await expect(page.getByRole('dialog')).toBeHidden({ timeout: 60_000 });
}

export async function sign(page, button, passphrase = PASSPHRASE) {
  await page
    .getByRole('dialog')
    .getByLabel(/^(Your p|P)assphrase *$/)
    .fill(passphrase);
  await submit(page, button);
}

/** Accepts the place that is proposed for an export which needs no signature. */
export const saveHere = (page) => submit(page, 'Save here');

export async function fillNewcomer(page, user, name) {
  await page.getByLabel('Printed name').fill(name);
  await page.getByLabel('User name').fill(user);
  await page.getByLabel('New passphrase').fill(PASSPHRASE);
  await page.getByLabel('Repeat it').fill(PASSPHRASE);
}

/** Gives the recovery key. */
export async function createTrial(page, plan) {
  await click(page, 'New trial');
  await page.getByLabel('Name of the trial file').fill('trial');
  await choose(page, 'Drop the plan file here', plan);
  await fillNewcomer(page, 'statistician', 'Trial statistician');
  await click(page, 'Create trial');
  const recoveryKey = await page.locator('.key').innerText();
  await submit(page, 'I have stored it');
  return recoveryKey;
}

export async function lockPlan(page, passphrase) {
  await click(page, 'Read the plan');
  await click(page, 'Lock the plan');
  await sign(page, 'Sign and lock', passphrase);
}

export async function checkData(page, cutoff, files = [cgd('subjects.csv'), cgd('infections.csv')]) {
  await goTo(page, /Prepare look/);
  await choose(page, 'Drop the files for', files);
  await page.getByLabel('Cut-off').fill(cutoff);
  await click(page, 'Check the data');
  await expect(page.getByRole('heading', { name: 'Pooled check' })).toBeVisible();
}

export async function takeLook(page, passphrase) {
  await click(page, /Take look/);
  await sign(page, 'Sign and take the look', passphrase);
}

export async function recommend(page, recommendation, reason, passphrase) {
  await click(page, 'Record recommendation');
  await page.getByLabel(recommendation).check();
  await page.getByLabel('Reason').fill(reason);
  await sign(page, 'Sign and record', passphrase);
}

export async function signIn(page, user, passphrase = PASSPHRASE) {
  await page.getByLabel('User name').fill(user);
  await sign(page, 'Sign in', passphrase);
}

export async function changeTo(page, user, file = /example\.dsmb/, passphrase = EXAMPLE_PASSPHRASE) {
  await click(page, 'Sign out');
  await click(page, file);
  await signIn(page, user, passphrase);
}

export async function fromMenu(page, menu, item) {
  await page.getByRole('button', { name: menu, exact: true }).click();
  await page.getByRole('menuitem', { name: item }).click();
}

export async function openExample(page, name) {
  await click(page, name);
  await lockPlan(page, EXAMPLE_PASSPHRASE);
}

export async function lookAtExample(page, whenChecked) {
  await goTo(page, /Prepare look/);
  await click(page, "Use the example's data");
  await click(page, 'Check the data');
  await expect(page.getByRole('heading', { name: 'Pooled check' })).toBeVisible();
  await whenChecked?.();
  await takeLook(page, EXAMPLE_PASSPHRASE);
}
