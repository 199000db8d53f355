import { expect, test } from 'vitest';
import { lookNumber, newTrial, passphrase, quickPlan, simulatedFiles, simulatedPlan } from '../../support/desk.js';
import { CGD_CUTOFFS, cgdFiles } from '../../support/plans.js';

test('a check of one arm shows no count of outcomes, and the look keeps every finding', async () => {
  const plan = quickPlan();
  plan.subjects.where = { arm: [plan.arms.control] };
  const { call, look } = await newTrial({ plan });
  const checked = await call('check', { cutoff: CGD_CUTOFFS[0], files: cgdFiles() });
  expect(checked.check.endpoints).toEqual([]);
  expect(JSON.stringify(checked)).not.toMatch(/as an event/);
  await look(1);
  expect(JSON.stringify(await call('show', { meeting: lookNumber(1) }))).toMatch(/as an event/);
});

test("a safety review leaves out a disposition that counts an endpoint's events, and still recomputes", async () => {
  const plan = { ...simulatedPlan(), disposition: { date: 'left', reason: 'admitted' } };
  const { call } = await newTrial({ plan });
  const { result } = await call('review', { cutoff: plan.schedule.dates[0], files: simulatedFiles(), passphrase });
  expect(result.conduct).toMatchObject({
    arms: [{ left: null }, { left: null }, { left: null }],
    withheld: { disposition: true },
  });
  expect((await call('verify', { recompute: true })).checks.at(-1)).toMatch(/Safety review 1 recomputes/);
});
