import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, launch, test } from './fixtures.js';
import { filesUnder } from './live-folder.js';
import { inspectScreen } from './screen.js';
import {
  cgd,
  changeTo,
  choose,
  click,
  drop,
  EXAMPLE_PASSPHRASE,
  fillNewcomer,
  goTo,
  lookAtExample,
  openExample,
  PASSPHRASE,
  signIn,
  submit,
} from './steps.js';

const holding = async (folder, words) =>
  (await filesUnder(folder)).filter(([, bytes]) => bytes.includes(words)).map(([name]) => name);

/** Whether the window takes a key for itself. */
const takes = (page, key) =>
  page.evaluate(
    (init) =>
      !document.activeElement.dispatchEvent(new KeyboardEvent('keydown', { ...init, bubbles: true, cancelable: true })),
    key,
  );

test("a new trial's fields and its recovery key outlast whatever would lose them", async ({ page, workspace }) => {
  const name = page.getByLabel('Name of the trial file');
  await click(page, 'New trial');
  await name.fill('okapi');
  await fillNewcomer(page, 'statistician', 'Trial statistician');
  await click(page, /build the plan/i);
  await page.reload();
  await click(page, 'New trial');
  await expect(name).toHaveValue('okapi');
  await expect(page.getByLabel('Printed name')).toHaveValue('Trial statistician');
  await expect(page.getByLabel('New passphrase')).toHaveValue('');
  await fillNewcomer(page, 'statistician', 'Trial statistician');
  await choose(page, 'Drop the plan file here', cgd('plan.json'));
  expect(await holding(workspace, PASSPHRASE)).toEqual([]);
  await click(page, 'Create trial');

  const key = page.locator('.key');
  const recoveryKey = await key.innerText();
  for (let times = 0; times < 3; times++) await page.keyboard.press('Escape');
  await click(page, 'Copy');
  await expect(page.getByText('Copied.')).toBeVisible();
  await inspectScreen(page, 'recovery key');
  await page.emulateMedia({ media: 'print' });
  await expect(key).toBeVisible();
  await expect(page.locator('nav').first()).toBeHidden();
  await page.emulateMedia({ media: null });
  await page.keyboard.press('F9');
  await expect(key).toBeHidden();
  await page.getByLabel('User name').press('ControlOrMeta+v');
  await expect(page.getByLabel('User name')).toHaveValue(recoveryKey);
  await page.getByLabel('User name').fill('statistician');
  await page.getByLabel('Passphrase').fill(PASSPHRASE);
  await page.keyboard.press('Enter');
  await expect(key).toHaveText(recoveryKey);
  await submit(page, 'I have stored it');
  expect(await holding(workspace, recoveryKey)).toEqual([]);

  const session = await page.context().newCDPSession(page);
  for (const button of ['back', 'back', 'forward'])
    for (const type of ['mousePressed', 'mouseReleased'])
      await session.send('Input.dispatchMouseEvent', { type, button, x: 600, y: 400, clickCount: 1 });
  await page.evaluate(() => history.back());
  await drop(page, 'Audit trail', [cgd('subjects.csv')]);
  for (const browsing of [
    { key: 'F5', code: 'F5' },
    ...(process.platform === 'darwin'
      ? [{ key: 'r', code: 'KeyR', metaKey: true }]
      : [
          { key: 'r', code: 'KeyR', ctrlKey: true },
          { key: 'к', code: 'KeyR', ctrlKey: true },
          { key: 'ArrowLeft', code: 'ArrowLeft', altKey: true },
        ]),
  ])
    expect(await takes(page, browsing), browsing.key).toBe(true);

  await click(page, 'Sign out');
  await click(page, 'New trial');
  await expect(name).toHaveValue('');
});

test('typed text outlasts Escape, Cancel, locking and quitting, for its writer alone', async ({
  page,
  host,
  workspace,
}) => {
  test.slow();
  await page.clock.install();
  await page.reload();
  const reason = page.getByLabel('Reason');
  const recommending = async (window = page) => {
    await goTo(window, /^Look 1/);
    await click(window, 'Record recommendation');
  };
  await openExample(page, /Open example: Interferon/);

  const plan = JSON.parse(readFileSync(cgd('plan.json'), 'utf8'));
  async function amending(title) {
    const file = join(workspace, `${title}.json`);
    writeFileSync(file, JSON.stringify({ ...plan, trial: { ...plan.trial, title } }));
    await goTo(page, 'Overview');
    await goTo(page, 'Plan');
    await choose(page, /amend the plan from a file/, file);
  }
  await amending('One');
  await reason.fill('A better title');
  await page.keyboard.press('Escape');
  await amending('One');
  await expect(reason).toHaveValue('A better title');
  await submit(page, 'Sign and amend');
  await amending('Two');
  await expect(reason).toHaveValue('');
  await click(page, 'Cancel');

  await goTo(page, /Prepare look/);
  await page.getByLabel('Cut-off').fill('1989-03-01');
  await goTo(page, 'People');
  await click(page, 'Enrol');
  await page.getByLabel('Printed name').fill('A zebra');
  await page.keyboard.press('F9');
  await signIn(page, 'statistician', EXAMPLE_PASSPHRASE);
  await goTo(page, 'People');
  await click(page, 'Enrol');
  await expect(page.getByLabel('Printed name')).toHaveValue('A zebra');
  await click(page, 'Cancel');
  await goTo(page, /Prepare look/);
  await expect(page.getByLabel('Cut-off')).toHaveValue('1989-03-01');
  await lookAtExample(page);

  await recommending();
  const relock = (lock) => async () => {
    await lock();
    await signIn(page, 'statistician', EXAMPLE_PASSPHRASE);
  };
  const ways = {
    Escape: () => page.keyboard.press('Escape'),
    Cancel: () => click(page, 'Cancel'),
    F9: relock(() => page.keyboard.press('F9')),
    idleness: relock(() => page.clock.fastForward('10:06')),
  };
  for (const [way, leave] of Object.entries(ways)) {
    await reason.fill('The zebra outlasts ');
    await page.keyboard.type(way);
    await leave();
    await recommending();
    await expect(reason).toHaveValue(`The zebra outlasts ${way}`);
  }

  // AltGr+3 as Windows gives it, and Option+3 on a British Mac.
  const hash = { key: '#', code: 'Digit3', altKey: true };
  for (const key of [{ ...hash, ctrlKey: true }, hash]) expect(await takes(page, key)).toBe(false);
  await click(page, 'Cancel');
  for (const [platform, key, taken] of [
    ['MacIntel', hash, false],
    ['Win32', { ...hash, modifierAltGraph: true }, false],
    ['MacIntel', { key: '1', code: 'Digit1', metaKey: true }, true],
    ['Win32', { key: '&', code: 'Digit1', altKey: true }, true],
  ]) {
    await page.evaluate(
      (value) => Object.defineProperty(navigator, 'platform', { value, configurable: true }),
      platform,
    );
    expect(await takes(page, key), `${platform} ${key.key}`).toBe(taken);
  }

  await changeTo(page, 'chair');
  await recommending();
  await expect(reason).toHaveValue('');
  await reason.fill('The zebra outlasts quitting');
  for (const folder of [workspace, host.profile].filter(Boolean))
    expect(await holding(folder, 'zebra outlasts')).toEqual([]);
  await host.close();

  const next = await launch();
  try {
    await click(next.page, /example\.dsmb/);
    await signIn(next.page, 'chair', EXAMPLE_PASSPHRASE);
    await recommending(next.page);
    await expect(next.page.getByLabel('Reason')).toHaveValue('The zebra outlasts quitting');
    rmSync(join(workspace, '.drafts'), { recursive: true });
    writeFileSync(join(workspace, '.drafts'), '');
    await next.page.getByLabel('Reason').fill('Nowhere to keep this');
    await expect(next.page.getByText(/What you type is not being kept/)).toBeVisible();
    await inspectScreen(next.page, 'drafts not kept');
  } finally {
    await next.close();
  }
});

test("a scenario starts from the plan's design, takes plain numbers and rows, and is kept", async ({ page }) => {
  const field = (label) => page.getByLabel(label, { exact: true });
  await click(page, /Open example: Simulated/);
  await click(page, 'Read the plan');
  await click(page, 'Simulate');
  // The plan's log hazard ratio is -0.45, and it enrols 540 subjects in three arms.
  await expect(field('Hazard ratio')).toHaveValue('0.637628');
  await expect(field('Design hazard ratio')).toHaveValue('0.637628');
  await expect(field('Subjects')).toHaveValue('360');
  // The hazard is log 2 over the median.
  await page.getByLabel('Or control median').pressSequentially('0.5');
  await expect(field('Control hazard')).toHaveValue('1.38629');
  await page.getByLabel('Or control median').fill('200.5');
  await expect(field('Control hazard')).toHaveValue('0.00345709');
  await field('Hazard ratio').fill('1');
  await click(page, 'Add a change of the hazard ratio');
  await page.getByLabel('Change 1: New hazard ratio').fill('0.7');
  await field('Trials').fill('10');
  await click(page, /^Remove Band/);
  await click(page, 'Run the simulation');
  await expect(page.getByText('Type a number.')).toBeInViewport();
  await inspectScreen(page, 'scenario with rows');

  await goTo(page, 'Overview');
  await click(page, 'Read the plan');
  await click(page, 'Simulate');
  await expect(page.getByLabel('Change 1: New hazard ratio')).toHaveValue('0.7');
  await page.getByLabel('Change 1: From').fill('30');
  await click(page, 'Run the simulation');
  await expect(page.getByRole('region', { name: 'Results' })).toBeVisible({ timeout: 30_000 });
  await click(page, 'Start again from the plan');
  await expect(field('Hazard ratio')).toHaveValue('0.637628');
  await expect(page.getByLabel('Change 1: From')).toBeHidden();
  await click(page, 'Bring back my scenario');
  await expect(page.getByLabel('Change 1: From')).toHaveValue('30');
});
