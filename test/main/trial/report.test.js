import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  asUpload,
  failsAs,
  lookNumber,
  newTrial,
  passphrase,
  quickPlan,
  signedIn,
  simulatedFiles,
  simulatedPlan,
} from '../../support/desk.js';
import { pdfFonts, pdfImages, pdfInfo, pdfText, signatureDetails, signatureVerdicts } from '../../support/pdf.js';

async function reportOf(options, reason) {
  const trial = await newTrial(options);
  await trial.look(1);
  if (reason) await trial.decide(1, 'continue', reason);
  copyFileSync(trial.file, join(trial.folder, 'older.dsmb'));
  return { ...trial, pdf: (await trial.call('report', { meeting: lookNumber(1), passphrase })).file };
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
    `ก ${'A long reason. '.repeat(900)}The end.`,
  );
  expect(pdfImages(pdf)).toEqual([]);
  expect(pdfFonts(pdf).map((line) => /Inter.* yes yes yes/.test(line))).toEqual([true, true]);
  // 2.511 and 3.357 are R's (reference case "cgd"); the axis label is drawn by the chart.
  for (const words of [title, '[U+0E01]', 'The end.', 'z = 2.511 against ±3.357', 'Days since entry'])
    expect(pdfText(pdf)).toContain(words);
});

test('a report never takes the place of the trial file', async () => {
  const { call, file } = await reportOf();
  await expect(call('report', { meeting: lookNumber(1), out: file, passphrase })).rejects.toEqual(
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

const meeting = lookNumber(1);
const asReport = (file) => ({ file: 'report.pdf', bytes: readFileSync(file) });

test('every page has its number, cut-off and confidentiality; there are contents, bookmarks and repeated headers', async () => {
  const { call } = await newTrial({ plan: { ...simulatedPlan(), bands: [] } });
  await call('look', { cutoff: '2025-09-30', files: simulatedFiles(), final: true, passphrase });
  const { file } = await call('report', { meeting, paper: 'letter', passphrase });
  const info = pdfInfo(file);
  const count = Number(/Pages:\s+(\d+)/.exec(info)[1]);
  const pages = Array.from({ length: count }, (_, index) =>
    pdfText(file, '-layout', '-f', String(index + 1), '-l', String(index + 1)),
  );
  pages.forEach((text, index) =>
    expect(text).toMatch(
      new RegExp(`Confidential: unblinded.*Cut-off 30 September 2025 Page ${index + 1} of ${count}`),
    ),
  );
  expect(info).toContain('(letter)');
  expect(pages[Number(/Safety (\d+)/.exec(pages[0] + pages[1])[1]) - 1]).toContain(
    'Subjects with an event, of those who received',
  );
  expect(pages.filter((text) => text.includes('Subject Received Onset Event')).length).toBeGreaterThan(1);
  expect(readFileSync(file, 'latin1')).toContain('/Outlines');
});

test('a second signature leaves the first valid, on a protected report too, and the product checks both', async () => {
  const { call, enrol } = await reportOf();
  const chair = await enrol('chair', 'board-member', true);
  for (const password of [undefined, 'open sesame']) {
    const first = await call('report', { meeting, password, passphrase });
    const { file } = await chair.call('countersign', { report: asReport(first.file), password, passphrase });
    expect(signatureVerdicts(file, ...(password ? ['-upw', password] : []))).toEqual(
      Array(2).fill('Signature is Valid.'),
    );
    expect(pdfText(file).includes('2.511')).toBe(!password);
    const { inspection } = await call('inspect', { report: asReport(file), password });
    expect(inspection).toMatchObject({
      trial: 'CGD',
      meeting: 'look 1',
      kind: 'closed report',
      intact: true,
      signatures: [{ signer: 'CN=statistician' }, { signer: 'CN=chair' }],
    });
    await call('verify', { against: asReport(file), password });
  }
});

test('the product notices a changed byte, and anything added after the last signature', async () => {
  const { call, pdf } = await reportOf();
  const changed = readFileSync(pdf);
  changed[2000] ^= 1;
  for (const bytes of [changed, Buffer.concat([readFileSync(pdf), Buffer.from('\n% more\n')])]) {
    const report = { file: 'report.pdf', bytes };
    expect((await call('inspect', { report })).inspection.intact).toBe(false);
    await expect(call('countersign', { report, passphrase })).rejects.toEqual(
      failsAs('verification', /changed since it was signed/),
    );
  }
});

test('the open report is the same when the arms are permuted, and has outcome counts only if the plan asks', async () => {
  async function openText(pooledCounts, rename) {
    const { call } = await newTrial({
      plan: { ...simulatedPlan(), bands: [], openReport: { pooledCounts } },
      now: () => new Date('2030-01-01'),
    });
    const files = simulatedFiles().map(({ file, bytes }) =>
      asUpload(
        Buffer.from(bytes)
          .toString()
          .replace(/Placebo|Low dose|High dose/g, rename),
        file,
      ),
    );
    await call('look', { cutoff: '2024-05-31', files, final: false, passphrase });
    return pdfText((await call('report', { meeting, open: true, passphrase })).file).split('Plan locked by')[0];
  }
  let count = 0;
  const [original, permuted] = [
    await openText(false, (arm) => arm),
    await openText(false, () => ['Placebo', 'Low dose', 'High dose'][((count++) ** 2 % 11) % 3]),
  ];
  expect(permuted).toBe(original);
  expect(original).not.toMatch(/Placebo|Low dose|High dose|Died|Events/);
  expect(await openText(true, (arm) => arm)).toContain('Events in all arms together');
});

test('the letter is signed by the chair alone, and holds neither results nor the reason', async () => {
  const { call, enrol } = await reportOf({}, 'The hazard ratio is 0.26');
  await expect(call('letter', { meeting, passphrase })).rejects.toEqual(
    failsAs('refused', /signed by the board's chair/),
  );
  const { file } = await (
    await enrol('chair', 'board-member', true)
  ).call('letter', { meeting, message: 'Please speed up enrolment.', passphrase });
  expect(pdfText(file)).toMatch(/Continue as planned. Please speed up enrolment./);
  expect(pdfText(file)).not.toMatch(/hazard|Placebo|boundary/);
});

test('coded arms leave no name of an arm', async () => {
  const { call } = await newTrial({ plan: simulatedPlan() });
  await call('look', { cutoff: '2024-05-31', files: simulatedFiles(), final: false, passphrase });
  const text = pdfText((await call('report', { meeting, coded: true, passphrase })).file);
  expect(text).toMatch(/Arm A.*Arm B.*Arm C/);
  expect(text).not.toMatch(/Placebo|Low dose|High dose/);
});

test('a report prints who signed it, when, and with what meaning', async () => {
  const { call, look } = await newTrial({ now: () => new Date('2030-01-02T03:04:05Z') });
  await look(1);
  const { file } = await call('report', { meeting, passphrase });
  expect(pdfText(file)).toMatch(
    /Signed by\s+statistician \(statistician\), 2030-01-02 03:04:05 UTC\s+Meaning\s+I issue this report/,
  );
});
