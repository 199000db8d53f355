// Signed documents. Each is in the trial file, with its entry, before it is anywhere else.
import { badInput, cancellation, DeskError, refusal } from '../../../core/base/errors.ts';
import { withoutArms } from '../../../core/endpoints/snapshot.ts';
import { pooledSummary, summaryOfCheck } from '../../../core/look/summaries/pooled.ts';
import { tableCsv } from '../../../core/present/common/csv.ts';
import { personText } from '../../../core/present/common/format.ts';
import { openReport } from '../../../core/present/report/open-report.ts';
import { MEANINGS } from '../../../core/present/common/meanings.ts';
import { inspectionBlocks } from '../../../core/present/report/inspection.ts';
import {
  type Anchor,
  closedReport,
  newSizes,
  provenanceSection,
  type Report,
  sponsorLetter,
} from '../../../core/present/report/reports.ts';
import { unprintableWarning } from '../../../core/present/report/unprintable.ts';
import { type Meeting, meetingName, stops } from '../../../core/rules/meetings.ts';
import type { Action } from '../../../core/rules/roles.ts';
import { committed, droppedArms, isOverrun } from '../../../core/rules/sequence.ts';
import type { Request, Responses, Written } from '../../../core/service/api.ts';
import { fingerprintOf } from '../../report/fingerprint.ts';
import { SOFTWARE } from '../../resources.ts';
import { sha256 } from '../../store/cipher.ts';
import { dataErrors, pooledTransfer } from '../meetings/transfers.ts';
import { dossierOf } from '../meetings/views.ts';
import { credentialsOf, requireUsableCertificate } from '../people/certificates.ts';
import { personOf } from '../people/users.ts';
import { allWritten, destination, freePath, writablePath, written } from '../session/destinations.ts';
import { type Job, UNWATCHED } from '../session/environment.ts';
import { currentPlan, lockOf, snapshotOf, standingOf } from '../session/ledger.ts';
import type { Session } from '../session/session.ts';

interface Issue extends Pick<Request<'report'>, 'paper' | 'password' | 'out' | 'warned'> {
  kind: string;
  action: Action;
  meaning: string;
  meeting?: Meeting;
}

async function signedBy(session: Session, pdf: Uint8Array, meaning: string, password?: string): Promise<Uint8Array> {
  const { signPdf } = await import('../../report/signing.ts');
  return signPdf(pdf, credentialsOf(session), { meaning, time: session.environment.now(), password });
}

export const documentName = ({ meeting, kind }: Pick<Anchor, 'meeting' | 'kind'>) =>
  meeting ? `${meeting} ${kind}` : kind;

const appendixAnchor = (anchor: Anchor): Anchor => ({ ...anchor, kind: `${anchor.kind} appendix` });

function keep(session: Session, action: Action, meaning: string, anchor: Anchor, ...pdfs: Uint8Array[]): void {
  const { file } = session;
  // The trail's own export holds nothing secret, and an auditor has no key to seal it with. A rehearsal stores no result.
  const records = () =>
    action === 'trail-exported' || action === 'rehearsal-exported'
      ? []
      : pdfs.map((secret, index) => ({
          kind: 'report',
          slot: String(file.records('report').length + 1 + index),
          clear: index === 0 ? anchor : appendixAnchor(anchor),
          secret,
        }));
  session.commit(() => ({ action, meeting: anchor.meeting ?? undefined, detail: { meaning }, records: records() }));
}

/** Like its report, it replaces a file only where the user chose the name. */
function appendixPath(report: string, isChosen: boolean): string {
  const stem = report.replace(/\.pdf$/i, ' appendix');
  return writablePath(isChosen ? `${stem}.pdf` : freePath(stem, '.pdf'), '.pdf');
}

function stopIfCancelled({ signal }: Job): void {
  if (signal.aborted) throw cancellation('Nothing was signed or saved.');
}

async function warnOfUnprintable({ environment }: Session, printed: unknown, warned?: string): Promise<void> {
  const characters = (await import('../../report/fonts.ts')).unprintableIn(printed);
  if (characters.length === 0) return;
  const warning = unprintableWarning(characters);
  if (warned === undefined) environment.onWarning?.(warning);
  else if (warned !== warning) throw new DeskError('unconfirmed', warning);
}

export async function issue(
  session: Session,
  report: Report,
  { kind, action, meaning, meeting, paper, password, out, warned }: Issue,
  job = UNWATCHED,
): Promise<Written> {
  stopIfCancelled(job);
  await requireUsableCertificate(session);
  const { file, user } = session;
  job.onProgress({ label: 'Laying out and signing the pages', fraction: 0 });
  const name = meeting ? meetingName(meeting) : null;
  const path = destination(file.path, out, documentName({ meeting: name, kind }), '.pdf');
  const beside = report.appendix && appendixPath(path, out !== undefined);
  await warnOfUnprintable(session, [report, ...[user, lockOf(file)?.by].map((own) => own && personText(own))], warned);
  const [plan, { uid, head_entry: entry, head_hash: hash }, now] = [
    currentPlan(file),
    file.trial(),
    session.environment.now(),
  ];
  const anchor = { uid, entry, hash, trial: plan.plan.trial.id, kind, meeting: name };
  const signature = {
    by: personOf(user),
    time: now.toISOString(),
    meaning,
    fingerprint: fingerprintOf(user.certificates[0]),
  };
  const { renderPdf } = await import('../../report/pdf.ts');
  async function signed(own: Report, at: Anchor, appendixSha256?: string): Promise<Uint8Array> {
    const provenance = { plan, lock: lockOf(file), anchor: at, software: SOFTWARE, signature, appendixSha256 };
    const sections = [...own.sections, provenanceSection(provenance)];
    return signedBy(
      session,
      await renderPdf({ ...own, sections }, { anchor: at, now, paper, password }),
      meaning,
      password,
    );
  }
  const appendix = report.appendix && (await signed(report.appendix, appendixAnchor(anchor)));
  const pdf = await signed(report, anchor, appendix && sha256(appendix));
  stopIfCancelled(job);
  if (!beside || !appendix) return written(path, pdf, () => keep(session, action, meaning, anchor, pdf));
  // The appendix first, so that no report names one that was not written.
  const [further, main] = allWritten(
    [
      [beside, appendix],
      [path, pdf],
    ],
    () => keep(session, action, meaning, anchor, pdf, appendix),
  );
  return { ...main, appendix: further };
}

function openReportOf(session: Session, meeting: Meeting): Report {
  const held = committed(standingOf(session), meeting);
  return openReport(
    held.plan,
    meeting,
    pooledSummary(held.plan, withoutArms(snapshotOf(session, held)), held.findings),
  );
}

export async function exportReport(
  session: Session,
  { passphrase, open, coded, ...options }: Request<'report'>,
  job = UNWATCHED,
): Promise<Written> {
  const action = open ? 'open-report-exported' : 'closed-report-exported';
  session.requireSignature(action, passphrase);
  const { meeting } = options;
  const report = open
    ? openReportOf(session, meeting)
    : closedReport(await dossierOf(session, { meeting, coded }, job));
  return issue(
    session,
    report,
    {
      ...options,
      action,
      kind: open ? 'open report' : 'closed report',
      meaning: MEANINGS.report,
    },
    job,
  );
}

/** The open report of a meeting that is still to be held. */
export async function exportCheckReport(
  session: Session,
  { passphrase, out, paper, warned, ...request }: Request<'checkReport'>,
  job: Job,
): Promise<Written> {
  session.requireSignature('open-report-exported', passphrase);
  const { check, snapshot, purpose, record } = await pooledTransfer(session, request, job);
  record();
  if (!snapshot) throw dataErrors(check.findings);
  const { plan, meeting } = purpose;
  const report = openReport(plan, meeting, summaryOfCheck(plan, withoutArms(snapshot), check.findings), true);
  const order = { action: 'open-report-exported', kind: 'open report from a check', meaning: MEANINGS.report } as const;
  return issue(session, report, { ...order, out, paper, warned }, job);
}

function requireChair(session: Session): void {
  if (!session.user.chair)
    throw refusal(
      "The letter to the sponsor is signed by the board's chair.",
      'Ask the chair, whom a statistician enrols as such.',
    );
}

function letterOf(session: Session, meeting: Meeting, message: string): Report {
  const standing = standingOf(session);
  const held = committed(standing, meeting);
  const { plan, result, recommendation } = held;
  if (!recommendation)
    throw refusal(
      'The letter carries a recommendation, and this meeting has none.',
      isOverrun(held) ? 'Export the letter of the meeting that stopped the trial.' : 'Record it first.',
    );
  const tests = 'tests' in result && !stops(recommendation.recommend) ? result.tests : [];
  const sizes = newSizes(plan, tests, droppedArms(standing, held.entry));
  return sponsorLetter(plan.trial, meeting, result.cutoff, recommendation, message, sizes);
}

export function previewLetter(session: Session, { meeting }: Request<'previewLetter'>): Responses['previewLetter'] {
  requireChair(session);
  session.require('letter-previewed');
  const { sections } = letterOf(session, meeting, '');
  session.commit({ action: 'letter-previewed', meeting: meetingName(meeting) });
  return sections.flatMap(({ blocks }) => blocks);
}

export function exportLetter(
  session: Session,
  { passphrase, message = '', ...options }: Request<'letter'>,
  job = UNWATCHED,
): Promise<Written> {
  requireChair(session);
  session.requireSignature('letter-exported', passphrase);
  return issue(
    session,
    letterOf(session, options.meeting, message),
    { ...options, action: 'letter-exported', kind: 'letter', meaning: MEANINGS.letter },
    job,
  );
}

export async function inspectReport({
  report,
  password,
}: Request<'inspect'>): Promise<Responses['inspect'] & { anchor: Anchor }> {
  const [{ readAnchor }, { checkSignatures }] = await Promise.all([
    import('../../report/anchor.ts'),
    import('../../report/check-signatures.ts'),
  ]);
  const signed = checkSignatures(report.bytes);
  const anchor = await readAnchor(report, password).catch((error: unknown) => {
    throw signed.signatures.length > 0 && !signed.intact ? changed(report.file) : error;
  });
  const { trial, kind, meeting, entry, hash } = anchor;
  const inspection = { trial, kind, meeting, head: { entry, hash }, ...signed };
  return { inspection, anchor, blocks: inspectionBlocks(inspection) };
}

const changed = (file: string) => new DeskError('verification', `${file} has been changed since it was signed.`);

/** The anchor of a document that is intact and was issued from this trial file. */
export async function requireOwnReport(session: Session, request: Request<'inspect'>): Promise<Anchor> {
  const { anchor, inspection } = await inspectReport(request);
  if (!inspection.intact) throw changed(request.report.file);
  if (anchor.uid !== session.file.trial().uid)
    throw new DeskError('verification', `${request.report.file} was made from another trial file.`);
  return anchor;
}

/** A further signature is appended, so the earlier ones stay valid. */
export async function countersign(
  session: Session,
  { passphrase, out, ...request }: Request<'countersign'>,
): Promise<Written> {
  session.requireSignature('report-countersigned', passphrase);
  const anchor = await requireOwnReport(session, request);
  const isIssued = ({ id, clear }: { id: number; clear: string }) =>
    (JSON.parse(clear) as Anchor).hash === anchor.hash && session.bytes(id).equals(request.report.bytes);
  if (!session.file.records('report').some(isIssued))
    throw badInput(`${request.report.file} is not a report that this trial file holds.`);
  const path = destination(session.file.path, out, `${documentName(anchor)} countersigned`, '.pdf');
  await requireUsableCertificate(session);
  const pdf = await signedBy(session, request.report.bytes, MEANINGS.countersign, request.password);
  return written(path, pdf, () => keep(session, 'report-countersigned', MEANINGS.countersign, anchor, pdf));
}

function exportPiece(
  session: Session,
  { meeting, out }: { meeting: Meeting; out?: string },
  what: string,
  ending: string,
  content: Uint8Array | string,
): Written {
  session.require('results-exported');
  committed(standingOf(session), meeting);
  const path = destination(session.file.path, out, `${meetingName(meeting)} ${what}`, ending);
  return written(path, content, () =>
    session.commit({ action: 'results-exported', meeting: meetingName(meeting), detail: { what } }),
  );
}

export const exportTable = (session: Session, request: Request<'exportTable'>) =>
  exportPiece(session, request, 'table', '.csv', tableCsv(request.table));

export const exportChart = (session: Session, request: Request<'exportChart'>) =>
  exportPiece(session, request, 'chart', '.png', request.png);
