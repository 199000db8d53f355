import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  asUpload,
  failsAs,
  lookNumber,
  newDesk,
  newTrial,
  passphrase,
  quickPlan,
  signedIn,
} from '../../support/desk.js';
import { pdfText, signatureDetails, signatureVerdicts } from '../../support/pdf.js';
import { CGD_CUTOFFS, cgdFiles } from '../../support/plans.js';

const refused = (text) => failsAs('refused', text);
const meeting = lookNumber(1);

test('a board member reads and recommends, and can do nothing of the statistician', async () => {
  const { enrol, look } = await newTrial();
  const { call } = await enrol('member', 'board-member');
  await look(1);
  expect((await call('show', { meeting })).result.tests).toHaveLength(1);
  await call('decide', { meeting, recommend: 'continue', reason: '', passphrase });
  const transfer = { cutoff: CGD_CUTOFFS[1], files: cgdFiles() };
  const forbidden = {
    check: transfer,
    look: { ...transfer, final: false, passphrase },
    amend: { plan: asUpload(quickPlan()), reason: 'A reason', passphrase },
    enrol: { newcomer: { user: 'friend', passphrase }, role: 'statistician', passphrase },
    revoke: { user: 'statistician', passphrase },
    archive: { passphrase },
  };
  for (const [method, request] of Object.entries(forbidden))
    await expect(call(method, request)).rejects.toEqual(refused(/Your role \(board member\)/));
});

test('an auditor sees and verifies everything in the trail, and it is the same whatever the result', async () => {
  const seen = [];
  // The second trial crosses its boundary and stops; the first does neither.
  for (const [alpha, recommend] of [
    [0.00001, 'continue'],
    [0.05, 'stop-efficacy'],
  ]) {
    const plan = quickPlan();
    plan.tests[0].boundary.alpha = alpha;
    const { enrol, look, decide, file } = await newTrial({ plan, now: () => new Date(0) });
    const { call } = await enrol('auditor', 'auditor');
    await look(2).then(() => decide(1, recommend, `Because ${recommend}`));
    for (const [method, request] of Object.entries({
      show: { meeting },
      report: { meeting, passphrase },
      verify: { recompute: true },
    })) {
      await expect(call(method, request)).rejects.toEqual(refused(/Your role \(auditor\)/));
    }
    await call('verify', {});
    await call('readPlan', {});
    await call('reviewTrail', { passphrase });
    const view = JSON.stringify([
      await call('audit', {}),
      { ...(await call('status', {})), file: '' },
      readFileSync(file).length,
    ]);
    seen.push(view.replace(/[0-9a-f]{64,}/g, 'hash'));
  }
  expect(seen[1]).toBe(seen[0]);
  expect(seen[0]).toContain('trail-reviewed');
});

test('the trail filters by user, action, look and date, and exports as inert CSV and a signed PDF', async () => {
  let today = '2030-01-01';
  const { enrol, look } = await newTrial({ now: () => new Date(today) });
  const { call } = await enrol('=SUM(A1)', 'auditor');
  today = '2030-02-01';
  await look(1);
  const actions = async (filter) => (await call('audit', filter)).entries.map(({ action }) => action);
  expect(await actions({ to: '2030-01-01' })).toEqual(['trial-created', 'plan-locked', 'user-enrolled']);
  expect(await actions({ from: '2030-01-02', user: 'Statistician' })).toEqual(['look-started', 'look-committed']);
  expect(await actions({ meeting, action: 'look-committed' })).toEqual(['look-committed']);
  const [csv, pdf] = [
    await call('exportTrail', { filter: {}, format: 'csv', passphrase }),
    await call('exportTrail', { filter: { meeting }, format: 'pdf', passphrase }),
  ];
  expect(readFileSync(csv.file, 'utf8')).toContain(`,"'=SUM(A1)",auditor,`);
  expect([signatureVerdicts(pdf.file), pdfText(pdf.file)]).toEqual([
    ['Signature is Valid.'],
    expect.stringMatching(/Only entries with meeting look 1.*Look committed/),
  ]);
});

test('a changed passphrase leaves nothing that the old one opens', async () => {
  const { call, file } = await newTrial();
  const { default: Database } = await import('better-sqlite3');
  const database = new Database(file, { readonly: true });
  const old = database.prepare("SELECT sealed FROM keyrings WHERE holder = 'user statistician'").pluck().get();
  database.close();
  await expect(call('changePassphrase', { passphrase, newPassphrase: 'short' })).rejects.toEqual(
    failsAs('input', /at least 12/),
  );
  await call('changePassphrase', { passphrase, newPassphrase: 'another long passphrase' });
  await expect(signedIn(file)).rejects.toEqual(refused(/passphrase is wrong/));
  await newDesk().call('signIn', { file, user: 'statistician', passphrase: 'another long passphrase' });
  expect(readFileSync(file).includes(old.subarray(20, 60))).toBe(false);
});

test("revoking ends an open session too, and nobody takes over another's name", async () => {
  const { call, enrol, file } = await newTrial();
  const member = await enrol('member', 'board-member');
  await expect(enrol('MEMBER', 'statistician')).rejects.toEqual(refused(/has been used/));
  await expect(call('revoke', { user: 'statistician', passphrase })).rejects.toEqual(
    refused(/Nobody revokes themselves/),
  );
  await call('revoke', { user: 'member', passphrase });
  await expect(member.call('audit', {})).rejects.toEqual(refused(/revoked/));
  await expect(signedIn(file, 'member')).rejects.toEqual(refused(/passphrase is wrong/));
  await expect(enrol('member', 'board-member')).rejects.toEqual(refused(/has been used/));
  await call('verify', {});
});

test('the recovery key enrols one new statistician, once, and is no sign-in', async () => {
  const {
    file,
    look,
    created: { recoveryKey },
  } = await newTrial();
  const { result } = await look(1);
  const { call } = newDesk();
  await expect(call('signIn', { file, user: 'recovery', passphrase: recoveryKey })).rejects.toEqual(refused(/wrong/));
  const recover = (user, key) => call('recover', { file, recoveryKey: key, statistician: { user, passphrase } });
  await expect(recover('statistician', recoveryKey)).rejects.toEqual(refused(/has been used/));
  const next = await recover('successor', recoveryKey.toLowerCase());
  expect((await call('show', { meeting })).result).toEqual(result);
  await expect(recover('third', recoveryKey)).rejects.toEqual(refused(/recovery key is wrong/));
  await recover('third', next.recoveryKey);
  await call('verify', {});
});

test("an institution's certificate, made here by OpenSSL, then signs the user's reports", async () => {
  const { call, look, folder, file } = await newTrial();
  const openssl = (line) => execFileSync('openssl', line.split(' '), { cwd: folder, stdio: 'pipe' });
  openssl('req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=Institute -days 30');
  openssl('pkcs12 -export -inkey key.pem -in cert.pem -out own.p12 -passout pass:secret');
  const certificate = { file: 'own.p12', bytes: readFileSync(join(folder, 'own.p12')) };
  await expect(call('importCertificate', { certificate, password: 'wrong', passphrase })).rejects.toEqual(
    failsAs('input', /own.p12 cannot be opened/),
  );
  await call('importCertificate', { certificate, password: 'secret', passphrase });
  const fingerprint = openssl('x509 -in cert.pem -noout -fingerprint -sha256')
    .toString()
    .split('=')[1]
    .replace(/\W/g, '');
  expect((await call('users', {})).users[0].fingerprint.replaceAll(' ', '')).toBe(fingerprint);
  await look(1);
  const report = await (await signedIn(file)).call('report', { meeting, passphrase });
  expect(signatureDetails(report.file)).toMatch(/Common Name: Institute[^]*Signature is Valid/);
  await call('verify', { against: { file: 'report.pdf', bytes: readFileSync(report.file) } });
});
