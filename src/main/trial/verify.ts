import type { Request, Upload, Verification } from '../../core/api.ts';
import { differences } from '../../core/differences.ts';
import { DeskError } from '../../core/errors.ts';
import type { Look } from '../../core/meetings.ts';
import type { Anchor } from '../../core/present/closed-report.ts';
import type { Standing } from '../../core/plan/sequence.ts';
import { SOFTWARE } from '../resources.ts';
import { damaged } from '../store/database.ts';
import type { Job } from './environment.ts';
import { snapshotOf, sourceBytesOf, standingOf } from './ledger.ts';
import { computeLook, readTransfer } from './looks.ts';
import type { Session } from './session.ts';

const MOST_DIFFERENCES = 10;

/** JavaScript engines may differ in the last bits of exp and log. */
const agree = (a: unknown, b: unknown) =>
  a === b ||
  (typeof a === 'number' &&
    typeof b === 'number' &&
    Math.abs(a - b) <= 1e-9 * Math.max(Math.abs(a), Math.abs(b)) + 1e-300);

async function recompute(session: Session, before: Standing, look: Look, job: Job): Promise<string> {
  const { result, sources, declarations } = look;
  const files = sourceBytesOf(session, result.look).map((bytes, index) => ({
    file: sources[index].file,
    table: sources[index].table,
    bytes,
  }));
  const { snapshot } = await readTransfer(session, before, result.cutoff, files, job);
  const again = snapshot && {
    snapshot,
    result: await computeLook(session, before, { snapshot, final: result.final, declarations }, job),
  };
  // A later version may add figures; only those that were stored can differ.
  const found = differences({ snapshot: snapshotOf(session, result.look), result }, again ?? {}, agree).filter(
    (leaf) => leaf.before !== undefined,
  );
  const versions = `Stored by ${look.software}, recomputed by ${SOFTWARE}`;
  if (found.length === 0) return `Look ${result.look} recomputes from its stored files and seed. ${versions}.`;
  const keys = found
    .slice(0, MOST_DIFFERENCES)
    .map(({ key, before: stored, after }) =>
      typeof stored === 'number' && key.startsWith('result')
        ? `\n  ${key}: stored ${stored}, recomputed ${String(after)}`
        : `\n  ${key}`,
    );
  if (session.file.writable) session.commit({ action: 'results-viewed', meeting: `look ${result.look}` });
  throw damaged(
    session.file.path,
    `Look ${result.look} does not recompute. ${versions}; ${found.length} differ:${session.file.writable ? keys.join('') : ''}`,
  );
}

async function checkAgainst({ file }: Session, report: Upload): Promise<string> {
  const { readAnchor } = await import('../report/anchor.ts');
  const anchor: Anchor = await readAnchor(report);
  if (anchor.uid !== file.trial().uid)
    throw new DeskError('verification', `${report.file} was made from another trial file.`);
  if (file.entry(anchor.entry)?.hash !== anchor.hash) {
    throw damaged(
      file.path,
      `It lacks entry ${anchor.entry} as ${report.file} recorded it, so it has been rolled back or replaced.`,
    );
  }
  // The export's own entry follows the head that the report carries.
  if (!file.records('report').some(({ clear }) => (JSON.parse(clear) as Anchor).hash === anchor.hash)) {
    throw damaged(
      file.path,
      `It does not record the export of ${report.file}, so it has been rolled back or replaced.`,
    );
  }
  return `The trail holds entry ${anchor.entry} as ${report.file} recorded it, and that report's export.`;
}

export async function verify(session: Session, request: Request<'verify'>, job: Job): Promise<Verification> {
  const { file } = session;
  session.require(request.recompute ? 'results-viewed' : 'file-verified');
  file.verify();
  const { head_entry: entries, head_hash: head } = file.trial();
  const checks = [
    `All ${entries} entries of the trail are in order and signed as they should be, and every record matches its hash.`,
  ];
  if (request.against) checks.push(await checkAgainst(session, request.against));
  if (request.recompute) {
    const standing = standingOf(session);
    for (const [index, look] of standing.looks.entries()) {
      checks.push(await recompute(session, { ...standing, looks: standing.looks.slice(0, index) }, look, job));
    }
  }
  if (file.writable) session.commit({ action: 'file-verified', detail: { recomputed: request.recompute ?? false } });
  return { entries, head, checks };
}
