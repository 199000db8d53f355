import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../src/main/resources.ts';
import { ADAM } from '../support/adam.js';
import { pdfText } from '../support/pdf.js';
import { expect, test } from './fixtures.js';
import { card, enter, field, group, storedPlan, tab, unfold } from './forms.js';
import { writeTransfer } from './raw-transfer.js';
import { inspectScreen } from './screen.js';
import { cgd, choose, click, createTrial, fillNewcomer, goTo, sign, signIn, submit, takeLook } from './steps.js';

const CASE = join(ROOT, '..', 'shared', 'cases', 'raw-transfer');
const POWERED = 'Hazard ratio the trial is powered for';
const NAMES = { 'Trial id': 'T', Title: 'A simulated trial' };

const adamIn = (folder) =>
  Object.entries(ADAM).map(([name, text]) => (writeFileSync(join(folder, name), text), join(folder, name)));
const isComplete = (page) => expect(page.getByText('The plan is complete.')).toBeVisible();

async function newPlan(page) {
  await click(page, 'New trial');
  await click(page, /build the plan/i);
}

async function sample(page, files) {
  await click(page, 'Next: the data');
  await choose(page, 'Drop sample files here', files);
  await expect(page.getByText('Samples:')).toBeVisible();
}

async function create(page) {
  await click(page, 'Create the trial');
  await page.getByLabel('Name of the trial file').fill('built');
  await fillNewcomer(page, 'statistician', 'Trial statistician');
  await click(page, 'Create trial');
  await submit(page, 'I have stored it');
}

test("answers each template's questions, and a survival trial with safety has at most 15", async ({
  page,
  workspace,
}) => {
  const files = adamIn(workspace);
  const endpoint = card(page, 'Where the endpoint is');
  const fromFiles = () => enter(page, { 'Primary endpoint': 'os' });
  const others = {
    'Non-inferiority': [{ 'Margin for the hazard ratio': '1.3' }, fromFiles],
    Vaccine: [{ 'Vaccine efficacy the trial is powered for, %': '60', 'Efficacy to be ruled out, %': '30' }, fromFiles],
    'Outcomes trial': [
      { [POWERED]: '0.8' },
      () => enter(endpoint, { Label: 'Death', Table: 'adtte', 'Date column': 'ADT' }),
    ],
    'Continuous endpoint': [
      { 'Better is': 'higher', 'Difference in means the trial is powered for': '2', 'Standard deviation': '6' },
      () => enter(endpoint, { Table: 'adsl', 'Value column': 'CHANGE', 'Known after': '90' }),
    ],
    'Safety only': [{}, () => undefined],
  };
  await newPlan(page);
  await inspectScreen(page, 'templates');
  for (const [name, [design, data]] of Object.entries(others)) {
    await click(page, new RegExp(`^${name}`));
    await expect(page.getByText('still to give')).toBeVisible();
    await expect(page.locator('.problem')).toHaveCount(0);
    await enter(page, { ...NAMES, ...design });
    if (name === 'Vaccine')
      await page
        .getByRole('table')
        .waitFor()
        .then(() => inspectScreen(page, 'vaccine'));
    await sample(page, files);
    await data();
    await isComplete(page);
    await click(page, 'Cancel');
    await newPlan(page);
    await click(page, 'Discard it');
  }

  await click(page, /^Oncology/);
  await inspectScreen(page, 'questions empty');
  await enter(page, { ...NAMES, [POWERED]: '0.7' });
  // rpact gives 336.4 events, and a first boundary of 2.963 at exactly half of them.
  await expect(page.getByText('337 events give a power of 90.0%.')).toBeVisible();
  await expect(page.getByRole('row', { name: /169 \(50%\) 2\.95\d 0\.0015\d 0\.63\d/ })).toBeVisible();
  await inspectScreen(page, 'questions design');
  const shown = () => page.locator('.form-grid > .field').count();
  const ofDesign = await shown();
  await sample(page, files);
  await fromFiles();
  await isComplete(page);
  expect(ofDesign + (await shown())).toBeLessThanOrEqual(15);
  await expect(card(page, 'Sample data').getByRole('columnheader')).toHaveText([
    'USUBJID',
    'RANDDT',
    'AGE',
    'SEX',
    'CHANGE',
  ]);
  await inspectScreen(page, 'questions data');
  await enter(page, { 'Control arm': 'Drug' });
  await expect(group(page, 'Treatment arms').getByRole('checkbox', { checked: true })).toHaveAccessibleName('Placebo');
  await enter(page, { 'Control arm': 'Placebo' });

  await click(page, 'Full form');
  for (const name of ['Trial', 'Tables', 'Endpoints', 'Tests', 'Safety', 'Conduct', 'In words']) {
    await tab(page, name);
    await inspectScreen(page, `full ${name}`);
  }
  await click(page, 'Questions');
  await create(page);
  const { tests, arms, safety } = await storedPlan(page);
  expect(tests[0].design).toEqual({
    effect: expect.closeTo(Math.log(0.7), 15),
    power: 0.9,
    information: [42.25, 63.25, 84.25],
  });
  expect([arms, safety.term]).toEqual([{ control: 'Placebo', treatments: ['Drug'] }, 'AEDECOD']);
});

const TRANSFERS = {
  'the reference transfer': () => ({
    files: ['clinical_20250214', 'rand_20210815', 'events_20250214'].map((name) => join(CASE, `HF301_${name}.csv`)),
    events: [
      ['Stroke', { TYPE: 'Stroke', ADJUD: 'Confirmed' }],
      ['Infarction', { TYPE: 'MI', ADJUD: 'Confirmed' }],
    ],
    strata: 'REGION',
    look: JSON.parse(readFileSync(join(CASE, 'expected.json'), 'utf8')).looks[0],
  }),
  'a simulated transfer': (workspace) => ({
    files: Object.values(writeTransfer(workspace)).slice(0, 3),
    events: [['Stroke', { TYPE: 'Stroke' }]],
    look: { cutoff: '2021-01-31' },
  }),
};

for (const [name, transferIn] of Object.entries(TRANSFERS))
  test(`sets up ${name}'s primary endpoint, rehearses, locks, looks and exports`, async ({ page, workspace }) => {
    test.skip(name.includes('reference') && !existsSync(CASE), 'The case is not here.');
    const { files, events, strata, look } = transferIn(workspace);
    const [clinical, list, dated] = files.map((file) => /(\w+)\.csv$/.exec(file)[1]);
    await newPlan(page);
    await click(page, /^Outcomes trial/);
    await enter(page, { ...NAMES, [POWERED]: '0.7', 'How many events?': '270' });
    await sample(page, files);
    const [subjects, endpoint] = [card(page, 'Subjects'), card(page, 'Where the endpoint is')];
    await enter(subjects, { Table: clinical, 'Id column': 'PATID', 'Entry date column': 'RANDDT' });
    await unfold(subjects, 'The arms are in another file');
    await field(subjects, list).check();
    await enter(page, { [`Id column of ${list}`]: 'SUBJECT', 'Arm column': 'TRT', 'Control arm': 'A' });
    if (strata) await unfold(page, 'Stratification').then(() => field(group(page, 'Strata'), strata).check());

    async function event(kind, number, [Label, where], Table, date) {
      if (number > 1 || kind.startsWith('Competing')) await click(endpoint, `Add to ${kind}`);
      const item = group(endpoint, `${kind}, ${number}`);
      await enter(item, { Label, Table, 'Date column': date });
      for (const [index, [column, code]] of Object.entries(where).entries()) {
        await click(item, 'Add a condition');
        await enter(item, { [`Column ${index + 1}`]: column });
        await field(group(item, `Values ${index + 1}`), code).check();
      }
    }
    const first = 'Or the first of these events';
    await event(first, 1, ['Cardiovascular death', { CAUSE: 'CV' }], clinical, 'DTHDT');
    for (const [index, own] of events.entries()) await event(first, index + 2, own, dated, 'EVDT');
    await unfold(endpoint, 'Censoring and competing events');
    await event('Competing events', 1, ['Other death', { CAUSE: 'Other' }], clinical, 'DTHDT');
    await enter(endpoint, { "Subjects' last contact column": 'LSTCONDT' });
    await isComplete(page);
    await inspectScreen(page, 'questions composite');

    // The files code a region as NA and an unknown age as UNK.
    await click(page, 'Full form');
    await tab(page, 'Tables');
    const table = card(page, `Table ${clinical}`);
    await unfold(table, 'Recoding and labels');
    await click(table, 'Add a recoding');
    await enter(table, { 'Column 1': 'AGE', 'Cell 1': 'UNK', 'Means 1': 'Missing' });
    if (strata) {
      await click(table, 'Add a recoding');
      await enter(table, { 'Column 2': strata, 'Cell 2': 'NA', 'Meaning 2': 'North America' });
    }
    await create(page);

    await click(page, 'Read the plan');
    await click(page.getByRole('main'), 'Check and rehearse');
    async function check() {
      await choose(page, 'Drop the files for', files);
      await page.getByLabel('Cut-off').fill(look.cutoff);
      await click(page, 'Check the data');
      await expect(page.getByRole('heading', { name: 'Pooled check' })).toBeVisible();
    }
    await check();
    await click(page, 'Rehearse…');
    await submit(page, 'Run the rehearsal');
    await expect(page.getByText('REHEARSAL').first()).toBeVisible();
    await goTo(page, /Plan/);
    await click(page, 'Lock the plan');
    await sign(page, 'Sign and lock');
    await goTo(page, /Prepare look/);
    await check();
    await takeLook(page);
    await click(page, 'Export report');
    await sign(page, 'Sign and export');
    const saved = join(workspace, 'built closed papers', 'built look 1 closed report.pdf');
    await expect(page.getByText(saved)).toBeVisible();
    const shown = { meeting: { kind: 'look', number: 1 } };
    const [result] = (await page.evaluate((own) => window.dsmbCall('show', own), shown)).value.result.tests;
    // The case's expected figures; or, by the simulated files' rule, 20 strokes and 4 deaths of others.
    const { events: count = 24, ...figures } = look.tests?.mace ?? {};
    expect(result.events).toBe(count);
    if (strata) for (const key of ['z', 'boundary']) expect(result[key]).toBeCloseTo(figures[key], 5);
    expect(pdfText(saved)).toContain('A simulated trial');
  });

test('keeps unfinished work through leaving and locking, undoes removals, and replaces no newer plan', async ({
  page,
  workspace,
}) => {
  const plan = JSON.parse(readFileSync(cgd('plan.json'), 'utf8'));
  plan.tests[0].design = { effect: -0.912345678912345, power: 0.85, information: [3.75, 7.5, 11.25] };
  const file = join(workspace, 'plan.json');
  writeFileSync(file, JSON.stringify(plan));
  await createTrial(page, file);
  await click(page, 'Read the plan');
  await click(page, 'Edit…');
  await tab(page, 'Bands');
  await inspectScreen(page, 'full Bands');
  await tab(page, 'Tests');
  const [first, second] = [card(page, 'Test 1'), card(page, 'Test 2')];
  // R: exp(-0.912345678912345).
  await expect(field(first, POWERED)).toHaveValue('0.401581');
  await click(page, 'Duplicate Test 1');
  const alpha = 'Alpha, over both sides';
  await field(second, alpha).fill('0.0');
  await expect(page.getByText(/thing.* still to give/)).toBeVisible();
  await expect(page.locator('.problem')).toHaveCount(0);
  await unfold(second, 'Population and subgroups');
  await expect(field(second, alpha)).toHaveAttribute('aria-invalid', 'true');
  await click(second, 'Add a condition');
  await enter(second, { 'Column 1': 'sex' });
  await click(page, 'Move up Test 2');
  await click(page, 'Remove Test 1');
  await expect(field(first, 'Id')).toHaveValue(plan.tests[0].id);
  await click(page, 'Undo');
  async function isAsLeft() {
    await tab(page, 'Tests');
    await expect(field(first, alpha)).toHaveValue('0.0');
    await expect(field(first, 'Column 1')).toHaveValue('sex');
  }
  await isAsLeft();
  await inspectScreen(page, 'full unfinished');

  await click(page, 'Cancel');
  await inspectScreen(page, 'kept draft');
  await click(page, 'Discard');
  await click(page, 'Bring it back');
  await click(page, 'Resume');
  await isAsLeft();
  await page.keyboard.press('F9');
  await signIn(page, 'statistician');
  await goTo(page, /Plan/);
  await click(page, 'Resume');
  await isAsLeft();

  await goTo(page, 'Audit trail');
  await goTo(page, /Plan/);
  plan.trial.title = 'A newer title';
  writeFileSync(file, JSON.stringify(plan));
  await choose(page, 'To replace the draft', file);
  await expect(page.getByText('The plan has changed since you began them.')).toBeVisible();
  await click(page, 'Resume');
  await expect(page.getByRole('button', { name: 'Save the draft' })).toHaveCount(0);
  await inspectScreen(page, 'outdated draft');
  await click(page, 'Discard my draft');
  await enter(page, { 'Trial id': 'Renamed' });
  await tab(page, 'Tests');
  await field(first, POWERED).click();
  await click(page, 'Save the draft');
  await expect(page.getByRole('heading', { name: 'Monitoring plan' })).toBeVisible();
  expect(await storedPlan(page)).toEqual({ ...plan, trial: { ...plan.trial, id: 'Renamed' } });
  await expect(page.getByText('unfinished changes')).toHaveCount(0);
});
