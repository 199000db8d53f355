import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { renderPdf } from '../../../src/main/report/pdf.ts';
import { dsmb } from '../../support/command.js';
import { failsAs, lookNumber, newDesk, newTrial, passphrase, scratchFolder, signedIn } from '../../support/desk.js';
import { AFTER_IT, earlierTrial } from '../../support/earlier-keys.js';
import { pdfInfo, pdfText, signatureDetails, signatureVerdicts } from '../../support/pdf.js';

const meeting = lookNumber(1);
const VALID = 'Signature is Valid.';
const DAY_MS = 86_400_000;
const asUpload = (file) => ({ file: 'given', bytes: readFileSync(file) });

async function expectOnlyAppended({ call }, first, password, signatures = 2) {
  const { file } = await call('countersign', { report: asUpload(first), password, passphrase });
  const [before, after] = [readFileSync(first, 'latin1'), readFileSync(file, 'latin1')];
  expect(after.startsWith(before)).toBe(true);
  const added = after.slice(before.length);
  expect(added).not.toMatch(/\/Type\s*\/(Pages?|Catalog)\b|endstream/);
  expect(added.match(/\/ByteRange/g)).toHaveLength(1);
  expect(signatureVerdicts(file, '-upw', password)).toEqual(Array(signatures).fill(VALID));
  expect(pdfText(file, '-upw', password)).toBe(pdfText(first, '-upw', password));
  expect((await call('inspect', { report: asUpload(file), password })).inspection.intact).toBe(true);
  return file;
}

test('a protected report has revision 6, can be printed and not changed, and is only added to', async () => {
  const trial = await newTrial();
  await trial.look(1);
  const password = 'crème brûlée on Thursday';
  const { file } = await trial.call('report', { meeting, password: password.normalize('NFD'), passphrase });
  expect(readFileSync(file, 'latin1')).toMatch(/\/V 5\s+\/R 6\b/);
  expect(pdfInfo(file, '-upw', password)).toMatch(/print:yes copy:yes change:no addNotes:no algorithm:AES-256/);
  expect([pdfText(file), pdfText(file, '-upw', password)]).toEqual(['', expect.stringContaining('2.511')]);
  const second = await expectOnlyAppended(await trial.enrol('chair', 'board-member'), file, password);
  await expectOnlyAppended(await trial.enrol('member', 'board-member'), second, password, 3);
  await expect(trial.call('inspect', { report: asUpload(file), password: 'wrong' })).rejects.toEqual(
    failsAs('input', /is protected, and that is not its password/),
  );
});

// The prepared forms follow from RFC 4013, 2.1 and 2.2. Poppler prepares nothing, so it stands for both kinds of reader.
test('a password opens its report both as it was typed and as the standard prepares it', async () => {
  const file = join(scratchFolder(), 'report.pdf');
  const report = { title: 'Sealed', subtitle: '', confidentiality: '', runningTitle: '', sections: [] };
  for (const [typed, prepared] of [
    ['ｐａｓｓ１２\u3000x', 'pass12 x'],
    ['\u0e17\u0e33', '\u0e17\u0e4d\u0e32'],
    ['a\u200cb\u2764\ufe0f', 'ab\u2764'],
    ['\u00ad', '\u00ad'],
  ]) {
    writeFileSync(file, await renderPdf(report, { now: new Date(), password: typed }));
    expect(pdfText(file, '-opw', typed, '-upw', typed)).toContain('Sealed');
    expect(pdfText(file, '-upw', prepared)).toContain('Sealed');
    expect(pdfText(file)).toBe('');
  }
});

test('a report that an earlier version protected, with revision 5, is inspected and countersigned', async () => {
  const file = earlierTrial();
  const { folder } = await (await signedIn(file, 'statistician', AFTER_IT)).call('archive', { passphrase });
  const report = join(folder, 'reports', '1 look 1 closed report.pdf');
  expect(readFileSync(report, 'latin1')).toMatch(/\/R 5\b/);
  await expectOnlyAppended(await signedIn(file, 'chair', AFTER_IT), report, 'a');
});

test('the command warns of a weak password, and uses it', async () => {
  const { file, look, folder } = await newTrial();
  await look(1);
  const protect = (password) =>
    dsmb('report', file, '--look', '1', '--out', join(folder, 'report.pdf'), '--protect', '--json', {
      DSMB_REPORT_PASSWORD: password,
    });
  const weak = protect('a');
  expect(weak).toMatchObject({ status: 0, stderr: expect.stringMatching(/Warning: The password has fewer than 12/) });
  expect(pdfText(weak.json().file, '-upw', 'a')).toContain('2.511');
  expect(protect(passphrase)).toMatchObject({ status: 0, stderr: '' });
});

/** A trial whose clock can be moved, and an authority made by OpenSSL. All its certificates have one serial number. */
async function withAuthority() {
  const [clock, warnings] = [{ days: 0 }, []];
  const now = () => new Date(Date.now() + clock.days * DAY_MS);
  const trial = await newTrial({ now, onWarning: (text) => warnings.push(text) });
  const openssl = (line) => execFileSync('openssl', line.split(' '), { cwd: trial.folder, stdio: 'pipe' });
  const issue = (name, issuer, extension) =>
    openssl(
      `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${name}.key -out ${name}.pem -subj /CN=${name} -days 30 -set_serial 1` +
        (issuer ? ` -CA ${issuer}.pem -CAkey ${issuer}.key` : '') +
        (extension ? ` -addext ${extension}` : ''),
    );
  issue('root');
  issue('middle', 'root');
  function pack(order, extension) {
    issue('own', 'middle', extension);
    const pems = order.map((name) => readFileSync(join(trial.folder, `${name}.pem`)));
    writeFileSync(join(trial.folder, 'chain.pem'), Buffer.concat(pems));
    openssl('pkcs12 -export -nocerts -inkey own.key -certfile chain.pem -out own.p12 -passout pass:secret');
    return asUpload(join(trial.folder, 'own.p12'));
  }
  const take = (certificate) => trial.call('importCertificate', { certificate, password: 'secret', passphrase });
  const sign = async (desk = trial) => (await desk.call('exportTrail', { filter: {}, format: 'pdf', passphrase })).file;
  return { ...trial, clock, warnings, pack, take, sign };
}

test("a PKCS #12 file's chain may come in any order", async () => {
  const { call, pack, take, sign } = await withAuthority();
  for (const order of ['own middle root', 'root middle own', 'middle own root', 'root own middle']) {
    await take(pack(order.split(' ')));
    const file = await sign();
    expect(signatureDetails(file)).toMatch(/Common Name: own[^]*Signature is Valid/);
    expect((await call('inspect', { report: asUpload(file) })).inspection.signatures).toEqual([
      { signer: 'CN=own', valid: true, fingerprint: (await call('users', {})).users[0].fingerprint },
    ]);
  }
  await expect(take(pack(['middle', 'root']))).rejects.toEqual(failsAs('input', /not that of any/));
});

test('a certificate that is not for signing, or is out of date, is not imported', async () => {
  const { pack, take, clock } = await withAuthority();
  for (const [extension, days, message] of [
    ['keyUsage=keyAgreement', 0, /neither digital signature nor/],
    ['extendedKeyUsage=serverAuth', 0, /not for signing documents/],
    [undefined, 31, /expired on/],
    [undefined, -1, /not valid until/],
  ]) {
    clock.days = days;
    await expect(take(pack(['own'], extension))).rejects.toEqual(failsAs('input', message));
  }
  clock.days = 0;
  for (const extension of ['keyUsage=nonRepudiation', 'keyUsage=digitalSignature', 'extendedKeyUsage=emailProtection'])
    await take(pack(['own'], extension));
});

test('a certificate that has since expired signs nothing, and a self-signed one can take its place', async () => {
  const { call, pack, take, sign, clock, actions, look, file } = await withAuthority();
  const elsewhere = await signedIn(file);
  await take(pack(['own']));
  await expect(sign(elsewhere)).rejects.toEqual(failsAs('refused', /Sign in again/));
  await look(1);
  const report = asUpload((await call('report', { meeting, passphrase })).file);
  clock.days = 31;
  const [before, expired] = [await actions(), failsAs('refused', /expired on.*Import a current one/s)];
  await expect(sign()).rejects.toEqual(expired);
  await expect(call('countersign', { report, passphrase })).rejects.toEqual(expired);
  expect(await actions()).toEqual(before);
  await call('makeCertificate', { passphrase });
  expect(signatureDetails(await sign())).toMatch(/Common Name: statistician[^]*Signature is Valid/);
  await call('verify', { against: report });
});

test('a self-signed certificate that has expired is renewed, and the trail keeps both fingerprints', async () => {
  const { call, sign, clock, warnings } = await withAuthority();
  const fingerprint = async () => (await call('users', {})).users[0].fingerprint;
  const replaces = await fingerprint();
  clock.days = 31 * 365;
  const file = await sign();
  await sign();
  expect([signatureVerdicts(file), warnings]).toEqual([[VALID], [expect.stringMatching(/expired on.*renewed/)]]);
  expect((await call('audit', { action: 'certificate-made' })).entries).toMatchObject([
    { detail: { replaces, fingerprint: await fingerprint() } },
  ]);
  expect(pdfText(file)).toContain(await fingerprint());
  await call('verify', { against: asUpload(file) });
});

test("a session left open undoes neither its user's new passphrase nor their new certificate", async () => {
  const { call, file, pack, take } = await withAuthority();
  const [first, second] = [await signedIn(file), await signedIn(file)];
  const newPassphrase = 'another few unrelated words';
  await take(pack(['own']));
  await first.call('changePassphrase', { passphrase, newPassphrase });
  const stale = failsAs('refused', /passphrase has been changed since/);
  await expect(second.call('makeCertificate', { passphrase })).rejects.toEqual(stale);
  await expect(take(pack(['own']))).rejects.toEqual(stale);
  await expect(call('changePassphrase', { passphrase, newPassphrase: passphrase })).rejects.toEqual(stale);
  const later = newDesk();
  await later.call('signIn', { file, user: 'statistician', passphrase: newPassphrase });
  const signed = await later.call('exportTrail', { filter: {}, format: 'pdf', passphrase: newPassphrase });
  expect(signatureDetails(signed.file)).toMatch(/Common Name: own[^]*Signature is Valid/);
});
