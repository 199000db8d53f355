// Checking data, taking a look, and seeing it again.
import type { LookView, Request, Responses, Upload } from '../../core/api.ts';
import { type Finding, findingText } from '../../core/data/findings.ts';
import type { Snapshot } from '../../core/data/snapshot.ts';
import { badInput, DeskError, refusal } from '../../core/errors.ts';
import { analyseLook } from '../../core/look/analyse.ts';
import type { LookInput, LookResult } from '../../core/look/result.ts';
import { hasCrossing } from '../../core/meetings.ts';
import {
  committedLook,
  needsFinalLook,
  requireLaterCutoff,
  requireLookAllowed,
  requireNotEnded,
  type Standing,
} from '../../core/plan/sequence.ts';
import { checkBlocks } from '../../core/present/check.ts';
import { lookSections, lookTitle } from '../../core/present/look.ts';
import { MEANINGS } from '../../core/present/meanings.ts';
import { tableNameOf } from '../import/names.ts';
import { sha256 } from '../store/cipher.ts';
import type { NewRecord } from '../store/trial-file.ts';
import type { Job } from './environment.ts';
import { declarationsFor, lookName, sealedJson, snapshotOf, standingOf, type StoredLook } from './ledger.ts';
import type { Session } from './session.ts';

const MOST_FINDINGS_IN_AN_ERROR = 50;

function listing(findings: Finding[]): string {
  const lines = findings.slice(0, MOST_FINDINGS_IN_AN_ERROR).map((finding) => `\n  ${findingText(finding)}`);
  const more = findings.length - lines.length;
  return lines.join('') + (more > 0 ? `\n  …and ${more} more, which the data check lists.` : '');
}

export async function readTransfer(session: Session, standing: Standing, cutoff: string, files: Upload[], job: Job) {
  const { plan, looks } = standing;
  const previous = looks.length > 0 ? snapshotOf(session, looks.length) : undefined;
  const today = session.environment.now().toISOString().slice(0, 10);
  const occasion = {
    plan,
    look: looks.length + 1,
    cutoff,
    mustBeFinal: needsFinalLook(standing) !== undefined,
    today,
    previous,
  };
  return (await import('../compute/pool.ts')).onImportThread('transfer', { ...occasion, files }, job);
}

/** A check on a draft plan belongs to no look. */
function recordCheck(session: Session, standing: Standing, cutoff: string): void {
  const meeting = standing.locked ? lookName(standing.looks.length + 1) : undefined;
  session.commit({ action: 'data-checked', meeting, detail: { cutoff } });
}

export async function checkData(
  session: Session,
  { cutoff, files }: Request<'check'>,
  job: Job,
): Promise<Responses['check']> {
  session.require('data-checked');
  const standing = standingOf(session);
  requireNotEnded(standing);
  requireLaterCutoff(standing, cutoff);
  const { check } = await readTransfer(session, standing, cutoff, files, job);
  recordCheck(session, standing, cutoff);
  return { check, blocks: checkBlocks(standing.plan, check) };
}

export async function computeLook(
  session: Session,
  standing: Standing,
  rest: Omit<LookInput, 'plan' | 'earlier'>,
  job: Job,
): Promise<LookResult> {
  const earlier = standing.looks.map(({ result }) => ({ result, snapshot: snapshotOf(session, result.look) }));
  const { withWorkers } = await import('../compute/pool.ts');
  return withWorkers({ threads: session.environment.threads, signal: job.signal }, (compute) =>
    analyseLook({ plan: standing.plan, earlier, ...rest }, compute, job.onProgress),
  );
}

function whyDataBlock(findings: Finding[], acknowledged: boolean): DeskError | undefined {
  const [errors, changes] = (['error', 'change'] as const).map((wanted) =>
    findings.filter(({ level }) => level === wanted),
  );
  if (errors.length > 0) return badInput(`The data have errors, so no look was taken:${listing(errors)}`);
  if (changes.length === 0 || acknowledged) return undefined;
  return refusal(
    `Data that contradict the last look need a reason:${listing(changes)}\n`,
    'Mend the data, or acknowledge the changes with a reason.',
  );
}

function lookRecords(meeting: string, files: Upload[], snapshot: Snapshot, stored: StoredLook): NewRecord[] {
  const { look, cutoff, final } = stored.result;
  return [
    ...files.map(({ bytes }, index) => ({ kind: 'source', slot: `${meeting}/${index + 1}`, clear: {}, secret: bytes })),
    sealedJson('snapshot', meeting, snapshot),
    sealedJson('result', meeting, stored, { look, cutoff, final }),
  ];
}

function viewOf(standing: Standing, number: number): LookView {
  const { result } = committedLook(standing, number);
  const sections = lookSections(standing.plan, standing.looks.slice(0, number));
  return { title: lookTitle(standing.plan, result), result, sections, crossed: hasCrossing(result) };
}

function recordAbandonment(session: Session, meeting: string, error: unknown): void {
  const cause = error instanceof DeskError && error.kind === 'cancelled' ? 'cancelled' : 'failed';
  try {
    session.commit({ action: 'look-abandoned', meeting, detail: { cause } });
  } catch {
    // What stopped the look may stop this too. Its start is in the trail, and the first error is the one to show.
  }
}

/** No by-arm figure leaves this function until the snapshot, the result and the entry have been committed together. */
export async function takeLook(session: Session, request: Request<'look'>, job: Job): Promise<LookView> {
  const { cutoff, final, files } = request;
  session.requireSignature('look-committed', request.passphrase);
  const standing = standingOf(session);
  requireLookAllowed(standing, cutoff, final);
  const { check, snapshot } = await readTransfer(session, standing, cutoff, files, job);
  const blocked = whyDataBlock(check.findings, Boolean(request.acknowledge));
  if (blocked || !snapshot) {
    recordCheck(session, standing, cutoff);
    throw blocked ?? new Error('The data gave neither a snapshot nor an error.');
  }
  const meeting = lookName(check.look);
  session.commit({ action: 'look-started', meeting, detail: { cutoff, final } });
  try {
    const declarations = declarationsFor(session, check.look);
    const result = await computeLook(session, standing, { snapshot, final, declarations }, job);
    const sources = files.map((upload) => ({
      table: tableNameOf(upload),
      file: upload.file,
      bytes: upload.bytes.length,
      sha256: sha256(upload.bytes),
    }));
    const stored = {
      result,
      sources,
      findings: check.findings,
      acknowledgement: request.acknowledge || null,
      declarations,
    };
    session.commit(() => {
      if (standingOf(session).looks.length !== standing.looks.length) {
        throw refusal(
          `Another program took look ${check.look} meanwhile, and a look is taken once.`,
          'Read its result.',
        );
      }
      return {
        action: 'look-committed',
        meeting,
        detail: { cutoff, final, meaning: MEANINGS.look },
        records: lookRecords(meeting, files, snapshot, stored),
      };
    });
  } catch (error) {
    recordAbandonment(session, meeting, error);
    throw error;
  }
  return viewOf(standingOf(session), check.look);
}

export function showLook(session: Session, { look }: Request<'show'>): LookView {
  session.require('results-viewed');
  const view = viewOf(standingOf(session), look);
  session.commit({ action: 'results-viewed', meeting: lookName(look) });
  return view;
}
