import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { slidesOf } from '../../../src/core/present/meeting/slides.ts';
import { notesThatStand } from '../../../src/core/rules/notes.ts';
import { dsmb } from '../../support/command.js';
import { failsAs, lookNumber, newDesk, newTrial, passphrase, signedIn } from '../../support/desk.js';
import { pdfText, signatureVerdicts } from '../../support/pdf.js';
import { cgdFiles } from '../../support/plans.js';

const meeting = lookNumber(1);

async function atMeeting() {
  const trial = await newTrial();
  const view = await trial.look(1);
  const comment = (section, text, rest) => trial.call('comment', { meeting, section, text, ...rest });
  const exported = async (method, rest) => pdfText((await trial.call(method, { meeting, passphrase, ...rest })).file);
  return { ...trial, view, comment, exported, show: (rest) => trial.call('show', { meeting, ...rest }) };
}

const textsOf = (notes) => notes.map(({ text }) => text);
const holds = (value, words) => JSON.stringify(value).includes(words);

test('a comment stands in its own section of the window, the slides and the closed report, and not in the open one', async () => {
  const { view, comment, show, exported, file } = await atMeeting();
  const ids = view.sections.map(({ id }) => id);
  for (const id of ids) await comment(id, `Remark on ${id}.`);
  const { sections } = await show();
  const [closed, slides] = [await exported('report'), slidesOf(sections)];
  for (const id of ids) {
    const words = `Remark on ${id}.`;
    expect(sections.filter((section) => holds(section, words)).map((section) => section.id)).toEqual([id]);
    expect([id, closed.includes(words), holds(slides, words)]).toEqual([id, true, id !== 'data']);
  }
  expect(pdfText(file.replace('.dsmb', ' look 1 closed report.pdf'), '-l', '1')).toContain('Remark on summary.');
  expect(await exported('report', { open: true })).not.toContain('Remark');
  await expect(comment('Safety', 'Words')).rejects.toEqual(failsAs('input', /no section "Safety".*"summary"/));
});

test('the recommendation covers the texts that stood, and later ones are signed additions', async () => {
  const { call, comment, show, decide, exported } = await atMeeting();
  await comment('summary', 'First thought');
  await comment('summary', 'Second thought');
  await comment('conduct', 'Withdrawn');
  await comment('conduct', '');
  await call('writeMinutes', { meeting, closed: { minutes: 'As discussed' } });
  const stale = { meeting, recommend: 'continue', reason: '', notesSeen: 4, passphrase };
  await expect(call('decide', stale)).rejects.toEqual(failsAs('refused', /changed elsewhere/));
  await expect(comment('summary', 'Unseen', { notesSeen: 4 })).rejects.toEqual(failsAs('refused', /changed elsewhere/));
  expect(await exported('minutes')).toContain('Draft.');
  await decide(1);

  await expect(comment('summary', 'Unsigned')).rejects.toEqual(failsAs('refused', /never changed/));
  await expect(comment('summary', '', { passphrase })).rejects.toEqual(failsAs('refused', /never withdrawn/));
  await expect(comment('summary', 'Wrong', { passphrase: 'x' })).rejects.toEqual(failsAs('refused', /passphrase/));
  await comment('summary', 'Afterthought', { passphrase });
  await call('writeMinutes', { meeting, closed: { minutes: 'One more point' }, passphrase });
  expect(textsOf((await show()).notes.comments)).toEqual(['Second thought', 'Afterthought']);
  expect(await exported('report')).toMatch(
    /\d{4}\): “Second thought”.*added after the recommendation\): “Afterthought”/,
  );
  const minutes = await exported('minutes');
  expect(minutes).toMatch(/signed with the recommendation.*As discussed Written by.*One more point Added after/);
  expect(minutes).not.toContain('Draft');
});

test('whatever is added later, what stood at the recommendation still stands', () => {
  const notes = (late) =>
    fc.array(
      fc.record({ topic: fc.constantFrom('a', 'b'), text: fc.string({ maxLength: 1 }), late: fc.constant(late) }),
    );
  fc.assert(
    fc.property(notes(false), notes(true), (before, after) => {
      expect(notesThatStand([...before, ...after]).filter(({ late }) => !late)).toEqual(notesThatStand(before));
    }),
    { seed: 1 },
  );
});

test('a correction leaves comments with the figures that they were about, and keeps the minutes', async () => {
  const { call, comment, show } = await atMeeting();
  await comment('summary', 'Of the old figures');
  await call('writeMinutes', { meeting, open: { attendance: 'The whole board' } });
  const { sections, notes } = await call('correct', { files: cgdFiles(), reason: 'Mended', passphrase });
  expect(holds(sections, 'Of the old figures')).toBe(false);
  expect([textsOf(notes.outdated), textsOf(notes.minutes)]).toEqual([['Of the old figures'], ['The whole board']]);
  await comment('summary', 'Of the new figures');
  const old = await show({ revision: 1 });
  expect([holds(old.sections, 'Of the old figures'), holds(old, 'Of the new figures')]).toEqual([true, false]);
});

test('the open minutes hold nothing of the closed session or of the recommendation', async () => {
  const { call, decide, exported, folder } = await atMeeting();
  const parts = (word) => ({ attendance: `${word} people`, conflicts: `${word} shares`, minutes: `${word} talk` });
  await call('writeMinutes', { meeting, closed: parts('Hidden') });
  await expect(exported('minutes', { open: true })).rejects.toEqual(failsAs('refused', /Nothing .* open session/));
  await call('writeMinutes', { meeting, open: parts('Public') });
  await decide(1, 'stop-harm', 'Hidden reason');
  const [open, closed] = [await exported('minutes', { open: true }), await exported('minutes')];
  expect(open).toMatch(/Public people.*Public shares.*Public talk/);
  expect(open).not.toMatch(/Hidden|Stop|harm|Placebo/);
  expect(closed).toMatch(/Hidden people.*Hidden shares.*Hidden talk.*Stop for harm.*Hidden reason/);
  expect(closed).not.toContain('Public');
  expect(signatureVerdicts(join(folder, 'trial look 1 open minutes.pdf'))).toEqual(['Signature is Valid.']);
});

test('roles hold, the file and the trail tell nothing, and the archive and a backup keep every version', async () => {
  const { call, comment, enrol, file, folder, decide } = await atMeeting();
  const [member, auditor] = [await enrol('member', 'board-member'), await enrol('auditor', 'auditor')];
  await comment('conduct', 'Replaced zebra');
  await comment('conduct', 'Standing zebra');
  await member.call('writeMinutes', { meeting, closed: { conflicts: 'Declared zebra' } });
  await member.call('keepUnsaved', { texts: { field: 'Unsaved zebra' } });
  const refused = failsAs('refused', /Your role/);
  await expect(member.call('comment', { meeting, section: 'summary', text: 'Mine' })).rejects.toEqual(refused);
  await expect(auditor.call('writeMinutes', { meeting, open: { minutes: 'Mine' } })).rejects.toEqual(refused);
  await expect(auditor.call('minutes', { meeting, open: true, passphrase })).rejects.toEqual(refused);
  expect([await member.call('readUnsaved', {}), await call('readUnsaved', {})]).toEqual([
    { field: 'Unsaved zebra' },
    {},
  ]);

  const written = (await auditor.call('audit', {})).entries.filter(({ action }) => action.endsWith('-written'));
  expect(written.map(({ detail }) => detail)).toEqual([{}, {}, {}]);
  expect(readFileSync(file).includes('zebra')).toBe(false);
  await auditor.call('verify', {});

  const archive = (await call('archive', { passphrase })).folder;
  const history = JSON.parse(readFileSync(join(archive, 'meetings', 'look 1 comments and minutes.json')));
  expect(textsOf(history)).toEqual(['Replaced zebra', 'Standing zebra', 'Declared zebra']);
  const [backup, out] = [(await call('backup', {})).file, join(folder, 'restored.dsmb')];
  await newDesk().call('restore', { file: backup, user: 'statistician', passphrase, out });
  const { notes } = await (await signedIn(out)).call('show', { meeting });
  expect(textsOf([...notes.comments, ...notes.minutes])).toEqual(['Standing zebra', 'Declared zebra']);

  await decide(1, 'stop-harm');
  await call('close', { passphrase });
  await expect(comment('summary', 'Late', { passphrase })).rejects.toEqual(failsAs('refused', /closing/));
});

test('the command writes, prints and exports them', async () => {
  const { file, folder } = await atMeeting();
  const [at, out] = [[file, '--look', '1'], join(folder, 'open.pdf')];
  expect(dsmb('comment', ...at).status).toBe(2);
  expect(dsmb('comment', ...at, '--text', 'By command').status).toBe(0);
  expect(dsmb('show', ...at).stdout).toContain('By command');
  expect(dsmb('minutes', ...at, '--open', '--attendance', 'All five', '--out', out).status).toBe(0);
  expect(pdfText(out)).toContain('All five');
  expect(
    [dsmb('minutes', ...at, '--open').stdout, dsmb('minutes', ...at).stdout].map((text) => text.includes('All five')),
  ).toEqual([true, false]);
});
