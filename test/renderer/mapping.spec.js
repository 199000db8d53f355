import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formOf } from '../../src/core/keys/form.ts';
import { key } from '../../src/core/keys/key.ts';
import { ROOT } from '../../src/main/resources.ts';
import { declaredFields } from '../../src/renderer/editor/declared-fields.ts';
import { allFields, keyOf } from '../../src/renderer/editor/fields.ts';
import * as z from 'zod';
import { cgdPlan } from '../support/plans.js';
import { expect, test } from './fixtures.js';
import { card, enter, field, group, storedPlan, tab, unfold } from './forms.js';
import { PLAN, writeTransfer } from './raw-transfer.js';
import { inspectScreen } from './screen.js';
import { choose, click, createTrial, fillNewcomer, submit } from './steps.js';

const RAW_TRANSFER = join(ROOT, '..', 'shared', 'cases', 'raw-transfer');

async function recode(table, rows) {
  await unfold(table, 'Recoding and labels');
  const box = group(table, 'Recoding');
  for (const [index, [column, cell, means, meaning]] of rows.entries()) {
    await click(box, 'Add a recoding');
    const n = index + 1;
    await enter(box, { [`Column ${n}`]: column, [`Cell ${n}`]: cell, [`Means ${n}`]: means });
    if (meaning) await enter(box, { [`Meaning ${n}`]: meaning });
  }
}

async function addEvent(endpoint, list, number, values, cause) {
  await click(endpoint, `Add to ${list}`);
  const item = group(endpoint, `${list}, ${number}`);
  await enter(item, values);
  if (!cause) return;
  await click(item, 'Add a condition');
  await enter(item, { 'Column 1': 'CAUSE' });
  await field(item, cause).check();
}

test('maps a raw transfer in rows and lists, with no syntax', async ({ page, workspace }) => {
  const { clinical, list, events } = writeTransfer(workspace);
  await click(page, 'New trial');
  await click(page, 'build the plan');
  await click(page, 'Start from an empty form');
  await choose(page, 'Drop sample files here', [clinical, list, events]);
  await enter(page, { 'Trial id': 'HF', Title: 'A simulated transfer' });

  await tab(page, 'Tables');
  for (const name of ['clinical', 'list', 'events']) {
    await field(page, 'Name of a new table').fill(name);
    await click(page, 'Add table');
  }
  await enter(card(page, 'Table clinical'), { 'File name': 'HF*' });
  await expect(page.getByText('but must match only one')).toBeVisible();
  await enter(card(page, 'Table clinical'), { 'File name': '*_clinical_*.csv' });
  await recode(card(page, 'Table clinical'), [['AGE', 'UNK', 'Missing']]);
  await enter(card(page, 'Table list'), { 'File name': '*_rand_*', 'Id column': 'SUBJECT' });
  await recode(card(page, 'Table list'), [
    ['TRT', 'A', 'The text', 'Placebo'],
    ['TRT', 'B', 'The text', 'Drug'],
  ]);
  await recode(card(page, 'Table events'), [
    ['TYPE', 'Void', 'Leave the row out'],
    ['TYPE', 'Type 2', 'The number', '2'],
  ]);

  await tab(page, 'Trial');
  await enter(page, { Table: 'clinical' });
  await unfold(page, 'The arms are in another file');
  await field(group(page, 'Joined tables'), 'list').check();
  await enter(page, { 'Id column': 'PATID', 'Arm column': 'TRT', 'Entry date column': 'RANDDT' });
  await expect(field(page, 'Control arm').getByRole('option')).toHaveText(['–', 'Placebo', 'Drug']);
  await enter(page, { 'Control arm': 'Placebo' });
  await unfold(page, 'Short names for the arms');
  await enter(page, { 'Short name for Placebo': 'Pbo' });
  await inspectScreen(page, 'mapping subjects');

  await tab(page, 'Tables');
  const labels = group(card(page, 'Table clinical'), 'Column labels');
  await click(labels, 'Add a label');
  await enter(labels, { 'Column 1': 'AGE', 'Label 1': 'Age, years' });
  await inspectScreen(page, 'mapping tables');

  await tab(page, 'Endpoints');
  for (const id of ['mace', 'class']) {
    await field(page, 'Id of a new endpoint').fill(id);
    await click(page, 'Add endpoint');
  }
  const [mace, outcome] = [card(page, 'Endpoint mace'), card(page, 'Endpoint class')];
  const [first, death] = ['Or the first of these events', { Table: 'clinical', 'Date column': 'DTHDT' }];
  await unfold(mace, 'The first of several events');
  await addEvent(mace, first, 1, { Label: 'Stroke', Table: 'events', 'Date column': 'EVDT' });
  await expect(field(mace, 'Time column')).toHaveCount(0);
  await addEvent(mace, first, 2, { Label: 'CV death', ...death }, 'CV');
  await click(group(mace, `${first}, 2`), 'Move up');
  await unfold(mace, 'Censoring and competing events');
  await addEvent(mace, 'Competing events', 1, death, 'Other');
  await enter(group(mace, 'Competing events, 1'), { Label: '' });
  await expect(field(group(mace, 'Competing events, 1'), 'Label')).toHaveAttribute('aria-invalid', 'true');
  await enter(group(mace, 'Competing events, 1'), { Label: 'Other death' });
  await enter(mace, { "Subjects' last contact column": 'LSTCONDT', 'Better is': 'later' });
  await inspectScreen(page, 'mapping composite');

  const levels = 'Levels, in increasing order';
  await enter(outcome, { Kind: 'outcome', Table: 'clinical', 'Value column': 'CLASS', 'Known after': '90' });
  for (const [index, level] of ['I', 'III', 'II'].entries()) {
    if (index > 0) await click(outcome, `Add to ${levels}`);
    await enter(outcome, { [`${levels}, ${index + 1}`]: level });
  }
  await click(outcome, `Move up ${levels}, 3`);
  await enter(outcome, { 'A missing value counts as': 'III', 'Better is': 'lower' });
  await inspectScreen(page, 'mapping outcome');

  await tab(page, 'Tests');
  await click(page, 'Add test');
  await enter(page, { 'Spend by': 'events', 'Planned events': '60' });
  await click(page, 'Create the trial');
  await page.getByLabel('Name of the trial file').fill('built');
  await fillNewcomer(page, 'statistician', 'Trial statistician');
  await click(page, 'Create trial');
  await submit(page, 'I have stored it');
  expect(await storedPlan(page)).toEqual(PLAN);
});

test('saves no plan while a row is unfinished or repeated, and types codes without samples', async ({
  page,
  workspace,
}) => {
  await createTrial(page, writeTransfer(workspace).plan);
  await click(page, 'Read the plan');
  await click(page, 'Edit');
  await tab(page, 'Tables');
  const [box, save] = [
    group(card(page, 'Table list'), 'Recoding'),
    page.getByRole('button', { name: 'Save the draft' }),
  ];
  await click(box, 'Add a recoding');
  await enter(box, { 'Cell 3': 'A', 'Meaning 3': 'Drug' });
  await expect(box).toContainText('This cell has a meaning already.');
  await expect(save).toBeDisabled();
  await enter(box, { 'Cell 3': 'C', 'Means 3': 'The number' });
  await expect(box).toContainText('Give the number that it means.');
  await expect(save).toBeDisabled();
  await inspectScreen(page, 'mapping unfinished');
  await click(box, 'Remove recoding 3');

  await tab(page, 'Endpoints');
  const other = group(page, 'Competing events, 1');
  await click(other, 'Add to Values 1');
  await enter(other, { 'Values 1, 2': 'Unknown; pending | see notes' });
  await inspectScreen(page, 'mapping typed');
  await save.click();
  await expect(page.getByRole('heading', { name: 'Monitoring plan' })).toBeVisible();
  const expected = structuredClone(PLAN);
  expected.endpoints.mace.competing[0].where.CAUSE.push('Unknown; pending | see notes');
  expect(await storedPlan(page)).toEqual(expected);
});

test('leaves a plan that uses every mapping key as it was', async ({ page }) => {
  test.skip(!existsSync(RAW_TRANSFER), 'The case is not here.');
  const plan = join(RAW_TRANSFER, 'plan.json');
  await createTrial(page, plan);
  await click(page, 'Read the plan');
  await click(page, 'Edit');
  const samples = readdirSync(RAW_TRANSFER).filter((name) => name.endsWith('.csv'));
  for (const sampled of [false, true]) {
    await tab(page, 'Trial');
    if (sampled) {
      await choose(
        page,
        'Drop sample files here',
        samples.map((name) => join(RAW_TRANSFER, name)),
      );
      await expect(field(group(page, 'Joined tables'), 'randomisation')).toBeChecked();
    }
    for (const name of ['Tables', 'Endpoints', 'Tests', 'Bands', 'Safety']) await tab(page, name);
    await tab(page, 'Endpoints');
    for (const [id, label, value] of [
      ['readmission', 'Origin column', 'STARTDT'],
      ['admissions', 'Or date column', 'EVDT'],
      ['admissions', "Subjects' last contact column", 'LSTCONDT'],
      ['score', 'Visit column', 'VISIT'],
      ['walk', 'Or date column', 'TESTDT'],
    ])
      await expect(field(card(page, `Endpoint ${id}`), label)).toHaveValue(value);
    await expect(group(card(page, 'Endpoint readmission'), 'Codes for a competing event')).toBeVisible();
  }
  await click(page, 'Save the draft');
  await expect(page.getByRole('heading', { name: 'Monitoring plan' })).toBeVisible();
  expect(await storedPlan(page)).toEqual(JSON.parse(readFileSync(plan, 'utf8')));
});

test('keeps the keys for safety and conduct, and takes groups of terms in rows', async ({ page, workspace }) => {
  const signs = { table: 'signs', test: 'test', label: 'name', value: 'value', unit: 'unit', date: 'date', shown: [1] };
  const flag = { column: 'answer', values: ['Y'], no: ['N'] };
  const plan = {
    ...cgdPlan(),
    safety: {
      table: 'adverse',
      date: 'onset',
      term: 'term',
      related: flag,
      discontinued: flag,
      exposure: { start: 'first', end: 'last' },
      groups: { Skin: ['Rash', 10_037_087] },
      deaths: { table: 'deaths', where: { sure: ['Y'] }, date: 'died', cause: 'cause' },
    },
    laboratory: { ...signs, low: 'low', high: 'high', liver: { alt: 'ALT', ast: 'AST', bilirubin: 'BILI' } },
    vitals: signs,
    sites: 'centre',
    screening: {},
    deviations: { table: 'deviations', date: 'date', category: 'kind', important: flag },
    report: { sections: ['safety', 'endpoints'] },
  };
  const path = join(workspace, 'plan.json');
  writeFileSync(path, JSON.stringify(plan));
  await createTrial(page, path);
  await click(page, 'Read the plan');
  await click(page, 'Edit');
  await tab(page, 'Conduct');
  await expect(field(page, 'Site column')).toHaveValue('centre');
  await inspectScreen(page, 'editor-conduct');
  await tab(page, 'Safety');
  await expect(field(page, 'Code for total bilirubin')).toHaveValue('BILI');
  const groups = group(page, 'Events of special interest');
  await click(groups, 'Add a group');
  await enter(groups, { 'Name 2': 'Heart' });
  await expect(groups.getByText('Give at least one term.')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Save the draft' })).toBeDisabled();
  await enter(groups, { 'Terms 2, 1': 'Syncope' });
  await inspectScreen(page, 'editor-safety');
  await click(page, 'Save the draft');
  await expect(page.getByRole('heading', { name: 'Monitoring plan' })).toBeVisible();
  plan.safety.groups.Heart = ['Syncope'];
  expect(await storedPlan(page)).toEqual(plan);
});

test('gives fields to lists within lists, nested objects and endpoint ids', () => {
  const named = (schema, input) => key(schema, { label: 'Label', help: 'Help', input });
  const part = z.strictObject({
    endpoint: named(z.string(), 'endpoint'),
    source: z.strictObject({ table: named(z.string(), 'table'), column: named(z.string(), 'column') }),
    steps: named(z.array(z.strictObject({ from: named(z.number()) }))),
  });
  const forms = formOf({ order: named(z.array(z.string()), 'endpoints'), parts: named(z.array(part)) });
  const draft = { parts: [{ source: { table: 'visits' }, steps: [{}] }] };
  const offers = { endpoints: ['death'], tables: ['visits'], columnsOf: (table) => [{ name: `of ${table}` }] };
  const fields = allFields(declaredFields(draft, [], forms, offers));
  expect(fields.map(({ path, kind, options, suggestions }) => [keyOf(path), kind, options ?? suggestions])).toEqual([
    ['order', 'list', ['death']],
    ['parts[0].endpoint', 'choice', ['death']],
    ['parts[0].source.table', 'choice', ['visits']],
    ['parts[0].source.column', 'choice', ['of visits']],
    ['parts[0].steps[0].from', 'number', undefined],
    ['parts[0].steps', 'items', undefined],
    ['parts', 'items', undefined],
  ]);
});
