import { expect, test } from './fixtures.js';
import { inspectScreen } from './screen.js';
import { cgd, checkData, choose, click, fillNewcomer, lockPlan, submit, takeLook } from './steps.js';

test('builds a plan in forms from a sample file, and takes a look under it', async ({ page }) => {
  const field = (label) => page.getByLabel(label, { exact: true });
  const tab = (name) => page.getByRole('tab', { name }).click();
  async function select(choices) {
    for (const [label, value] of Object.entries(choices)) await field(label).selectOption(value);
  }

  await click(page, 'New trial');
  await click(page, 'build the plan');
  await click(page, 'Start from an empty form');
  await choose(page, 'Drop sample files here', cgd('subjects.csv'));
  await expect(page.getByText('Samples: subjects')).toBeVisible();
  await field('Trial id').fill('CGD');
  await field('Title').fill('Built in the editor');
  await select({
    Table: 'subjects',
    'Id column': 'id',
    'Arm column': 'arm',
    'Entry date column': 'randomised',
    'Control arm': 'Placebo',
  });
  await expect(page.getByRole('group', { name: 'Treatment arms' }).getByLabel('Interferon gamma')).toBeChecked();
  await inspectScreen(page, 'editor trial');

  await tab('Endpoints');
  await field('Id of a new endpoint').fill('infection');
  await click(page, 'Add endpoint');
  await select({
    Table: 'subjects',
    'Time column': 'first_infection_days',
    'Event column': 'infected',
    'Better is': 'later',
  });
  await page.getByRole('group', { name: 'Codes for an event' }).getByLabel('1').check();

  await tab('Tests');
  await click(page, 'Add test');
  await field('Alpha, over both sides').fill('5');
  await page.keyboard.press('Tab');
  await expect(field('Alpha, over both sides')).toHaveAttribute('aria-invalid', 'true');
  await field('Alpha, over both sides').fill('0.05');
  await select({ 'Spend by': 'events' });
  await field('Planned events').fill('45');
  await expect(page.getByText('The plan is complete.')).toBeVisible();
  await page.locator('canvas').first().scrollIntoViewIfNeeded();
  await inspectScreen(page, 'editor test');

  await click(page, 'Create the trial');
  await page.getByLabel('Name of the trial file').fill('built');
  await fillNewcomer(page, 'statistician', 'Trial statistician');
  await click(page, 'Create trial');
  await submit(page, 'I have stored it');
  await lockPlan(page);
  await checkData(page, '1989-04-30', [cgd('subjects.csv')]);
  await takeLook(page);
  // R's survdiff (reference case "cgd").
  await expect(page.getByText('2.51 / ').first()).toBeVisible();
});

test('simulates a draft plan, names an impossible field, and attaches the results', async ({ page }) => {
  const field = (label) => page.getByLabel(label, { exact: true });
  await click(page, /Open example: Interferon/);
  await click(page, 'Read the plan');
  await click(page, 'Simulate');
  const scenario = {
    Subjects: '40',
    'Length of accrual': '200',
    'Control hazard': '0.002',
    'Hazard ratio': '0.35',
    Trials: '40',
  };
  for (const [label, value] of Object.entries(scenario)) await field(label).fill(value);
  await click(page, 'Run the simulation');
  await expect(page.getByText('asks for 45 events from 40 subjects')).toBeVisible();
  await inspectScreen(page, 'scenario');
  await field('Subjects').fill('128');
  await click(page, 'Run the simulation');
  await expect(page.getByRole('row', { name: /Chance that band infection-free-difference rejects/ })).toBeVisible();
  await inspectScreen(page, 'simulation');
  await click(page, 'Attach to the plan');
  await expect(page.getByText('Attached to the plan.')).toBeVisible();
  await click(page, 'Back to the plan');
  await expect(page.getByRole('heading', { name: 'Simulation 1' })).toBeVisible();
  await expect(page.getByText('is not that of any of the plan')).toHaveCount(0);
});
