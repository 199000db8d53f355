import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../src/main/resources.ts';
import { expect, test } from './fixtures.js';
import { card, enter, field, group, list, storedPlan, tab, unfold } from './forms.js';
import { inspectScreen } from './screen.js';
import { cgd, choose, click, createTrial } from './steps.js';

const CASES = join(ROOT, '..', 'shared', 'cases');
const read = (file) => JSON.parse(readFileSync(file, 'utf8'));

async function save(page) {
  await click(page, 'Save the draft');
  await expect(page.getByRole('heading', { name: 'Monitoring plan' })).toBeVisible();
  return storedPlan(page);
}

/** The CGD plan with these tests, open in the editor. */
async function editing(page, workspace, ids, more = {}) {
  const plan = { ...read(cgd('plan.json')), bands: undefined, schedule: undefined };
  const tests = ids.map((id) => ({
    id,
    endpoint: plan.tests[0].endpoint,
    statistic: { kind: 'rank' },
    boundary: { alpha: 0.025, sides: 1, rule: { family: 'pocock' }, spendingTime: { scale: 'events', planned: 45 } },
  }));
  writeFileSync(join(workspace, 'plan.json'), JSON.stringify({ ...plan, tests, ...more }));
  await createTrial(page, join(workspace, 'plan.json'));
  await click(page, 'Read the plan');
  await click(page, 'Edit…');
  await tab(page, 'Tests');
}

async function show(page, locator, name) {
  await page.setViewportSize({ width: 1920, height: 1080 });
  await locator.evaluate((element) => element.scrollIntoView());
  await inspectScreen(page, name);
}

test('keeps the plans of the reference cases unchanged', async ({ page }) => {
  test.skip(!existsSync(CASES), 'The reference cases are not here.');
  // Some of these plans draw dozens of charts.
  test.slow();
  page.setDefaultTimeout(60_000);
  await createTrial(page, cgd('plan.json'));
  await click(page, 'Read the plan');
  const analyses = ['survival', 'outcome', 'longitudinal'].map((kind) => `${kind}-analyses`);
  for (const name of ['graph', 'typed-boundaries', 'resize', 'vaccine', ...analyses]) {
    const file = join(CASES, name, 'plan.json');
    await choose(page, 'To replace the draft', file);
    await expect(page.getByText(`${read(file).trial.id}: ${read(file).trial.title}`).first()).toBeVisible();
    await click(page, 'Edit…');
    for (const own of ['Endpoints', 'Tests', 'Multiplicity']) await tab(page, own);
    expect(await save(page), name).toEqual(read(file));
  }
});

test("builds a graph from Holm's shape, and keeps it right as tests are renamed and removed", async ({
  page,
  workspace,
}) => {
  await editing(page, workspace, ['os', 'os2', 'pfs', 'response']);
  await enter(card(page, 'Test 3'), { 'Spend by': 'test', 'Borrowed from': 'os2' });
  await unfold(card(page, 'Test 3'), 'When it counts');
  await field(group(card(page, 'Test 3'), 'Tested at looks'), '1').uncheck();
  await tab(page, 'Multiplicity');
  await click(page, 'A fixed order');
  await expect(page.getByRole('img', { name: /os: Level 0.025 at first. Weight 1. Passes 1 to os2\./ })).toBeVisible();
  await click(page, "Holm's procedure");
  await expect(field(page, 'From os to pfs')).toHaveValue('1/3');
  await enter(page, { 'From os to pfs': '1/2' });
  await expect(page.getByText(/The arrows from "os" add up to 1.16/)).toBeVisible();
  await enter(page, { 'From os to os2': '0.5', 'From os to response': '', 'Suggest stopping when': 'all' });
  for (const id of ['response', 'os2']) await field(group(page, 'Tests in the guideline'), id).check();
  await expect(page.getByText('The plan is complete.')).toBeVisible();
  await show(page, group(page, 'Tests in the graph'), 'editor graph');

  await tab(page, 'Tests');
  await expect(field(page, 'Alpha, over both sides')).toHaveCount(0);
  // On the way, the id is another test's and then blank.
  for (const id of ['os', '', 'death']) await enter(card(page, 'Test 2'), { Id: id });
  await click(page, 'Remove Test 4');
  const { graph, stopWhen, tests } = await save(page);
  expect(graph).toEqual({
    alpha: 0.025,
    weights: { os: 0.25, death: 0.25, pfs: 0.25 },
    edges: [
      ['os', 'death', 0.5],
      ['os', 'pfs', 0.5],
      ['death', 'os', 1 / 3],
      ['death', 'pfs', 1 / 3],
      ['pfs', 'os', 1 / 3],
      ['pfs', 'death', 1 / 3],
    ].map(([from, to, weight]) => ({ from, to, weight })),
  });
  expect(stopWhen).toEqual({ all: ['death'] });
  expect(tests[2]).toMatchObject({ looks: [2, 3], boundary: { spendingTime: { scale: 'test', test: 'death' } } });
});

test('takes typed values, a ratio as a ratio, resizing and a population', async ({ page, workspace }) => {
  await editing(page, workspace, ['primary'], { plannedLooks: 2 });
  await enter(page, { Boundary: 'typed', 'Scale for efficacy': 'p', 'Efficacy at look 1': '0.001' });
  await field(page, 'The rest of alpha').check();
  // R: qnorm(0.999) is 3.090.
  await expect(page.getByText('z = 3.090; level so far 0.001')).toBeVisible();
  await expect(page.getByText('Level attained: 0.025 of 0.025')).toBeVisible();
  await unfold(page, 'Harm', 'Futility', 'Resizing', 'Population and subgroups');
  await enter(page, {
    'Harm boundary': 'typed',
    'Scale for harm': 'z',
    'Alpha for harm': '0.025',
    'Harm at look 1': '2.5',
  });
  await expect(field(page, 'Harm at look 1')).toHaveAccessibleDescription(/must be negative/);
  await enter(page, { 'Harm at look 1': '-2.5', 'Futility boundary': 'typed', 'Scale for futility': 'effect' });
  await enter(page, { 'Futility at look 1': '-0.2' });
  await expect(field(page, 'Futility at look 1')).toHaveAccessibleDescription('Give a number above 0.');
  await enter(page, { 'Futility at look 1': '1.1' });
  await field(page, 'May be resized at look 1').check();
  await enter(page, {
    'Promising from': '0.3',
    'Promising below': '0.8',
    'Resize to a power of': '0.8',
    'At most, times the plan': '2',
  });
  await click(group(page, 'Population'), 'Add a condition');
  await enter(group(page, 'Population'), { 'Column 1': 'sex', 'Values 1, 1': 'male' });
  await expect(page.getByText('The plan is complete.')).toBeVisible();
  await show(page, card(page, 'Test 1'), 'editor typed values');
  const [saved] = (await save(page)).tests;
  expect(saved).toMatchObject({
    where: { sex: ['male'] },
    resize: { look: 1, zone: [0.3, 0.8], power: 0.8, atMost: 2 },
    boundary: {
      rule: { family: 'typed', scale: 'p', values: [0.001, 'rest'] },
      harm: { alpha: 0.025, rule: { scale: 'z', values: [-2.5, null] } },
      futility: { rule: { scale: 'effect', values: [expect.closeTo(Math.log(1.1), 14), null] } },
    },
  });

  await click(page, 'Edit…');
  await enter(page, { 'Planned looks': '3' });
  await tab(page, 'Tests');
  await expect(field(page, 'Futility at look 1')).toHaveValue('1.1');
  await click(group(page, 'Values for harm'), 'Use the values shown');
  await expect(page.getByText('needs one value for each of the 3 planned looks')).toHaveCount(2);
});

test('takes rank weights, a win ratio, a case split, an MMRM and competing events', async ({ page, workspace }) => {
  const timed = { kind: 'time-to-event', table: 'subjects', time: 'days', better: 'later' };
  const endpoints = {
    ...read(cgd('plan.json')).endpoints,
    relapse: { ...timed, event: { column: 'status', values: [1] } },
    score: { kind: 'repeated', table: 'visits', visit: 'week', value: 'score', better: 'lower' },
  };
  await editing(page, workspace, ['weighted', 'wins', 'split', 'mixed'], { endpoints });
  const [weighted, wins, split, mixed] = [1, 2, 3, 4].map((number) => card(page, `Test ${number}`));
  await unfold(weighted, 'Options of the statistic');
  await click(weighted, 'Add to Or weights by time');
  await enter(weighted, { From: '0', Weight: '2' });
  await enter(wins, { Statistic: 'win-ratio', 'Then these endpoints, 1': 'relapse' });
  await enter(split, { Statistic: 'case-split', Boundary: 'posterior' });
  await list(split, 'Beta prior', ['0.7', '1']);
  await list(split, 'Thresholds, one a look', ['0.995', '0.995', '0.99']);
  await enter(mixed, {
    Endpoint: 'score',
    Statistic: 'mmrm',
    Visit: '8',
    'Spend by': 'subjects',
    'Planned subjects': '99',
  });
  await list(mixed, 'Visits', ['4', '8']);
  await tab(page, 'Endpoints');
  await unfold(card(page, 'Endpoint relapse'), 'Censoring and competing events');
  await enter(card(page, 'Endpoint relapse'), { 'Codes for a competing event, 1': '2' });
  const plan = await save(page);
  expect(plan.tests.map(({ statistic }) => statistic)).toEqual([
    { kind: 'rank', weight: { byTime: [{ from: 0, value: 2 }] } },
    { kind: 'win-ratio', then: ['relapse'] },
    { kind: 'case-split' },
    { kind: 'mmrm', visit: 8, visits: [4, 8] },
  ]);
  expect(plan.tests[2].boundary.rule).toEqual({
    family: 'posterior',
    prior: [0.7, 1],
    thresholds: [0.995, 0.995, 0.99],
  });
  expect(plan.endpoints.relapse.event.competing).toEqual([2]);
});
