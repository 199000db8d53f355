import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { blocksText } from '../../../src/main/hosts/cli/terminal.ts';
import { dsmb } from '../../support/command.js';
import { asUpload, failsAs, lookNumber, newTrial, passphrase, quickPlan } from '../../support/desk.js';
import { pdfText, signatureVerdicts } from '../../support/pdf.js';
import { CGD_CUTOFFS, cgdFiles } from '../../support/plans.js';
import { FIVE_LOOKS } from '../../support/simulated.js';

const meeting = lookNumber(1);
const asReport = (file) => ({ file: basename(file), bytes: readFileSync(file) });

test('the plan exports as a draft and once locked, with its boundaries and simulation, and the board countersigns it', async () => {
  const plan = quickPlan();
  const { call, enrol, look } = await newTrial({ plan, locked: false });
  await call('attachSimulation', { scenario: asUpload({ ...FIVE_LOOKS, trials: 100 }) });
  const draft = pdfText((await call('planReport', { passphrase })).file);
  expect(draft).toMatch(/Draft monitoring plan.*This plan is not locked.*Boundaries at.*Simulation 1/);

  await call('lock', { passphrase });
  await look(1);
  const amended = asUpload({ ...plan, trial: { ...plan.trial, title: 'Renamed' } });
  await call('amend', { plan: amended, reason: 'Because z was large', passphrase });
  const { file } = await call('planReport', { passphrase });
  expect(pdfText(file)).toMatch(/Locked by.*version 2.*Amendments/);
  expect(pdfText(file)).not.toMatch(/draft|Because/i);
  const approved = await (
    await enrol('member', 'board-member')
  ).call('countersign', { report: asReport(file), passphrase });
  expect(basename(approved.file)).toBe('trial plan countersigned.pdf');
  expect(signatureVerdicts(approved.file)).toHaveLength(2);
  expect((await call('verify', { against: asReport(approved.file) })).checks).toHaveLength(2);
});

test("a check's report and a rehearsal's verify against their trial", async () => {
  const { call } = await newTrial();
  const transfer = { cutoff: CGD_CUTOFFS[0], files: cgdFiles() };
  await call('rehearse', transfer);
  for (const { file } of [
    await call('rehearsalReport', { passphrase }),
    await call('checkReport', { ...transfer, passphrase }),
  ])
    expect((await call('verify', { against: asReport(file) })).checks).toHaveLength(2);
});

test('the chair reads the letter first, and it says what is to change but not why', async () => {
  const { call, look, enrol } = await newTrial();
  await look(1);
  const decision = { meeting, reason: 'A secret', modification: 'Add a monthly blood count.', passphrase };
  await expect(call('decide', { ...decision, recommend: 'pause' })).rejects.toEqual(failsAs('input', /"modify"/));
  await call('decide', { ...decision, recommend: 'modify' });
  await expect(call('previewLetter', { meeting })).rejects.toEqual(failsAs('refused', /chair/));
  const chair = await enrol('chair', 'board-member', true);
  const preview = blocksText(await chair.call('previewLetter', { meeting }));
  const letter = pdfText((await chair.call('letter', { meeting, passphrase })).file);
  expect(letter).toContain(preview.replace('## ', '').replace(/\s+/g, ' '));
  expect(letter).toContain('What is to change: Add a monthly blood count.');
  expect(letter).not.toContain('secret');
});

test('an unprintable character stops a signer who has not been told of it, and the command warns and goes on', async () => {
  const { call, look, decide, actions, folder, file } = await newTrial();
  await look(1);
  // A character for private use, which no font has.
  await decide(1, 'continue', 'See \u{10FFFD}');
  const out = join(folder, 'report.pdf');
  const sign = (warned, rest) => call('report', { meeting, out, warned, passphrase, ...rest });
  const warning = await sign('').catch((error) => error);
  expect(warning).toEqual(failsAs('unconfirmed', /cannot print U\+10FFFD/));
  await expect(sign('Another warning')).rejects.toEqual(warning);
  expect([existsSync(out), (await actions()).includes('closed-report-exported')]).toEqual([false, false]);
  await sign('', { open: true });
  expect(pdfText((await sign(warning.message)).file)).toContain('[U+10FFFD]');
  const { status, stderr } = dsmb('report', file, '--look', '1', '--out', out);
  expect([status, stderr]).toEqual([0, `Warning: ${warning.message}\n`]);
});

test('a long appendix is a second signed document, which every use of a report takes', async () => {
  const labelled = (labels) => ({ ...quickPlan(), tables: { subjects: { labels } } });
  const { call, look, folder, file } = await newTrial({ plan: labelled({}) });
  // Each is a row of the amendment's table in the appendix.
  const labels = Object.fromEntries(Array.from({ length: 1000 }, (_, index) => [`c${index}`, 'L']));
  await look(1);
  await call('amend', { plan: asUpload(labelled(labels)), reason: 'Labels', passphrase });
  const [out, password] = [join(folder, 'closed.PDF'), 'a password for both'];
  const run = dsmb('report', file, '--look', '1', '--out', out, '--protect', '--json', {
    DSMB_REPORT_PASSWORD: password,
  });
  const { appendix } = run.json();
  expect(appendix.file).toBe(join(folder, 'closed appendix.pdf'));
  expect(pdfText(out, '-upw', password)).toContain(appendix.sha256);
  const report = asReport(appendix.file);
  await expect(call('inspect', { report })).rejects.toEqual(failsAs('input', /protected/));
  expect((await call('inspect', { report, password })).inspection).toMatchObject({
    kind: 'closed report appendix',
    intact: true,
  });
  const signed = await call('countersign', { report, password, passphrase });
  expect(signatureVerdicts(signed.file, '-upw', password)).toEqual(['Signature is Valid.', 'Signature is Valid.']);
  for (const own of [out, appendix.file, signed.file])
    expect((await call('verify', { against: asReport(own), password })).checks).toHaveLength(2);

  const first = await call('report', { meeting, passphrase });
  rmSync(first.file);
  expect((await call('report', { meeting, passphrase })).appendix.file).not.toBe(first.appendix.file);
  const archived = readdirSync(join((await call('archive', { passphrase })).folder, 'reports'));
  expect(archived.slice(0, 2)).toEqual(['1 look 1 closed report.pdf', '2 look 1 closed report appendix.pdf']);
});
