// Amendments, corrections, safety reviews and closing, and any order of them.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { independentIncrements } from '../../../src/core/boundaries/recursion.ts';
import {
  asUpload,
  failsAs,
  lookNumber,
  newTrial,
  passphrase,
  quickPlan,
  simulatedFiles,
  simulatedPlan,
} from '../../support/desk.js';
import { expectNear } from '../../support/expect.js';
import { pdfText } from '../../support/pdf.js';
import { cgdFiles, cgdPlan } from '../../support/plans.js';

const refused = (text) => failsAs('refused', text);
const banded = () => ({ ...cgdPlan(), bands: [{ ...cgdPlan().bands[0], replicates: 1000 }] });

function amendment(change, plan = banded()) {
  change(plan);
  return { plan: asUpload(plan), reason: 'Enrolment is slow', passphrase };
}

test('after a look, an amendment cannot raise alpha, touch the past or change what is tested', async () => {
  const { call, look } = await newTrial({ plan: banded() });
  await look(1);
  for (const [change, why] of [
    [(plan) => (plan.tests[0].boundary.alpha = 0.06), /raises the alpha of test "logrank"/],
    [(plan) => plan.tests.push({ ...plan.tests[0], id: 'second' }), /raises the total alpha/],
    [(plan) => (plan.tests[0].boundary.alpha = 0.0001), /already spent more/],
    [(plan) => (plan.tests[0].statistic.rho = 1), /tests\[0\].statistic.rho is fixed/],
    [(plan) => (plan.tests[0].boundary.rule = { family: 'classical-pocock' }), /no longer hold its level/],
    [(plan) => (plan.endpoints['first-infection'].better = 'sooner'), /better is fixed/],
    [(plan) => (plan.bands[0].seed = 2), /new seed/],
    [(plan) => (plan.bands[0].rule.values = [0.001, 0.019, 0.03]), /share of band .* at a look that has been taken/],
    [(plan) => (plan.bands[0].domains[0].to = 99), /domain of band .* at a look that has been taken/],
  ]) {
    await expect(call('amend', amendment(change))).rejects.toEqual(refused(why));
  }
  expect((await call('readPlan', {})).version).toBe(1);
});

test('an amendment can add a look; it shows old and new, and later reports say that it followed unblinding', async () => {
  const { call, look, decide } = await newTrial({ plan: banded() });
  const first = await look(1);
  await decide(1);
  const fourLooks = amendment((plan) => {
    plan.plannedLooks = 4;
    plan.bands[0].rule.values = [0.005, 0.01, 0.01, 0.025];
    plan.bands[0].domains.push({ at: [300] });
  });
  expect((await call('amend', fourLooks)).rows[0]).toEqual(['plannedLooks', '3', '4']);
  expectNear((await look(2)).result.bands[0].alphaSpent, 0.015);
  expect((await call('show', { meeting: lookNumber(1) })).result).toEqual(first.result);
  const { file } = await call('report', { meeting: lookNumber(2), passphrase });
  expect(pdfText(file, '-l', '1')).toMatch(/after unblinding \(version 2\). Reason: Enrolment is slow/);
  expect((await call('audit', { action: 'plan-amended' })).entries[0].reason).toBe('Enrolment is slow');
  await call('verify', { recompute: true });
});

test('a correction repeats the latest look before its recommendation; both versions stay, and alpha is spent once', async () => {
  const { call, look, decide } = await newTrial();
  const correct = () => call('correct', { files: cgdFiles(), reason: 'A site was left out', passphrase });
  await expect(correct()).rejects.toEqual(refused(/Take the first look/));
  const faulty = await look(1, {
    files: cgdFiles().map(({ file, bytes }) => asUpload(bytes.toString().replace(/^2,.*\n/gm, ''), file)),
  });
  const mended = await correct();
  // R's figures for the whole data (reference case "cgd").
  expectNear([mended.result.tests[0].z, mended.result.tests[0].boundary], [2.510891073, 3.356869356], 1e-7);
  expect((await call('show', { meeting: lookNumber(1), revision: 1 })).result).toEqual(faulty.result);
  await decide(1);
  await expect(correct()).rejects.toEqual(refused(/only before its recommendation/));
  const second = await look(2);
  expectNear(second.result.tests[0].boundary, 2.682387315, 1e-7);
  expect(JSON.stringify(second.sections[0])).toContain('Look 1 was repeated with corrected data');
  expect((await call('verify', { recompute: true })).checks).toHaveLength(4);
});

test('a safety review shows no efficacy, spends nothing, and can stop the trial, which can then be closed', async () => {
  const { call } = await newTrial({ plan: { ...simulatedPlan(), bands: [] } });
  const files = simulatedFiles();
  const { meeting, result, sections } = await call('review', {
    cutoff: '2023-12-31',
    files: [files[0], ...files.slice(3)],
    passphrase,
  });
  expect(Object.keys(result)).toEqual(['cutoff', 'conduct', 'safety', 'laboratory']);
  expect(JSON.stringify(sections)).not.toMatch(/admission|hazard/i);
  const look = () => call('look', { cutoff: '2024-05-31', files, final: false, passphrase });
  await expect(look()).rejects.toEqual(refused(/recommendation of safety review 1/));
  await expect(call('close', { passphrase })).rejects.toEqual(refused(/only after a stop/));
  await call('decide', { meeting, recommend: 'stop-harm', reason: '', passphrase });
  await expect(look()).rejects.toEqual(refused(/stopped the trial at safety review 1/));
  expect((await call('close', { passphrase })).stage).toBe('closed');
  await expect(
    call(
      'amend',
      amendment((plan) => (plan.trial.title = 'Another'), simulatedPlan()),
    ),
  ).rejects.toEqual(refused(/closing/));
  await call('report', { meeting, passphrase });
  await call('verify', { recompute: true });
});

test('whoever does whatever in any order, alpha is not overspent, the past stands, and no result leaves without an entry', async () => {
  const REVEALING = ['look-committed', 'look-corrected', 'results-viewed', 'closed-report-exported'];
  const step = fc.record({
    who: fc.constantFrom(0, 0, 0, 0, 1, 2),
    what: fc.constantFrom(
      'look',
      'look',
      'look',
      'decide',
      'decide',
      'decide',
      'correct',
      'amend',
      'show',
      'lock',
      'close',
    ),
    number: fc.nat(99),
  });
  const reached = { looks: 0, refusals: 0, amendments: 0 };
  const property = fc.asyncProperty(fc.array(step, { minLength: 24, maxLength: 24 }), async (steps) => {
    const trial = await newTrial();
    const desks = [trial.desk, await trial.enrol('member', 'board-member'), await trial.enrol('auditor', 'auditor')];
    const [settled, plan] = [[], quickPlan()];
    let [looks, days] = [0, 0];
    for (const { who, what, number } of steps) {
      const meeting = lookNumber(Math.max(1, looks - Number(number > 80)));
      const boundary = {
        ...plan.tests[0].boundary,
        alpha: [0.04, 0.05, 0.06][number % 3],
        rule: { family: number % 2 ? 'pocock' : 'obrien-fleming' },
      };
      const request = {
        look: {
          cutoff: new Date(Date.UTC(1989, 1, (days += number - 15))).toISOString().slice(0, 10),
          final: number > 92,
          files: cgdFiles(),
          passphrase,
        },
        decide: { meeting, recommend: number > 94 ? 'stop-harm' : 'continue', reason: 'A reason', passphrase },
        correct: { files: cgdFiles(), reason: 'A reason', passphrase },
        amend: {
          plan: asUpload({ ...plan, plannedLooks: 9, tests: [{ ...plan.tests[0], boundary }] }),
          reason: 'A reason',
          passphrase,
        },
        show: { meeting },
      }[what] ?? { passphrase };
      const before = (await trial.actions()).length;
      const reply = await desks[who].bridge(what, request);
      const added = (await trial.actions()).slice(before);
      expect(reply.kind).not.toBe('fault');
      if (/"z"|Placebo|hazard/.test(JSON.stringify(reply)))
        expect([who < 2, added.some((action) => REVEALING.includes(action))]).toEqual([true, true]);
      reached.refusals += Number(!reply.ok);
      reached.amendments += Number(reply.ok && what === 'amend');
      looks += Number(reply.ok && what === 'look');
      if (reply.ok && what === 'decide') settled.push((await trial.call('show', { meeting })).result);
    }
    const results = [];
    for (let number = 1; number <= looks; number++)
      results.push((await trial.call('show', { meeting: lookNumber(number) })).result);
    expect(results.slice(0, settled.length)).toEqual(settled);
    // The level of the boundaries as they were used, whatever rules they came from.
    const stages = results
      .map(({ tests: [own] }) => ({ ...own, lower: -own.boundary, upper: own.boundary }))
      .filter(({ boundary }) => boundary !== null);
    expect(
      stages.reduce(
        (level, stage, index) =>
          level + 2 * independentIncrements(stages.slice(0, index), stage, 0).chance(stage.upper),
        0,
      ),
    ).toBeLessThan(0.05 + 1e-9);
    await trial.call('verify', {});
    reached.looks += looks;
  });
  await fc.assert(property, { numRuns: 10, endOnFailure: true });
  // The sequences must have gone somewhere, or they show nothing.
  expect(Math.min(...Object.values(reached))).toBeGreaterThan(4);
});
