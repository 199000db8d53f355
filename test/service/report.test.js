import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { failsAs, newTrial, passphrase, quickPlan, signedIn } from '../support/desk.js';
import { pdfFonts, pdfImages, pdfText, signatureDetails, signatureVerdicts } from '../support/pdf.js';

async function reportOf(options, reason) {
  const trial = await newTrial(options);
  await trial.look(1);
  if (reason) await trial.decide(1, 'continue', reason);
  copyFileSync(trial.file, join(trial.folder, 'older.dsmb'));
  return { ...trial, pdf: (await trial.call('report', { look: 1, passphrase })).file };
}

test('a report is signed as PAdES, and one changed byte breaks the signature', async () => {
  const { pdf, folder } = await reportOf();
  expect(signatureVerdicts(pdf)).toEqual(['Signature is Valid.']);
  expect(signatureDetails(pdf)).toMatch(/Common Name: statistician[^]*ETSI\.CAdES\.detached[^]*Total document signed/);
  const bytes = readFileSync(pdf);
  for (const share of [0.1, 0.5, 0.8]) {
    const changed = Buffer.from(bytes);
    changed[Math.floor(share * bytes.length)] ^= 1;
    writeFileSync(join(folder, 'changed.pdf'), changed);
    expect(signatureVerdicts(join(folder, 'changed.pdf'))).not.toContain('Signature is Valid.');
  }
});

test("its charts are vectors, its fonts are embedded, and users' text stays text", async () => {
  const title = 'Étude Ωμέγα Жизнь <b>(x)</b> \\';
  const { pdf } = await reportOf(
    { plan: { ...quickPlan(), trial: { id: 'T', title } } },
    `試 ${'A long reason. '.repeat(900)}The end.`,
  );
  expect(pdfImages(pdf)).toEqual([]);
  expect(pdfFonts(pdf).map((line) => /Inter.* yes yes yes/.test(line))).toEqual([true, true]);
  // 2.511 and 3.357 are R's (reference case "cgd"); the axis label is drawn by the chart.
  for (const words of [title, '[U+8A66]', 'The end.', 'z = 2.511 against ±3.357', 'Days since entry'])
    expect(pdfText(pdf)).toContain(words);
});

test('a report never takes the place of the trial file', async () => {
  const { call, file } = await reportOf();
  await expect(call('report', { look: 1, out: file, passphrase })).rejects.toEqual(
    failsAs('input', /must end in .pdf/),
  );
});

test("verifying against a report catches a file that was rolled back, and another trial's report", async () => {
  const { call, pdf, folder } = await reportOf();
  const against = { file: 'report.pdf', bytes: readFileSync(pdf) };
  expect((await call('verify', { against })).checks).toHaveLength(2);
  const older = await signedIn(join(folder, 'older.dsmb'));
  await expect(older.call('verify', { against })).rejects.toEqual(failsAs('verification', /rolled back/));
  await expect((await newTrial()).call('verify', { against })).rejects.toEqual(
    failsAs('verification', /another trial/),
  );
});
