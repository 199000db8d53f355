import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { normalTail } from '../../../src/core/numerics/distributions.ts';
import { failsAs, lookNumber, newTrial, passphrase, simulatedFiles, simulatedPlan } from '../../support/desk.js';
import { expectNear } from '../../support/expect.js';
import { pdfText } from '../../support/pdf.js';
import { day } from '../../support/tables.js';
import { doseTest, GRAPH, inTheClear, threeArmFiles, threeArmTrial } from '../../support/three-arms.js';

const OVERRUN = { overrun: true };
const refused = (text) => failsAs('refused', text);
const figuresOf = ({ inference }) => inference && [inference.pValue, inference.estimate, ...inference.interval];

/** Goes on at each of these days but the last, and there recommends as given. */
async function takenTo(days, recommend, keys, files) {
  const trial = await threeArmTrial(keys, files);
  const results = [];
  for (const [index, own] of days.entries()) {
    results.push((await trial.look(own)).result);
    await trial.decide(index + 1, index < days.length - 1 ? 'continue' : recommend);
  }
  return { ...trial, results };
}

test('the p-value is that of two looks, the first and the overrunning one, and no decision changes', async () => {
  const { look, call, results, files, decide, folder } = await takenTo([200, 500], 'stop-efficacy');
  const { check } = await call('check', { purpose: 'overrun', cutoff: day(560), files });
  expect([check.look, check.subjects, check.level]).toEqual([3, 360, undefined]);
  const { result, hybrids } = await look(560, OVERRUN);
  const [first, now] = [results[0].tests[1], result.tests[1]];
  expect(first.crossed).toBe(false);
  // Derived: P(Z₁ ≥ b₁) + ∫ φ(x) Φ̄((z − ρx) / √(1 − ρ²)) dx below b₁, with ρ² = I₁ / I₃, by the midpoint rule.
  const rho = Math.sqrt(first.information / now.information);
  let expected = normalTail(first.boundary);
  for (let x = first.boundary - 5e-4; x > -8; x -= 1e-3)
    expected +=
      (1e-3 * Math.exp((-x * x) / 2) * normalTail((now.z - rho * x) / Math.sqrt(1 - rho ** 2))) /
      Math.sqrt(2 * Math.PI);
  expectNear(now.inference.pValue, expected, 1e-6);
  expect(result.overrun).toEqual({ stoppedAt: 'look 2', deletedLook: 2 });
  for (const [index, own] of result.tests.entries())
    expect(own).toMatchObject({
      boundary: null,
      crossed: false,
      alphaSpent: results[1].tests[index].alphaSpent,
      level: { held: true },
    });
  expect(hybrids.dose2).toMatch(/does not describe overrunning data/);
  expect((await call('status', {})).stage).toBe('stopped');
  await expect(decide(3, 'stop-efficacy')).rejects.toEqual(refused(/takes no recommendation/));

  const correct = () => call('correct', { files, reason: 'A reason', passphrase });
  expect((await correct()).result).toEqual(result);
  const text = pdfText((await call('report', { meeting: lookNumber(3), passphrase })).file).replace(/\s+/g, ' ');
  for (const part of ['This is an overrunning analysis', 'Stagewise, at look 2', 'with the overrunning data'])
    expect(text).toContain(part);
  expect(text).not.toMatch(/not guaranteed|declared final|went on past/);
  await call('close', { passphrase });
  await expect(correct()).rejects.toEqual(refused(/closing/));
  expect((await call('verify', { recompute: true })).checks).toHaveLength(5);
  await call('archive', { out: join(folder, 'archive'), passphrase });
  const archived = readFileSync(join(folder, 'archive', 'meetings', 'look 3 version 2', 'result.json'), 'utf8');
  expect(JSON.parse(archived).result.overrun).toEqual(result.overrun);
});

test.each([
  ['own looks', { tests: [doseTest('Low', {}, { looks: [1] }), doseTest('High', {}, { looks: [1, 2] })] }],
  ['a case split', { tests: [doseTest('High', {}, { statistic: { kind: 'case-split' } })] }],
  [
    'typed boundaries',
    { tests: [doseTest('High', { rule: { family: 'typed', scale: 'z', values: [3.5, 3, 'rest'] } })] },
  ],
  ['a graph', GRAPH],
])('with %s, inference is that of a trial whose final look took the place of the stop', async (_, keys) => {
  const files = threeArmFiles([1, 0.9]);
  const [trial, twin] = [
    await takenTo([250, 500], 'stop-futility', keys, files),
    await takenTo([250], 'continue', keys, files),
  ];
  const [{ result }, expected] = [await trial.look(560, OVERRUN), await twin.look(560, { final: true })];
  expect(result.tests.map(figuresOf)).toEqual(expected.result.tests.map(figuresOf));
  expect(result.tests.map(({ inference, level }) => [inference !== null, level.held])).toEqual(
    trial.results[1].tests.map(({ level }) => [true, level.held]),
  );
});

test('a stop at a safety review deletes no look', async () => {
  const [trial, twin] = [await takenTo([250], 'continue'), await takenTo([250], 'continue')];
  await trial.decide((await trial.review(400)).meeting, 'stop-harm');
  const [{ result }, expected] = [await trial.look(450, OVERRUN), await twin.look(450, { final: true })];
  expect(result.overrun).toEqual({ stoppedAt: 'safety review 1', deletedLook: null });
  expect(result.tests.map(figuresOf)).toEqual(expected.result.tests.map(figuresOf));
});

test('a resized test and a band give no figure, and say why', async () => {
  const resize = { look: 1, zone: [0.36, 0.9], power: 0.9, atMost: 1.5 };
  const trial = await takenTo([400], 'stop-futility', { plannedLooks: 2, tests: [doseTest('High', {}, { resize })] });
  const [own] = (await trial.look(450, OVERRUN)).result.tests;
  expect([own.inference, own.absent.inference]).toEqual([null, expect.stringMatching(/resized/)]);

  const plan = { ...simulatedPlan(), bands: [{ ...simulatedPlan().bands[1], replicates: 1000 }] };
  const { look, decide, file } = await newTrial({ plan });
  await look(1, { cutoff: '2025-01-31', files: simulatedFiles() });
  await decide(1, 'stop-efficacy');
  const { result, sections } = await look(2, { cutoff: '2025-03-31', files: simulatedFiles(), ...OVERRUN });
  expect(result.bands[0]).toMatchObject({
    criticalValue: null,
    test: null,
    level: { held: true },
    components: [{ curve: [] }],
  });
  expect(JSON.stringify(sections)).toContain('Bands have no sound form');
  const [before, after] = inTheClear(file)[0].filter(({ kind }) => kind === 'result');
  expect(after.bytes).toBeGreaterThanOrEqual(before.bytes);
});

test('it is refused without a stop, too early, twice, after closing and after a final look', async () => {
  const trial = await takenTo([300], 'continue');
  await expect(trial.look(400, OVERRUN)).rejects.toEqual(refused(/there is none/));
  await trial.look(400);
  await trial.decide(2, 'stop-harm');
  await expect(trial.look(400, OVERRUN)).rejects.toEqual(refused(/Cut-offs must increase/));
  await trial.look(450, OVERRUN);
  await expect(trial.look(500, OVERRUN)).rejects.toEqual(refused(/one overrunning analysis/));
  await expect(trial.look(500)).rejects.toEqual(refused(/stopped the trial at look 2/));
  const closed = await takenTo([300], 'stop-harm');
  await closed.call('close', { passphrase });
  await expect(closed.look(400, OVERRUN)).rejects.toEqual(refused(/closing/));
  const ended = await threeArmTrial();
  await ended.look(900, { final: true });
  await ended.decide(1, 'stop-efficacy');
  await expect(ended.look(950, OVERRUN)).rejects.toEqual(refused(/final look/));
});

test.each([[[300]], [[300, 400]]])(
  'in the clear it is the look that the plan had next, after looks at %j',
  async (days) => {
    const [trial, twin] = [await takenTo(days, 'stop-harm'), await takenTo(days, 'continue')];
    await trial.look(450, OVERRUN);
    await twin.look(450, { final: days.length === 2 });
    expect(inTheClear(trial.file)).toEqual(inTheClear(twin.file));
    const seen = async ({ enrol }) => (await (await enrol('auditor', 'auditor')).call('status', {})).meetings;
    expect(await seen(trial)).toEqual(await seen(twin));
  },
);
