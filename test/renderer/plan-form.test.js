// The editor's forms as data, without a window.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { catalogueOf } from '../../src/core/plan/catalogue.ts';
import { planSchema } from '../../src/core/plan/schema.ts';
import { sampleRows } from '../../src/core/present/plan/sample-rows.ts';
import { resource } from '../../src/main/resources.ts';
import { catalogue } from '../../src/renderer/editor/catalogue.ts';
import { allFields, keyOf, setAt, shownValue, typedValue, valueAt } from '../../src/renderer/editor/fields.ts';
import { PlanForm } from '../../src/renderer/editor/plan-form.ts';
import { inLabels, placeProblems } from '../../src/renderer/editor/problems.ts';
import { fillEmptyParts } from '../../src/renderer/editor/proposal.ts';
import { questionsOf } from '../../src/renderer/editor/questions.ts';
import { scenarioFor } from '../../src/renderer/editor/scenario-start.ts';
import { answersOf, applySize, sizeText } from '../../src/renderer/editor/size-fields.ts';
import { stateOf, textOf } from '../../src/renderer/editor/state.ts';
import { begin, TEMPLATES } from '../../src/renderer/editor/templates.ts';
import { ADAM_CUTOFF, adamFiles } from '../support/adam.js';
import { newDesk, newTrial } from '../support/desk.js';
import { cgdPlan } from '../support/plans.js';

catalogue.value = catalogueOf();

const groupsOf = (state, samples) => Object.values(new PlanForm(state, samples).groups()).flat();
const fieldsOf = (groups) => allFields(groups.flatMap(({ fields }) => fields));
const asked = (state, { samples, proposal } = {}) =>
  Object.values(questionsOf({ state, groups: groupsOf(state, samples), proposal })).flat();

/** As the window's field does. */
function type(state, fields, label, given) {
  const field = fields.findLast((own) => own.label === label);
  const value = typeof given === 'string' ? typedValue(field.kind, given) : given;
  if (field.own) field.own.set(value);
  else setAt(state.plan, field.path, value);
  field.after?.();
  field.settled?.();
}

/** Values of a JSON Schema, with each optional key present as often as not. */
function valuesOf(schema, root = schema) {
  const inner = (own) => valuesOf(own, root);
  if (schema.$ref) return inner(valueAt(root, schema.$ref.split('/').slice(1)));
  if ('const' in schema) return fc.constant(schema.const);
  if (schema.enum) return fc.constantFrom(...schema.enum);
  if (schema.anyOf ?? schema.oneOf) return fc.oneof(...(schema.anyOf ?? schema.oneOf).map(inner));
  if (Array.isArray(schema.type)) return fc.oneof(...schema.type.map((type) => inner({ ...schema, type })));
  const name = fc.constantFrom('a', 'B c', '007', 'd, e: f; g');
  const some = { minLength: 1, maxLength: 2 };
  if (schema.properties) {
    const entries = Object.entries(schema.properties).map(([key, own]) => [key, inner(own)]);
    return fc.record(Object.fromEntries(entries), { requiredKeys: schema.required ?? [] });
  }
  if (schema.type === 'object')
    return fc.dictionary(name, inner(schema.additionalProperties), { minKeys: 1, maxKeys: 2 });
  if (schema.type === 'array') return fc.array(inner(schema.items), some);
  if (schema.type === 'integer') return fc.integer({ min: 1, max: 3 });
  if (schema.type === 'number') return fc.double({ min: 0.001, max: 3, noNaN: true });
  return { boolean: fc.boolean(), null: fc.constant(null), string: name }[schema.type];
}

const leavesOf = (value, path = []) =>
  typeof value === 'object' && value !== null
    ? Object.entries(value).flatMap(([key, own]) => leavesOf(own, [...path, Array.isArray(value) ? Number(key) : key]))
    : [path];

function expectToSurvive(text) {
  const state = { ...stateOf(text), template: 'Oncology' };
  const fields = [...fieldsOf(groupsOf(state)), ...fieldsOf(asked(state))];
  for (const { kind, own, path } of fields) shownValue(kind, own ? own.value : valueAt(state.plan, path));
  expect(textOf(state)).toBe(text);
  type(state, fields, 'Title', 'Another title');
  const written = JSON.parse(text);
  expect(JSON.parse(textOf(state))).toEqual({ ...written, trial: { ...written.trial, title: 'Another title' } });
  // A grid's cells share its help.
  const cells = fields.flatMap(({ grid }) => grid?.rows.flatMap((row) => row.cells) ?? []);
  expect(fields.filter((own) => !own.help && !cells.includes(own)).map(({ path }) => keyOf(path))).toEqual([]);
  return fields;
}

test("a plan with any of the schema's keys survives, and editing one key changes no other", () => {
  const plans = valuesOf(z.toJSONSchema(planSchema, { io: 'input' }));
  fc.assert(
    fc.property(plans, (plan) => void expectToSurvive(JSON.stringify(plan))),
    { seed: 1, numRuns: 200, endOnFailure: true },
  );
});

const plansIn = (folder) =>
  (existsSync(folder) ? readdirSync(folder) : []).map((name) => `${folder}/${name}/plan.json`).filter(existsSync);

test.each([resource('examples'), resource('..', 'shared', 'cases')].flatMap(plansIn))(
  '%s survives, and has a field for each key',
  (file) => {
    const text = readFileSync(file, 'utf8');
    const paths = expectToSurvive(text).map(({ path }) => path);
    const hasField = (leaf) => paths.some((path) => path.every((part, place) => part === leaf[place]));
    const without = leavesOf(JSON.parse(text)).filter((leaf) => !hasField(leaf));
    expect(without.map(keyOf).filter((key) => !['format', '$schema'].includes(key))).toEqual([]);
  },
);

const FROM_ADAM = { 'Primary endpoint': 'os' };
const POWERED = 'Hazard ratio the trial is powered for';
const ANSWERS = {
  Oncology: { [POWERED]: '0.7', ...FROM_ADAM },
  'Outcomes trial': { [POWERED]: '0.8', Label: 'Death', Table: 'adtte', 'Date column': 'ADT' },
  'Non-inferiority': { 'Margin for the hazard ratio': '1.3', ...FROM_ADAM },
  Vaccine: { 'Vaccine efficacy the trial is powered for, %': '60', 'Efficacy to be ruled out, %': '30%', ...FROM_ADAM },
  'Continuous endpoint': {
    'Better is': 'higher',
    'Difference in means the trial is powered for': '2',
    'Standard deviation': '6',
    Table: 'adsl',
    'Value column': 'CHANGE',
    'Known after': '90',
  },
  'Safety only': {},
};

async function answered(name, call) {
  const [state, sampled] = [begin(name), await call('propose', { files: adamFiles() })];
  fillEmptyParts(state, sampled.proposal);
  for (const [label, text] of Object.entries({ 'Trial id': 'T', Title: 'A simulated trial', ...ANSWERS[name] })) {
    const open = asked(state, sampled).filter(({ folded }) => !folded);
    type(state, fieldsOf(open), label, text);
  }
  await settle(state, call);
  return state;
}

async function settle(state, call) {
  if (!state.sizing[0] || !answersOf(state, 0).due) return;
  const { size, problems } = await call('sizeTest', { plan: state.plan, test: 0, answers: answersOf(state, 0) });
  expect(problems).toEqual([]);
  applySize(state, 0, size);
}

test.each(TEMPLATES.map(({ name }) => name))('the template %s locks without a warning, and rehearses', async (name) => {
  const plan = textOf(await answered(name, newDesk().call));
  const { call } = await newTrial({ plan });
  expect((await call('readPlan', {})).warnings).toEqual([]);
  const { result } = await call('rehearse', { cutoff: ADAM_CUTOFF, files: adamFiles() });
  if (name === 'Safety only') expect(result.safety.arms.map(({ subjects }) => subjects)).toEqual([60, 60]);
  else expect(result.tests.map(({ z }) => Number.isFinite(z))).toEqual([true]);
});

test('the questions take up a size that was changed by hand, and keep it through the next answer', async () => {
  const { call } = newDesk();
  const state = await answered('Oncology', call);
  type(state, fieldsOf(groupsOf(state)), 'Planned looks', '2');
  type(state, fieldsOf(groupsOf(state)), 'Planned events', '400');
  type(state, fieldsOf(groupsOf(state)), 'Information at each look', [60, 100]);
  expect(answersOf(state, 0)).toMatchObject({ total: 400, looks: [60], due: false });
  const expected = structuredClone(state.plan);
  expected.tests[0].design.effect = Math.log(0.75);
  type(state, fieldsOf(asked(state)), POWERED, '0.75');
  await settle(state, call);
  expect(state.plan).toEqual(expected);
});

test('a ratio does not become a difference when the statistic changes', async () => {
  const state = await answered('Oncology', newDesk().call);
  type(state, fieldsOf(groupsOf(state)), 'Statistic', 'cox-wald');
  expect(state.plan.tests[0].design.effect).toBe(Math.log(0.7));
  type(state, fieldsOf(groupsOf(state)), 'Statistic', 'restricted-mean');
  expect(state.plan.tests[0].design.effect).toBeUndefined();
});

test("the samples' rows hold no column that tells the arm, and none are given until the arms are known", async () => {
  const { call } = newDesk();
  const rowsBy = (arm) => call('sampleRows', { files: adamFiles(), armColumns: [arm], idColumns: ['USUBJID'] });
  const [subjects, times, events] = await rowsBy('TRT01P');
  expect(subjects.columns).toEqual(['USUBJID', 'RANDDT', 'AGE', 'SEX', 'CHANGE']);
  expect(subjects.rows[0]).toEqual(['1', '2020-01-02', '51', 'F', '7']);
  expect([times.withheld, events.withheld]).toEqual([['MG'], []]);
  expect((await rowsBy('')).flatMap(({ rows }) => rows)).toEqual([]);
  // A wrong choice of column does not show the true arms either.
  expect((await rowsBy('SEX'))[0].withheld).toEqual(expect.arrayContaining(['TRT01P', 'CODE']));
});

const inFull = (state, label, given) => type(state, fieldsOf(groupsOf(state)), label, given);
const ALLOCATION = 'Subjects on treatment for each on control';

async function storedAt(allocation, call) {
  const state = await answered('Oncology', call);
  inFull(state, ALLOCATION, allocation);
  inFull(state, 'How many events?', '400');
  await settle(state, call);
  return stateOf(textOf(state));
}

test.each([1, 1.5, 2, 3])('a stored plan at %f to 1 keeps its allocation when its total changes', async (ratio) => {
  const { call } = newDesk();
  const state = await storedAt(String(ratio), call);
  expect(scenarioFor(state.plan, 0).allocation ?? 1).toBe(ratio);
  inFull(state, 'How many events?', '480');
  await settle(state, call);
  // Schoenfeld: an event brings r / (1 + r)².
  const expected = [240, 360, 480].map((events) => expect.closeTo((events * ratio) / (1 + ratio) ** 2, 8));
  expect(state.plan.tests[0].design.information).toEqual(expected);
});

test("showing a stored plan's looks as events does not move them, but typed looks are taken as typed", async () => {
  const { call } = newDesk();
  const state = await storedAt('2', call);
  inFull(state, 'Looks are given as', 'count');
  await settle(state, call);
  expect([answersOf(state, 0).looks, textOf(state)]).toEqual([[200, 300], state.base]);
  inFull(state, 'Looks are given as', 'percent');
  inFull(state, 'Interim looks at', [32, 62]);
  await settle(state, call);
  inFull(state, 'Looks are given as', 'count');
  await settle(state, call);
  expect(scenarioFor(state.plan, 0).looks.events).toEqual([32, 62, 400]);
});

test('a size that the plan does not hold is not said to be its own', async () => {
  const { call } = newDesk();
  const state = await answered('Oncology', call);
  const said = async () =>
    sizeText(state, 0, (await call('sizeTest', { plan: state.plan, test: 0, answers: answersOf(state, 0) })).size);
  // rpact: 336.4 events.
  expect(await said()).toBe('337 events give a power of 90.0%.');
  inFull(state, POWERED, '0.8');
  expect(await said()).toMatch(/does not follow from these answers/);
});

test("a simulation starts from the plan's looks, allocation and deviation", async () => {
  const { call } = newDesk();
  const { plan } = await answered('Oncology', call);
  // 50% and 75% of 337.
  expect(scenarioFor(plan, 0).looks.events).toEqual([169, 253, 337]);
  // Tested at looks 2 and 3 of 4: the first is halfway to the second, and the fourth at the pace of the first three.
  Object.assign(plan.tests[0], { looks: [2, 3], design: { information: [40, 80] } });
  expect(scenarioFor({ ...plan, plannedLooks: 4 }, 0).looks.events).toEqual([84, 169, 337, 449]);
  const means = await answered('Continuous endpoint', call);
  inFull(means, ALLOCATION, '3');
  const scenario = scenarioFor(means.plan, 0, false, answersOf(means, 0));
  expect(scenario).toMatchObject({ allocation: 3, better: 'higher', measurements: { deviation: 6 } });
});

test('another statistic keeps the margin and strata on the same scale, and no figure on another', async () => {
  const state = await answered('Non-inferiority', newDesk().call);
  const [own] = state.plan.tests;
  own.statistic.strata = ['SEX'];
  own.boundary.futility = { rule: { family: 'typed', scale: 'effect', values: [Math.log(1.3), null, null] } };
  inFull(state, 'Statistic', 'cox-wald');
  expect(own.statistic).toEqual({ kind: 'cox-wald', margin: Math.log(1.3), strata: ['SEX'] });
  expect([own.design.effect, own.boundary.futility.rule.values.length]).toEqual([0, 3]);
  // A time ratio favours the treatment on the other side of 1.
  inFull(state, 'Statistic', 'accelerated-life');
  expect([own.statistic.margin, own.design.effect, own.boundary.futility.rule.values]).toEqual(
    Array(3).fill(undefined),
  );
});

test('an efficacy of 0.3 is not taken for 0.3%, nor a decimal comma for a number', () => {
  expect(['0.3', '30,5'].map((text) => typedValue('efficacy', text))).toEqual(['0.3', '30,5']);
  expect(typedValue('efficacy', '0.3%')).toBeCloseTo(Math.log(0.997), 12);
});

test('a graph starts at the one-sided level of its first test', async () => {
  const state = await answered('Outcomes trial', newDesk().call);
  inFull(state, 'Alpha, over both sides', '0.01');
  inFull(state, 'Tests in the graph', ['primary']);
  expect(state.plan.graph.alpha).toBe(0.005);
});

test('a column whose cells all differ is left out if their letters or their size tell the arm', () => {
  const rows = Array.from({ length: 90 }, (_, id) =>
    [id, ...(id % 3 ? ['B', `XR-${id}`, 50 + id / 7] : ['A', `PB-${id}`, id / 100]), 60 + ((id * 37) % 41)].map(String),
  );
  const table = { name: 'subjects', columns: ['id', 'rx', 'pack', 'level', 'weight'], rows };
  expect(sampleRows([table], { armColumns: ['rx'], idColumns: ['id'] })[0].columns).toEqual(['id', 'weight']);
  expect(sampleRows([table], { armColumns: ['rx'], idColumns: ['pack'] })[0].columns).toEqual(['id', 'weight']);
});

test('a treatment that is typed as the control changes places with it, and a new name replaces it', () => {
  const state = begin('Oncology');
  state.plan.arms = { control: 'Low', treatments: ['Placebo', 'High'] };
  const control = () => fieldsOf(groupsOf(state)).find(({ label }) => label === 'Control arm');
  function retype(name) {
    for (let end = 0; end <= name.length; end++) control().own.set(name.slice(0, end) || undefined);
    control().settled();
    return state.plan.arms;
  }
  expect(retype('Placebo')).toEqual({ control: 'Placebo', treatments: ['High', 'Low'] });
  expect(retype('Highest')).toEqual({ control: 'Highest', treatments: ['High', 'Low'] });
  expect(state.typed).toEqual({});
});

// The labels are those of the keys' definitions.
test("a problem that has no one field names its keys in the form's words", () => {
  const groups = groupsOf(stateOf(JSON.stringify(cgdPlan())));
  const key = 'endpoints.first-infection';
  const [sentence] = placeProblems(groups, [{ key, message: 'needs exactly one of "time" and "date"' }]).get(key);
  expect(sentence).toMatch(/^“.*infection.*” needs exactly one of “Time column” and “[^”]*[Dd]ate[^”]*”\.$/);
  const warning = inLabels(groups, { key: 'bands[0].limits', message: 'means "linear"; see trial.title or a.b' });
  expect(warning).toEqual({
    key: expect.stringMatching(/^“Limits”, under “/),
    message: 'means "linear"; see “Title” or a.b',
  });
});
