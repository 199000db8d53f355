import { expect, test } from 'vitest';
import { nextStep } from '../../../src/core/present/meeting/next-step.ts';
import { lookNumber, newTrial, passphrase } from '../../support/desk.js';

test.each([
  ['continue', 'data', /load the data and take look 2/],
  ['stop-harm', 'close', /close the trial/],
])(
  'each role has its step up to "%s", and the auditor has the same one throughout',
  async (recommend, then, awaited) => {
    const trial = await newTrial({ locked: false });
    const [chair, auditor] = [
      await trial.enrol('chair', 'board-member', true),
      await trial.enrol('auditor', 'auditor'),
    ];
    const stepOf = async ({ call }) => nextStep(await call('status', {}));
    const waiting = (text) => ({ waiting: true, text: expect.stringMatching(text) });
    expect(await stepOf(trial)).toMatchObject({ waiting: false, leadsTo: 'plan' });
    expect(await stepOf(chair)).toMatchObject(waiting(/statistician must lock/));

    await trial.call('lock', { passphrase });
    const auditors = await stepOf(auditor);
    await trial.look(1);
    expect(await stepOf(chair)).toMatchObject({ waiting: false, button: 'Open look 1' });
    expect(await stepOf(auditor)).toEqual(auditors);

    await trial.decide(1, recommend);
    expect(await stepOf(trial)).toMatchObject({ waiting: false, leadsTo: then });
    expect(await stepOf(chair)).toMatchObject({ waiting: false, leadsTo: 'letter' });
    expect(await stepOf(auditor)).toEqual(auditors);
    expect(await auditor.call('status', {})).not.toHaveProperty('letterDue');

    await chair.call('letter', { meeting: lookNumber(1), passphrase });
    expect(await stepOf(chair)).toMatchObject(waiting(awaited));
  },
);
