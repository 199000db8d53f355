// Choices made after a look are accepted, and every output says what they cost.
import { describe, expect, test } from 'vitest';
import { asUpload, failsAs, lookNumber, newTrial, passphrase } from '../../support/desk.js';
import { expectNear } from '../../support/expect.js';
import { smallPlan, subjectsTable } from '../../support/plans.js';
import { day } from '../../support/tables.js';
import { afterWave, bySubjects, csvOf, meansOf, wavesPlan, wavesTable, withZ } from '../../support/waves.js';

const Y = [withZ(2.11), withZ(0.3, 2), withZ(0, 98)];
const table = wavesTable({ y: Y, copy: Y, other: [withZ(4), withZ(0, 2), withZ(4, 98)] });
const BAND = {
  id: 'curve',
  endpoint: 'y',
  alpha: 0.05,
  rule: { family: 'pocock' },
  spendingTime: { scale: 'subjects', planned: 400 },
  replicates: 1000,
  seed: 1,
  domains: [{ at: [0] }, { at: [0] }],
};
const design = { effect: 0.325, power: 0.9, information: [50, 100] };
const planOf = (boundary) => ({
  ...wavesPlan(2, [meansOf('y', bySubjects(400, boundary), { design })]),
  bands: [BAND],
});
const summaryOf = ({ sections }) => JSON.stringify(sections[0]);

/** A trial after its first look, at half its subjects, where z is 2.10 against 2.963. */
async function afterOneLook(plan = planOf(), data = table) {
  const trial = await newTrial({ plan });
  const files = [csvOf(data)];
  const look = (wave, rest) =>
    trial.call('look', { cutoff: afterWave(wave), final: false, files, passphrase, ...rest });
  const first = await look(1);
  await trial.decide(1);
  const changed = (change) => {
    const copy = structuredClone(plan);
    change(copy);
    return asUpload(copy);
  };
  const preview = (change) => trial.call('compareAmendment', { plan: changed(change) });
  const amend = (change, rest) =>
    trial.call('amend', { plan: changed(change), reason: 'A reason', passphrase, ...rest });
  return { ...trial, files, first, look, preview, amend };
}

test('an early final look loses the level, as the check foretells, and a timely one keeps it', async () => {
  const { call, look, files, first } = await afterOneLook();
  expect(first.result.tests[0].level).toEqual({ held: true, reasons: [], asLocked: null });
  const forecast = async (wave) => (await call('check', { cutoff: afterWave(wave), files })).check.level;
  expect(await forecast(2)).toMatchObject({ interim: { held: true }, final: { held: false } });
  expect(await forecast(3)).toMatchObject({ final: { held: true } });
  const view = await look(2, { final: true, decidedBlind: 'The sponsor ran out of funds.' });
  const [{ crossed, level }] = view.result.tests;
  expect([crossed, level.held, level.asLocked.crossed, view.result.bands[0].level.held]).toEqual([
    true,
    false,
    false,
    false,
  ]);
  // Above the quantile of all that O'Brien-Fleming spends by 51%, and below that of the share since 50%.
  expect(level.asLocked.boundary).toBeGreaterThan(2.93);
  expect(level.asLocked.boundary).toBeLessThan(3.59);
  expect(summaryOf(view)).toMatch(
    /not guaranteed.*declared final, at 51%.*Under the locked plan.*would not cross.*ran out of funds/,
  );
  expect((await call('verify', { recompute: true })).corrections).toEqual([]);
});

test('a first look may be final whenever it comes', async () => {
  const { call } = await newTrial({ plan: planOf() });
  const { result } = await call('look', { cutoff: afterWave(1), final: true, files: [csvOf(table)], passphrase });
  expect(result.tests[0].level.held).toBe(true);
});

test('an amended rule is reported beside what the locked one gives, from then on', async () => {
  const [amended, untouched] = [await afterOneLook(), await afterOneLook()];
  const spendNow = ({ tests }) => (tests[0].boundary.rule = { family: 'power', theta: 0.001 });
  await amended.amend(spendNow, { decidedBlind: 'Agreed by the steering committee.' });
  for (const [number, wave] of [
    [2, 2],
    [3, 3],
  ]) {
    const [view, locked] = await Promise.all([amended, untouched].map(({ look }) => look(wave, { final: wave === 3 })));
    const [{ level, repeatedPValue, absent }, { boundary, crossed }] = [view, locked].map(
      ({ result }) => result.tests[0],
    );
    expect(level).toMatchObject({ held: false, asLocked: { boundary, crossed } });
    expect([repeatedPValue, absent.repeatedPValue, view.result.bands[0].level.held]).toEqual([
      null,
      expect.stringContaining('another rule'),
      true,
    ]);
    expect(summaryOf(view)).toMatch(/not guaranteed.*Signed statement.*steering committee/);
    await Promise.all([amended, untouched].map(({ decide }) => decide(number)));
  }
  const { entries } = await amended.call('audit', { action: 'plan-amended' });
  expect(entries[0].reason).toBe('A reason');
});

test("an amended domain is reported beside the locked band's critical value", async () => {
  const [amended, untouched] = [await afterOneLook(), await afterOneLook()];
  await amended.amend(({ bands }) => (bands[0].domains[1] = { at: [0, 1] }));
  const [band, locked] = await Promise.all(
    [amended, untouched].map(async ({ look }) => (await look(3, { final: true })).result.bands[0]),
  );
  expect(band.level).toMatchObject({
    held: false,
    asLocked: { boundary: locked.criticalValue, crossed: locked.test.rejected },
  });
});

describe('the preview of an amendment', () => {
  const third = (plan) => {
    plan.plannedLooks = 3;
    plan.tests[0].design.information = [50, 75, 100];
    plan.bands[0].domains.push({ at: [0] });
  };
  const later = ({ tests }) => (tests[0].design.information = [60, 100]);
  const futility = (binding) => ({ futility: { beta: 0.1, rule: { family: 'pocock' }, binding } });
  const [TEST, CURVE] = ['test y', 'band curve'];

  test('names each test and band that it costs', async () => {
    const { preview } = await afterOneLook(
      planOf({ harm: { alpha: 0.05, rule: { family: 'pocock' } }, ...futility(false) }),
    );
    const changes = [
      [(plan) => (plan.trial.title = 'Another'), []],
      [(plan) => (plan.endpoints.y.label = 'Score'), []],
      [(plan) => (plan.schedule = { dates: [day(50), day(400)] }), []],
      [(plan) => (plan.bands[0].replicates = 2000), []],
      [(plan) => (plan.reading = { dateOrder: 'ymd' }), []],
      [(plan) => (plan.endpoints.y.value = 'copy'), []],
      [third, []],
      [later, []],
      [({ tests }) => (tests[0].boundary.alpha = 0.02), [TEST]],
      [({ tests }) => (tests[0].boundary.spendingTime.planned = 204), [TEST]],
      [({ tests }) => (tests[0].boundary.harm.alpha = 0.04), [TEST]],
      [({ bands }) => (bands[0].rule = { family: 'power', theta: 1 }), [CURVE]],
      [({ bands }) => (bands[0].spendingTime.planned = 204), [CURVE]],
      [(plan) => (plan.endpoints.y.value = 'other'), [TEST, CURVE]],
    ];
    for (const [change, names] of changes) {
      const { level, warnings } = await preview(change);
      expect([String(change), level.doubts.map(({ name }) => name)]).toEqual([String(change), names]);
      expect([level.held === true, warnings.join().includes('not guaranteed')]).toEqual([
        names.length === 0,
        names.length > 0,
      ]);
    }
  });

  test('counts a design only where futility binds, and the number of looks only where a rule needs it', async () => {
    expect((await (await afterOneLook(planOf(futility(true)))).preview(later)).level.held).toBe(false);
    const unclocked = planOf({ rule: { family: 'haybittle-peto' }, spendingTime: undefined });
    expect((await (await afterOneLook(unclocked)).preview(third)).level.reasons).toEqual([
      expect.stringContaining('number of looks'),
    ]);
  });

  test.each(['label', 'table', 'time', 'date', 'followUp', 'visit', 'value'])(
    'refuses a row filter, even on a column named %s',
    async (column) => {
      const plan = planOf();
      plan.endpoints.y.where = { arm: ['T', 'C'] };
      const { preview } = await afterOneLook(plan);
      await expect(preview(({ endpoints }) => (endpoints.y.where[column] = ['keep']))).rejects.toEqual(
        failsAs('refused', 'is fixed once a look has been taken'),
      );
    },
  );
});

test('a renamed column keeps the level if the new files reproduce the earlier looks', async () => {
  const { amend, look } = await afterOneLook(planOf(), wavesTable({ y: Y }));
  expect((await amend((plan) => (plan.endpoints.y.value = 'score'))).level).toMatchObject({
    held: null,
    reasons: [expect.stringContaining('next transfer')],
  });
  const { result } = await look(3, { final: true, files: [csvOf(wavesTable({ score: Y }))] });
  expect([result.tests[0].level.held, result.bands[0].level.held]).toEqual([true, true]);
});

test('another column loses it, and the locked column is tested too where the files have it', async () => {
  const outcome = async (files) => {
    const { amend, look } = await afterOneLook();
    await amend((plan) => (plan.endpoints.y.value = 'other'));
    return (await look(3, { final: true, files })).result.tests[0];
  };
  const both = await outcome([csvOf(table)]);
  expect(both).toMatchObject({ crossed: true, level: { held: false, asLocked: { crossed: false } } });
  // rpact, asOF at two equal looks.
  expectNear(both.level.asLocked.boundary, 1.968596, 1e-3);
  const { level } = await outcome([csvOf(wavesTable({ other: [withZ(4), withZ(0, 2), withZ(4, 98)] }))]);
  expect([level.asLocked, level.reasons.at(-1)]).toEqual([null, expect.stringContaining('cannot read these files')]);
});

test('an overruled binding futility boundary loses the level for the tests that follow too', async () => {
  const futility = { beta: 0.1, rule: { family: 'pocock' }, binding: true };
  const tests = [
    meansOf('y', bySubjects(400, { futility }), { design }),
    meansOf('b', bySubjects(400), { after: 'y' }),
  ];
  const waves = [withZ(-1), withZ(6)];
  const { look, call, files, first } = await afterOneLook(wavesPlan(2, tests), wavesTable({ y: waves, b: waves }));
  // The pooled check must not tell of the crossing.
  expect((await call('check', { cutoff: afterWave(2), files })).check.level.final.held).toBeNull();
  expect(first.cost).toContain('Futility binds');
  const { result } = await look(2, { final: true });
  expect(result.tests.map(({ level }) => [level.held, level.asLocked])).toEqual([
    [false, { boundary: null, crossed: false }],
    [false, { boundary: result.tests[1].boundary, crossed: true, counts: false }],
  ]);
});

test('a cut-off in the future loses the level where alpha is spent by the calendar', async () => {
  const spendingTime = { scale: 'calendar', start: day(0), end: '2999-01-01' };
  const { call, look, files } = await afterOneLook(planOf({ spendingTime, rule: { family: 'pocock' } }));
  expect((await call('check', { cutoff: '2999-01-01', files })).check.level.interim.held).toBe(false);
  const [{ boundary, level }] = (await look(1, { cutoff: '2999-01-01' })).result.tests;
  expect([level.held, level.asLocked.boundary > boundary + 1]).toEqual([false, true]);
  expect((await call('verify', { recompute: true })).corrections).toEqual([]);
});

test('the locked plan is reported with its harm boundary, and with a crossing that it would have made earlier', async () => {
  const harmful = await afterOneLook(
    planOf({ harm: { alpha: 0.025, rule: { family: 'pocock' } } }),
    wavesTable({ y: [withZ(-2), withZ(-1.5, 50)] }),
  );
  await harmful.amend(({ tests }) => (tests[0].boundary.harm.rule = { family: 'power', theta: 0.001 }));
  expect(summaryOf(await harmful.look(2))).toMatch(
    /Under the locked plan.*its harm boundary \(−2\.\d+\) would be crossed/,
  );

  const { amend, look, decide } = await afterOneLook(planOf(), wavesTable({ y: [withZ(2), withZ(1.3), withZ(0)] }));
  await amend(({ tests }) => (tests[0].boundary.spendingTime.planned = 600));
  await look(2);
  await decide(2);
  expect((await look(3, { final: true })).result.tests[0].level.asLocked).toEqual({
    boundary: null,
    crossed: false,
    crossedAt: 2,
  });
});

test('a correction is compared with the version that it replaces, and the report shows both', async () => {
  const { call } = await newTrial({ plan: planOf() });
  await call('look', { cutoff: afterWave(1), final: false, files: [csvOf(table)], passphrase });
  const files = [
    csvOf({ ...table, rows: table.rows.map(([id, arm, ...rest]) => [id, arm === 'T' ? 'C' : 'T', ...rest]) }),
  ];
  const { check } = await call('check', { purpose: 'correction', files });
  expect(check.findings.map(({ message }) => message)).toContainEqual(
    expect.stringMatching(/^Arm changed since the version.*200 subjects/),
  );
  await call('correct', { files, reason: 'One typo', passphrase });
  const view = await call('show', { meeting: lookNumber(1) });
  const { rows } = view.sections[0].blocks.find(({ caption }) => caption?.includes('before and after'));
  // 2.11 √(99 / 100).
  expect(rows.slice(0, 2).map((cells) => cells[4])).toEqual(['2.099', '−2.099']);
  expectNear(view.replaced[0].tests[0].z, -view.result.tests[0].z);
});

test.each([
  ['counts 8 of its 18 events', { family: 'pocock' }, (index) => index < 8, false],
  ['counts all 19', { family: 'pocock' }, () => true, true],
  ['has a share for each look', { family: 'per-look', values: [0.01, 0.04] }, () => true, false],
])('the check foretells whether a test closes when it %s', async (_, rule, hasSite, closes) => {
  const rows = Array.from({ length: 40 }, (_, index) => [
    index % 2 ? 'T' : 'C',
    index + 1,
    Number(index < 19),
    { site: hasSite(index) || index >= 19 ? 'A' : '' },
  ]);
  const boundary = { alpha: 0.05, sides: 2, rule, spendingTime: { scale: 'events', planned: 18 } };
  const tests = [{ id: 'os', endpoint: 'death', statistic: { kind: 'rank', strata: ['site'] }, boundary }];
  const { call } = await newTrial({ plan: smallPlan({ plannedLooks: 2, tests }) });
  const request = { cutoff: day(100), files: [csvOf(subjectsTable(rows))] };
  const { check } = await call('check', request);
  const { result } = await call('look', { ...request, final: false, passphrase });
  expect([check.findings.some(({ message }) => message.includes('closes')), result.tests[0].closed]).toEqual([
    closes,
    closes,
  ]);
  expect(check.endpoints[0].reached).toBe(result.tests[0].spendingTime);
});
