import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { Desk } from '../../src/main/trial/desk.ts';
import { exampleNamed, exampleUpload } from '../../src/main/trial/plan/examples.ts';
import { CGD_CUTOFFS, cgdFiles, cgdPlan } from './plans.js';

export const passphrase = 'four quite unrelated words';

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'dsmb-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const asUpload = (value, file = 'plan.json') => ({
  file,
  bytes: Buffer.from(typeof value === 'string' ? value : JSON.stringify(value)),
});

/** A service with a cheap key derivation, which is closed when the test ends. */
export function newDesk(environment = {}) {
  const desk = new Desk({ host: 'a test', interactive: false, threads: 1, scryptCost: 16, ...environment });
  onTestFinished(() => desk.close());
  return desk;
}

export async function signedIn(file, user = 'statistician', environment = {}) {
  const desk = newDesk(environment);
  await desk.call('signIn', { file, user, passphrase });
  return desk;
}

/** The CGD plan with its test alone, which makes a look quick. */
export const quickPlan = () => ({ ...cgdPlan(), bands: [] });

/** A trial, signed in to as its statistician, with short ways to take its steps on the CGD data. */
export async function newTrial({ plan = quickPlan(), locked = true, ...environment } = {}) {
  const folder = scratchFolder();
  const file = join(folder, 'trial.dsmb');
  const desk = newDesk(environment);
  const { call } = desk;
  const created = await call('createTrial', {
    file,
    plan: asUpload(plan),
    statistician: { user: 'statistician', passphrase },
  });
  if (locked) await call('lock', { passphrase });
  const look = (number, rest) =>
    call('look', { cutoff: CGD_CUTOFFS[number - 1], final: number === 3, files: cgdFiles(), passphrase, ...rest });
  const decide = (number, recommend = 'continue', reason = 'A reason') =>
    call('decide', { meeting: lookNumber(number), recommend, reason, passphrase });
  const actions = async () =>
    (await call('audit', {})).entries.map(({ action }) => action).filter((action) => action !== 'trail-viewed');
  const enrol = (user, role, chair) =>
    call('enrol', { newcomer: { user, passphrase }, role, chair, passphrase }).then(() =>
      signedIn(file, user, environment),
    );
  return { enrol, folder, file, desk, call, created, look, decide, actions };
}

export const failsAs = (kind, text) => expect.objectContaining({ kind, message: expect.stringMatching(text) });

export const lookNumber = (number) => ({ kind: 'look', number });

export const simulatedPlan = () =>
  JSON.parse(Buffer.from(exampleUpload(exampleNamed('simulated'), 'plan.json').bytes).toString());
export const simulatedFiles = () =>
  exampleNamed('simulated').files.map((file) => exampleUpload(exampleNamed('simulated'), file));
