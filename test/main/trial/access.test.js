import { chmodSync } from 'node:fs';
import { expect, test } from 'vitest';
import { asUpload, failsAs, lookNumber, newTrial, passphrase, quickPlan, signedIn } from '../../support/desk.js';

const entriesBy = async ({ call }, user) =>
  (await call('audit', {})).entries
    .filter((entry) => entry.user === user)
    .map(({ action, meeting, detail }) => ({ action, meeting, detail }));

const accessTo = (meeting) => ({ action: 'signed-in', meeting, detail: { access: 'how the trial stands' } });

test('a refusal that tells of a crossing follows an entry by that user, even in a session opened before the look', async () => {
  const trial = await newTrial();
  const member = await trial.enrol('member', 'board-member');
  await trial.look(1);
  await trial.decide(1);
  expect((await trial.look(2)).crossed).toBe(true);
  expect(await entriesBy(trial, 'member')).toEqual([]);
  const request = { meeting: lookNumber(2), recommend: 'continue', reason: '', passphrase };
  await expect(member.call('decide', request)).rejects.toEqual(failsAs('refused', /crossing/));
  expect(await entriesBy(trial, 'member')).toEqual([accessTo('look 2')]);
});

test.each(['continue', 'stop-harm'])(
  'the status tells of %s under one entry, the same whatever it is',
  async (recommend) => {
    const trial = await newTrial();
    await Promise.all([trial.enrol('member', 'board-member'), trial.enrol('auditor', 'auditor')]);
    await trial.look(1);
    await trial.decide(1, recommend);
    const clockBehind = { now: () => new Date('2001-01-01') };
    for (const environment of [clockBehind, {}]) {
      const { call } = await signedIn(trial.file, 'member', environment);
      expect((await call('status', {})).meetings[0].recommendation).toBe(recommend);
    }
    await signedIn(trial.file, 'auditor');
    expect(await entriesBy(trial, 'member')).toEqual([accessTo('look 1')]);
    expect(await entriesBy(trial, 'auditor')).toEqual([]);
    expect(await trial.actions()).toSatisfy(
      (actions) => actions.filter((action) => action === 'signed-in').length === 1,
    );
  },
);

test('a read-only file tells of a stop only those whose access it already records', async () => {
  const trial = await newTrial();
  await trial.enrol('second', 'statistician');
  await trial.look(1);
  await trial.decide(1, 'stop-harm');
  chmodSync(trial.file, 0o444);
  const [first, second] = [await signedIn(trial.file), await signedIn(trial.file, 'second')];
  expect((await first.call('status', {})).stage).toBe('stopped');
  expect(await second.call('status', {})).toMatchObject({
    stage: 'blinded',
    meetings: [{ decided: true, recommendation: null }],
  });
  const plan = asUpload({ ...quickPlan(), baseline: [] });
  await expect(second.call('compareAmendment', { plan })).rejects.toEqual(failsAs('input', /read-only/));
  expect((await second.call('verify', { recompute: true })).checks).toHaveLength(2);
});
