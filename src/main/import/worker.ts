// The entry of the thread that reads files, so that a large transfer never holds up the window.
import { parentPort } from 'node:worker_threads';
import type { Progress } from '../../core/base/compute.ts';
import { efficacyOf, type Snapshot } from '../../core/endpoints/snapshot.ts';
import type { Occasion } from '../../core/look/check/check.ts';
import { guardedCheck } from '../../core/look/check/guarded-check.ts';
import { checkWithoutList, rehearsalData } from '../../core/look/check/without-arms.ts';
import { cutData } from '../../core/transfer/cut.ts';
import { absentLists } from '../../core/transfer/dummy-arms.ts';
import type { Traces } from '../../core/transfer/endpoints.ts';
import { readWithList, type SourceFile } from './kept-list.ts';
import { readSamples } from './samples.ts';

const report = (progress: Progress) => parentPort?.postMessage(progress);

type Order = Occasion & { files: SourceFile[] };
type Cut = Pick<Order, 'plan' | 'cutoff' | 'files'>;

function read({ plan, files }: Cut) {
  const given = readWithList(plan, files, ({ label, fraction }) => report({ label, fraction: 0.6 * fraction }));
  report({ label: 'Checking the data', fraction: 0.6 });
  return given;
}

/** Earlier snapshots come as they are stored, so that only this thread holds them as objects. */
type Stored = Partial<Record<'previous' | 'reviewed' | 'replaced', Uint8Array>>;

const parsed = (json?: Uint8Array) => json && (JSON.parse(new TextDecoder().decode(json)) as Snapshot);

/** With `pooledOnly` the list may be lacking. The snapshot then has dummy arms, and never has what is only shown by arm. */
export function transfer({ pooledOnly, stored, ...rest }: Order & { pooledOnly?: boolean; stored: Stored }) {
  const [previous, reviewed, replaced] = [stored.previous, stored.reviewed, stored.replaced].map(parsed);
  const order = { ...rest, previous, reviewed, replaced };
  const given = read(order);
  const checked = guardedCheck(order, given);
  if (!pooledOnly) return { ...checked, list: given.list };
  const lacksList = !checked.snapshot && absentLists(order.plan, given.own).length > 0;
  const { snapshot, ...pooled } = lacksList ? unlisted(order, given) : { ...checked, list: given.list };
  return { ...pooled, snapshot: snapshot && { ...efficacyOf(snapshot), conduct: snapshot.conduct } };
}

function unlisted(order: Order, given: ReturnType<typeof read>) {
  const remedy =
    given.list < 0
      ? 'The look will need it.'
      : 'The list that is kept from an earlier meeting gives errors with these data, so the look may need a current one.';
  return { ...checkWithoutList(order, given.own, remedy), list: -1 };
}

export const rehearsal = ({ earlier, seed, ...order }: Order & { earlier: string[]; seed: number }) =>
  rehearsalData(order, read(order), earlier, seed);

/** The data alone, or nothing if the plan cannot read them. */
export function snapshot({ plan, cutoff, files }: Cut, traces?: Traces) {
  const { tables, findings } = readWithList(plan, files);
  return cutData(plan, tables, cutoff, findings, traces).snapshot;
}

export function traced(cut: Cut) {
  const traces: Traces = {};
  return { snapshot: snapshot(cut, traces), traces };
}

export const samples = readSamples;

// Piscina loads a default export as it starts.
export default transfer;
