import { expect, test } from 'vitest';
import { asUpload, failsAs, lookNumber, passphrase } from '../../support/desk.js';
import { pdfText } from '../../support/pdf.js';
import { day } from '../../support/tables.js';
import { doseTest, GRAPH, inTheClear, threeArmFiles, threeArmPlan, threeArmTrial } from '../../support/three-arms.js';

const LOW = { dropArms: ['Low'] };
const band = (id, keys) => ({
  id,
  endpoint: 'death',
  alpha: 0.05,
  rule: { family: 'pocock' },
  spendingTime: { scale: 'events', planned: 400 },
  domains: [{ at: [100] }, { at: [100] }, { at: [100] }],
  replicates: 1000,
  seed: 1,
  ...keys,
});

test('a dropped arm ends every test and curve that includes it, and leaves the others as they would have been', async () => {
  const trend = { ...doseTest('Low'), id: 'trend', treatment: undefined, scores: { Placebo: 0, Low: 1, High: 2 } };
  const components = ['Low', 'High'].map((treatment, index) => ({ id: `curve${index}`, treatment }));
  const keys = {
    tests: [doseTest('Low'), doseTest('High'), trend],
    bands: [band('joint', { components }), band('single', { treatment: 'Low' })],
  };
  const [trial, twin] = [await threeArmTrial(keys), await threeArmTrial({ ...keys, bands: [] })];
  const first = (await trial.look(350)).result;
  await trial.decide(1, 'modify', LOW);
  await twin.look(350);
  await twin.decide(1);
  const [{ result, sections }, undropped] = [await trial.look(600), (await twin.look(600)).result];
  expect(result.tests[1]).toEqual(undropped.tests[1]);
  for (const index of [0, 2]) {
    const { alphaSpent, inference } = first.tests[index];
    expect(result.tests[index]).toMatchObject({ final: true, boundary: null, crossed: false, alphaSpent });
    expect(result.tests[index].idle).toMatch(/ended at look 1/);
    expect(result.tests[index].inference.pValue).toBe(inference.pValue);
  }
  expect(result.bands.map((own) => own.components.map(({ dropped }) => dropped))).toEqual([[true, false], [true]]);
  expect(result.bands[1]).toMatchObject({ criticalValue: null, alphaSpent: first.bands[1].alphaSpent });
  expect(result.safety.arms.map(({ arm }) => arm)).toContain('Low');
  expect(result.projection).toMatchObject({ test: 'dose2', withoutDropped: true });
  expect(JSON.stringify(sections[0])).toContain('The board dropped Low at look 1');
  expect((await trial.call('correct', { files: trial.files, reason: 'A reason', passphrase })).result).toEqual(result);
  await trial.decide(2);

  // An early end is a doubt only for what was still going.
  const { check } = await trial.call('check', { cutoff: day(620), files: trial.files });
  expect(check.level.final.doubts.map(({ name }) => name)).toEqual(
    expect.not.arrayContaining(['test dose1', 'test trend', 'band single']),
  );
  const last = (await trial.look(620, { final: true })).result;
  expect([...last.tests, ...last.bands].map(({ level }) => level.held)).toEqual([true, false, true, false, true]);
  expect((await trial.call('verify', { recompute: true })).corrections).toEqual([]);
});

test('only a treatment that goes on beside another is dropped, by "modify", before the final look', async () => {
  const { look, decide, call, review } = await threeArmTrial();
  const { meeting } = await review(200);
  const drop = (at, ...dropArms) => decide(at, 'modify', { dropArms });
  await expect(decide(meeting, 'continue', LOW)).rejects.toEqual(
    expect.objectContaining({ message: expect.stringMatching(/only by .* "modify"/) }),
  );
  await expect(drop(meeting, 'Placebo')).rejects.toEqual(failsAs('refused', /control/));
  await expect(drop(meeting, 'Middle')).rejects.toThrow(/no arm "Middle"/);
  await expect(drop(meeting, 'Low', 'High')).rejects.toEqual(failsAs('refused', /last treatment/));
  await drop(meeting, 'Low');
  const renamed = JSON.stringify(threeArmPlan()).replaceAll('Low', 'Lower');
  await expect(call('amend', { plan: asUpload(renamed), reason: 'A reason', passphrase })).rejects.toEqual(
    failsAs('refused', /was dropped/),
  );
  const { result, droppable } = await look(350);
  expect([result.tests[0].idle, result.tests[0].alphaSpent, droppable]).toEqual([
    expect.stringMatching(/safety review 1/),
    0,
    [],
  ]);
  await expect(drop(1, 'Low')).rejects.toEqual(failsAs('refused', /already dropped at safety review 1/));
  await expect(drop(1, 'High')).rejects.toEqual(failsAs('refused', /last treatment/));

  const other = await threeArmTrial();
  await other.look(900, { final: true });
  await expect(other.decide(1, 'modify', LOW)).rejects.toEqual(failsAs('refused', /final look/));
});

test('dropping the arm obeys a binding futility boundary, and going on does not', async () => {
  const futility = { binding: true, rule: { family: 'typed', scale: 'z', values: [1.5, 1.5, null] } };
  const design = { effect: -0.4, power: 0.8, information: [15, 30, 45] };
  for (const [rest, held] of [
    [LOW, true],
    [{}, false],
  ]) {
    const trial = await threeArmTrial(
      { tests: [doseTest('Low', { futility }, { design }), doseTest('High')] },
      threeArmFiles([1.5, 0.6]),
    );
    expect((await trial.look(350)).result.tests[0].futilityCrossed).toBe(true);
    await trial.decide(1, 'modify', rest);
    expect((await trial.look(600)).result.tests[0].level.held).toBe(held);
  }
});

test('in a graph a dropped test keeps its level, and look-back can still reject it', async () => {
  const files = threeArmFiles([0.45, 0.3]);
  // All the alpha starts with the high dose, which is first tested at look 2.
  const waiting = await threeArmTrial(
    {
      tests: [GRAPH.tests[0], { ...GRAPH.tests[1], looks: [2, 3] }],
      graph: { ...GRAPH.graph, weights: { dose1: 0, dose2: 1 } },
    },
    files,
  );
  expect((await waiting.look(500)).result.tests[0].rejected).toBe(false);
  await waiting.decide(1, 'modify', LOW);
  expect((await waiting.look(700)).result.tests[0]).toMatchObject({ rejectedAt: 2, rejectedBy: 1, boundary: null });

  const flat = await threeArmTrial(GRAPH, threeArmFiles([1.5, 1.5]));
  await flat.look(350);
  await flat.decide(1, 'modify', LOW);
  expect((await flat.look(600)).result.tests.map(({ alpha }) => alpha)).toEqual([0.0125, 0.0125]);
});

test('a drop is sealed, is in the letter, and goes by its letter where arms are coded', async () => {
  const [trial, twin] = [await threeArmTrial(), await threeArmTrial()];
  await Promise.all([trial.look(350), twin.look(350)]);
  const shown = () => trial.call('show', { meeting: lookNumber(1), coded: true });
  const code = (await shown()).result.conduct.arms[1].arm;
  expect((await shown()).droppable).toContainEqual({ arm: code, label: code });
  await trial.decide(1, 'modify', { dropArms: [code], coded: true });
  await twin.decide(1);
  expect(inTheClear(trial.file)).toEqual(inTheClear(twin.file));
  const coded = JSON.stringify(await shown());
  expect(coded).toContain(`The board dropped ${code} at look 1`);
  expect(coded).toContain('no longer hold');
  expect(coded).not.toMatch(/\b(Low|High|Placebo)\b/);
  const chair = await trial.enrol('chair', 'board-member', true);
  const { file } = await chair.call('letter', { meeting: lookNumber(1), passphrase });
  expect(pdfText(file)).toContain('recommends dropping Low.');
});
