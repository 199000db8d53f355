import { existsSync, statSync } from 'node:fs';
import { join, parse, resolve } from 'node:path';
import type { Request, Responses } from '../../core/api.ts';
import { badInput } from '../../core/errors.ts';
import { committedLook } from '../../core/plan/sequence.ts';
import { closedReport } from '../../core/present/closed-report.ts';
import { MEANINGS } from '../../core/present/meanings.ts';
import { requireWritableFolder, writeWhole } from '../files.ts';
import { fingerprintOf } from '../report/fingerprint.ts';
import { SOFTWARE } from '../resources.ts';
import { sha256 } from '../store/cipher.ts';
import { currentPlan, lockOf, lookName, standingOf } from './ledger.ts';
import type { Session } from './session.ts';
import { personOf } from './users.ts';

/** The first free path of the form STEM.EXT, STEM (2).EXT, … */
export function freePath(stem: string, extension: string): string {
  let path = stem + extension;
  for (let copy = 2; existsSync(path); copy++) path = `${stem} (${copy})${extension}`;
  return path;
}

function destination(session: Session, out: string | undefined, title: string): string {
  const { dir, name } = parse(session.file.path);
  const path = out === undefined ? freePath(join(dir, `${name} ${title}`), '.pdf') : resolve(out);
  // The ending keeps a slip of the hand from overwriting the trial or its data.
  if (!/\.pdf$/i.test(path)) throw badInput(`A report's name must end in .pdf, and ${path} does not.`);
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw badInput(`Cannot write ${path}: it is a folder.`);
  requireWritableFolder(path);
  return path;
}

/** The report is in the trial file, with its entry, before it is anywhere else. */
export async function exportReport(
  session: Session,
  { look, out, passphrase }: Request<'report'>,
): Promise<Responses['report']> {
  session.requireSignature('closed-report-exported', passphrase);
  const { file, user } = session;
  const { standing, plan, lock, trial } = file.read(() => ({
    standing: standingOf(session),
    plan: currentPlan(file),
    lock: lockOf(file),
    trial: file.trial(),
  }));
  committedLook(standing, look);
  const path = destination(session, out, `${lookName(look)} closed report`);
  const now = session.environment.now();
  const anchor = { uid: trial.uid, entry: trial.head_entry, hash: trial.head_hash, meeting: lookName(look) };
  const signature = {
    by: personOf(user),
    time: now.toISOString(),
    meaning: MEANINGS.report,
    fingerprint: fingerprintOf(user.certificates[0]),
  };
  const report = closedReport(plan.plan, standing.looks.slice(0, look), {
    planHash: plan.sha256,
    lock,
    anchor,
    software: SOFTWARE,
    signature,
  });
  const [{ renderPdf }, { signPdf }] = await Promise.all([import('../report/pdf.ts'), import('../report/signing.ts')]);
  const pdf = await signPdf(
    await renderPdf(report, anchor, now),
    { certificates: user.certificates, privateKey: session.secrets.reportKey ?? '' },
    MEANINGS.report,
    now,
  );
  session.commit(() => ({
    action: 'closed-report-exported',
    meeting: lookName(look),
    detail: { meaning: MEANINGS.report },
    records: [{ kind: 'report', slot: String(file.records('report').length + 1), clear: anchor, secret: pdf }],
  }));
  writeWhole(path, pdf);
  return { file: path, sha256: sha256(pdf) };
}
