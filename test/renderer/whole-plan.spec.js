import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixtures.js';
import { inspectScreen } from './screen.js';
import { cgd, click, createTrial } from './steps.js';

async function fillWorld(page) {
  const world = {
    Subjects: '128',
    'Length of accrual': '200',
    'Control hazard': '0.002',
    'Hazard ratio': '0.5',
    Trials: '40',
  };
  for (const [label, value] of Object.entries(world)) await page.getByLabel(label, { exact: true }).first().fill(value);
}

async function simulateWith(page, workspace, change) {
  const plan = { ...JSON.parse(readFileSync(cgd('plan.json'), 'utf8')), bands: [] };
  writeFileSync(join(workspace, 'plan.json'), JSON.stringify({ ...plan, ...change(plan) }));
  await createTrial(page, join(workspace, 'plan.json'));
  await click(page, 'Read the plan');
  await click(page, 'Simulate');
  await fillWorld(page);
}

async function attach(page) {
  await click(page, 'Attach to the plan');
  await expect(page.getByText('Attached to the plan.')).toBeVisible();
  await click(page, 'Back to the plan');
  await expect(page.getByRole('heading', { name: 'Simulation 1' })).toBeVisible();
}

const NOT_THE_PLANS = /is not that of any of the plan|are not the plan's/;

test("simulates a plan's graph and guideline, and says when a scenario departs from them", async ({
  page,
  workspace,
}) => {
  await simulateWith(page, workspace, ({ tests: [own] }) => {
    const boundary = { ...own.boundary, alpha: undefined, sides: 1 };
    const borrowing = { ...boundary, spendingTime: { scale: 'test', test: own.id } };
    return {
      tests: [
        { ...own, boundary },
        { id: 'all', endpoint: 'infections', statistic: { kind: 'negative-binomial' }, boundary: borrowing },
      ],
      graph: { alpha: 0.025, weights: { logrank: 1, all: 0 }, edges: [{ from: 'logrank', to: 'all', weight: 1 }] },
      stopWhen: { all: ['logrank'] },
    };
  });
  await click(page, 'Run the simulation');
  const further = page.getByRole('region', { name: 'Endpoint infections' });
  await expect(further.getByText('is required by the kind "recurrent"')).toBeVisible();
  await further.getByLabel('Control hazard', { exact: true }).fill('0.003');
  await click(page, 'Run the simulation');
  for (const name of [/Chance that test all rejects/, /Family-wise error/, /Chance of meeting the guideline/])
    await expect(page.getByRole('row', { name })).toBeVisible();
  await inspectScreen(page, 'simulation of a graph');
  await attach(page);
  await expect(page.getByText(NOT_THE_PLANS)).toHaveCount(0);

  await click(page, 'Simulate');
  await page.getByLabel("With the plan's other tests").uncheck();
  await expect(page.getByLabel('Alpha, over both sides')).toHaveValue('0.025');
  await fillWorld(page);
  await click(page, 'Run the simulation');
  await attach(page);
  await expect(page.getByText(NOT_THE_PLANS)).toHaveCount(1);
});

test("simulates a plan's resizing", async ({ page, workspace }) => {
  const resize = { look: 1, zone: [0.36, 0.9], power: 0.9, atMost: 1.5 };
  await simulateWith(page, workspace, ({ tests: [own] }) => ({
    plannedLooks: 2,
    schedule: undefined,
    tests: [{ ...own, boundary: { ...own.boundary, alpha: 0.025, sides: 1 }, resize }],
  }));
  await click(page, 'Run the simulation');
  await expect(page.getByRole('row', { name: /Chance of the promising zone/ })).toBeVisible();
  await attach(page);
  await expect(page.getByText(NOT_THE_PLANS)).toHaveCount(0);
});
