import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { asUpload, failsAs, lookNumber, newTrial, passphrase, quickPlan, signedIn } from '../../support/desk.js';
import { CGD_CUTOFFS, cgdFiles, cgdPlan } from '../../support/plans.js';

const refused = (text) => failsAs('refused', text);

const withBand = (keys) => ({ ...cgdPlan(), bands: [{ ...cgdPlan().bands[0], replicates: 1000, ...keys }] });

const editedFiles = (from, to) =>
  cgdFiles().map(({ file, bytes }) => asUpload(bytes.toString().replace(from, to), file));

test('no look comes before the lock, and a locked plan stays', async () => {
  const { call, look } = await newTrial({ locked: false });
  await expect(look(1)).rejects.toEqual(refused(/before the plan is locked. Lock the plan/));
  await call('replaceDraft', { plan: asUpload({ ...quickPlan(), plannedLooks: 4 }) });
  expect((await call('lock', { passphrase })).plannedLooks).toBe(4);
  await expect(call('lock', { passphrase })).rejects.toEqual(refused(/already locked/));
  await expect(call('replaceDraft', { plan: asUpload(quickPlan()) })).rejects.toEqual(refused(/already locked/));
});

test('looks come in order, each after the last recommendation, and none after the final one', async () => {
  const { call, look, decide } = await newTrial();
  await expect(call('show', { meeting: lookNumber(1) })).rejects.toEqual(
    refused(/No comparison is shown before it is committed/),
  );
  await expect(decide(1)).rejects.toEqual(refused(/there is no look 1/));
  await look(2);
  await expect(look(3)).rejects.toEqual(refused(/Record the recommendation of look 1 first/));
  await expect(decide(1, 'continue', ' ')).rejects.toEqual(refused(/past a crossing needs a reason/));
  await decide(1);
  await expect(decide(1, 'stop-harm')).rejects.toEqual(refused(/never changed/));
  for (const number of [1, 2])
    await expect(look(number)).rejects.toEqual(refused(/Cut-offs must increase.*1989-07-15/));
  await look(3);
  await expect(look(3, { cutoff: '1991-01-01' })).rejects.toEqual(refused(/Nothing follows a final look/));
});

test('nothing follows a stop', async () => {
  const { look, decide } = await newTrial();
  await look(1);
  await decide(1, 'stop-futility');
  await expect(look(2)).rejects.toEqual(refused(/Nothing follows a stop/));
});

test('fixed shares leave no room for an extra interim look', async () => {
  const { call, look, decide } = await newTrial({ plan: withBand() });
  for (const number of [1, 2]) await look(number).then(() => decide(number));
  expect((await call('check', { cutoff: CGD_CUTOFFS[2], files: cgdFiles() })).check.mustBeFinal).toBe(true);
  await expect(look(3, { final: false })).rejects.toEqual(refused(/none for another interim look/));
});

test('a check names no arm, and is the same when the arms are shuffled', async () => {
  const { call } = await newTrial();
  const check = (files) => call('check', { cutoff: CGD_CUTOFFS[0], files });
  const original = await check(cgdFiles());
  let count = 0;
  expect(
    await check(editedFiles(/Placebo|Interferon gamma/g, () => (count++ % 3 ? 'Placebo' : 'Interferon gamma'))),
  ).toEqual(original);
  expect(JSON.stringify(original)).not.toMatch(/placebo|interferon/i);
});

test('data that contradict the last look need a reason, which the result then carries', async () => {
  const { look, decide } = await newTrial();
  await look(1).then(() => decide(1));
  const files = editedFiles('"Placebo"', '"Interferon gamma"');
  await expect(look(2, { files })).rejects.toEqual(refused(/Arm changed since the last look: 1 subject/));
  expect(JSON.stringify((await look(2, { files, acknowledge: 'Randomisation list mended' })).sections[0])).toContain(
    'Randomisation list mended',
  );
});

test('a cancelled look shows nothing, spends nothing and leaves an entry', async () => {
  const trial = await newTrial({
    plan: withBand({ replicates: 10_000_000 }),
    onProgress: ({ label, fraction }) => label.startsWith('Simulating') && fraction > 0 && trial.call('cancel', {}),
  });
  await expect(trial.look(1)).rejects.toEqual(failsAs('cancelled', /Nothing was shown/));
  expect((await trial.call('status', {})).meetings).toEqual([]);
  expect((await trial.actions()).slice(-2)).toEqual(['look-started', 'look-abandoned']);
});

test('cancelling hybrid resampling keeps a committed look, and stops a viewing or a report without an entry', async () => {
  let cancelAt = 'Hybrid';
  const trial = await newTrial({ onProgress: ({ label }) => label.startsWith(cancelAt) && trial.call('cancel', {}) });
  const [meeting, { id }] = [lookNumber(1), quickPlan().tests[0]];
  const taken = await trial.look(1, { cutoff: CGD_CUTOFFS[2], final: true });
  expect(taken.hybrids[id]).toMatch(/was cancelled/);
  await expect(trial.call('show', { meeting })).rejects.toEqual(failsAs('cancelled', /results are kept/));
  const cancelled = failsAs('cancelled', /Nothing was signed or saved/);
  await expect(trial.call('report', { meeting, passphrase })).rejects.toEqual(cancelled);
  cancelAt = 'Laying out';
  await expect(trial.call('report', { meeting, passphrase })).rejects.toEqual(cancelled);
  expect((await trial.actions()).at(-1)).toBe('look-committed');
  expect(readdirSync(trial.folder).filter((name) => name.endsWith('.pdf'))).toEqual([]);
  const views = await Promise.all([false, true].map((coded) => trial.call('show', { meeting, coded })));
  expect(views.map(({ hybrids }) => hybrids[id].replicates)).toEqual([10_000, 10_000]);
});

test('two programs that take a look at once commit one', async () => {
  const { file, look, actions } = await newTrial();
  const other = await signedIn(file);
  const outcomes = await Promise.allSettled([
    look(1),
    other.call('look', { cutoff: CGD_CUTOFFS[1], final: false, files: cgdFiles(), passphrase }),
  ]);
  expect(outcomes.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
  expect((await actions()).filter((action) => action === 'look-committed')).toHaveLength(1);
});

test('signing asks for the passphrase again, and a wrong one is recorded', async () => {
  const { look, actions } = await newTrial();
  await expect(look(1, { passphrase: 'something else' })).rejects.toEqual(refused(/passphrase is wrong/));
  expect((await actions()).at(-1)).toBe('sign-in-failed');
});

test('whatever a front end sends is validated', async () => {
  const { desk } = await newTrial();
  for (const [method, request] of [
    ['constructor', {}],
    ['show', { meeting: lookNumber('1') }],
    ['look', null],
    ['check', { cutoff: '30/04/1989', files: cgdFiles() }],
  ]) {
    expect(await desk.bridge(method, request)).toMatchObject({ ok: false, kind: 'input' });
  }
});

test('a declaration needs the plan to allow it, stays within its limits, and comes before the data', async () => {
  const declareIn =
    ({ call }) =>
    (keys) =>
      call('declare', {
        declaration: { band: 'infection-free-difference', reason: 'Slow enrolment', ...keys },
        passphrase,
      });
  await expect(declareIn(await newTrial({ plan: withBand() }))({ alpha: 0.01 })).rejects.toEqual(
    refused(/mayDeclare.alpha/),
  );

  const trial = await newTrial({ plan: withBand({ mayDeclare: { domain: { from: 0, to: 300 }, alpha: true } }) });
  const declare = declareIn(trial);
  await expect(declare({ domain: { from: 0, to: 301 } })).rejects.toEqual(refused(/between 0 and 300/));
  await expect(declare({ domain: { rule: 'largest-standardised', among: [1] } })).rejects.toEqual(
    failsAs('input', /domain/),
  );
  await declare({ domain: { from: 10, to: 90 }, alpha: 0.02 });
  await trial.call('check', { cutoff: CGD_CUTOFFS[0], files: cgdFiles() });
  await expect(declare({ alpha: 0.04 })).rejects.toEqual(refused(/must not depend on the coming look's responses/));
  expect((await trial.look(1)).result.bands[0]).toMatchObject({
    alphaSpent: 0.02,
    components: [{ domain: { from: 10, to: 90 } }],
  });
  await trial.decide(1);
  await expect(declare({ alpha: 0.031 })).rejects.toEqual(refused(/only 0.03 of its alpha left/));
  await trial.call('verify', { recompute: true });
});

test('going on past a band is not reported as going on past a crossing', async () => {
  // Reference case "cgd": z is inside its boundary at look 1, where the band excludes zero, and beyond it at look 2.
  const { look, decide } = await newTrial({ plan: withBand({ replicates: 10_000 }) });
  for (const number of [1, 2]) await look(number).then(() => decide(number));
  const summary = JSON.stringify((await look(3)).sections[0]);
  expect(summary.match(/went on past [^.]*/g)).toEqual([
    'went on past a band that excluded zero, or a margin, at look 1',
    'went on past a crossing at look 2',
  ]);
});
