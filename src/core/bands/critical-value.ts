// Hu and Lagakos (3.1): the value that a given share of the replicates that count exceeds.
import { SMALLEST_PROBABILITY } from '../numerics/distributions.ts';
import { findRoot } from '../numerics/roots.ts';
import { BATCH } from './kernel.ts';
import type { Process } from './process.ts';
import { exceedanceTotals, type Replicates } from './replicates.ts';
import { type Acceptance, plainSample, type TailSample, weightedSample } from './tail-sample.ts';

/** Replicates are added until a critical value's Monte Carlo error is under this. */
export const ERROR_GOAL = 0.02;
/** Exceedances that plain simulation must expect, for the error to be estimated well. */
const LEAST_EXCEEDANCES = 100;
/** A share that would need more replicates than this, and than the plan asks for, is importance-sampled. */
const PLAIN_BUDGET = 250_000;
const MOST_REPLICATES = 20_000_000;
const PILOT_BATCHES = 64;
const WEIGHTED_BATCHES = 512;
const MOST_WEIGHTED_BATCHES = 32_768;
const MOST_PILOTS = 30;
/** A p-value with fewer plain exceedances than this is importance-sampled. */
const LEAST_FOR_P_VALUE = 30;
/** Each purpose has a random stream of its own. */
const STREAMS = { plain: 0, weighted: 1, observed: 2, pilots: 3 };
export const STREAMS_A_LOOK = STREAMS.pilots + MOST_PILOTS;

export type Draw = (request: {
  stream: number;
  firstBatch: number;
  batches: number;
  beyond?: number;
}) => Promise<Replicates[]>;

export type SimulationMethod = 'simulation' | 'importance-sampling' | 'conservative-bound';

export interface CriticalValue {
  value: number;
  error: number;
  replicates: number;
  method: SimulationMethod;
  /** The share of replicates that exceeds the observed statistic. */
  observedShare: number | null;
}

export interface Question {
  process: Process;
  share: number;
  floor: number;
  observed: number | null;
}

const batchesFor = (replicates: number) => Math.ceil(Math.min(replicates, MOST_REPLICATES) / BATCH);

/** Bonferroni's bound on the chance of exceeding a threshold, which is what weighted draws spread over. */
const boundBeyond = (process: Process, threshold: number) => exceedanceTotals(process, threshold).at(-1) ?? 0;

function thresholdWithBound(process: Process, bound: number): number {
  const excess = (threshold: number) => Math.log(Math.max(boundBeyond(process, threshold), Number.MIN_VALUE) / bound);
  return excess(0) <= 0 ? 0 : findRoot(excess, 0, 400, 1e-4);
}

async function simulatePlainly({ share, floor }: Question, draw: Draw) {
  const runs: Replicates[] = [];
  let batches = 0;
  let wanted = batchesFor(floor);
  for (;;) {
    runs.push(...(await draw({ stream: STREAMS.plain, firstBatch: batches, batches: wanted - batches })));
    batches = wanted;
    const [sample, replicates] = [plainSample(runs), batches * BATCH];
    const needed = (replicates * LEAST_EXCEEDANCES) / (share * Math.max(sample.kept, 1));
    const feasible = needed <= Math.max(replicates, PLAIN_BUDGET);
    // Weighted draws still divide by the share that counts, which these replicates must then fix to 3%.
    const shortfall = !feasible
      ? 1000 / Math.max(sample.kept, 1)
      : needed > replicates
        ? needed / replicates
        : (sample.quantile(share).error / ERROR_GOAL) ** 2;
    if (shortfall < 1 || replicates >= MOST_REPLICATES) return { sample, replicates, feasible };
    wanted = batchesFor(replicates * Math.min(Math.max(1.2 * shortfall, 1.25), 50));
  }
}

/** A threshold that two to six times the share exceeds, so that most weighted draws fall near the answer. */
async function findThreshold({ process, share }: Question, acceptance: Acceptance, draw: Draw): Promise<number> {
  let [bound, tooLittle, tooMuch] = [3 * share * acceptance.chance, 0, Infinity];
  for (let pilot = 0; pilot < MOST_PILOTS; pilot++) {
    const threshold = thresholdWithBound(process, bound);
    const runs = await draw({
      stream: STREAMS.pilots + pilot,
      firstBatch: 0,
      batches: PILOT_BATCHES,
      beyond: threshold,
    });
    const reached = weightedSample(runs, PILOT_BATCHES, threshold, acceptance).shareBeyond(0) / share;
    if ((reached >= 2 && reached <= 6) || (threshold === 0 && reached < 2)) return threshold;
    if (reached < 2) tooLittle = bound;
    else tooMuch = bound;
    // Where the data have hardly changed, earlier looks have taken nearly all of the tail and the share jumps.
    bound =
      tooLittle > 0 && tooMuch < Infinity
        ? Math.sqrt(tooLittle * tooMuch)
        : bound * Math.min(3 / reached, 100 * 10 ** pilot);
  }
  return thresholdWithBound(process, Number.isFinite(tooMuch) ? tooMuch : tooLittle);
}

async function sampleByImportance(question: Question, acceptance: Acceptance, draw: Draw) {
  const threshold = await findThreshold(question, acceptance, draw);
  const runs: Replicates[] = [];
  for (let [done, batches] = [0, WEIGHTED_BATCHES]; ; [done, batches] = [batches, 2 * batches]) {
    runs.push(
      ...(await draw({ stream: STREAMS.weighted, firstBatch: done, batches: batches - done, beyond: threshold })),
    );
    const [sample, replicates] = [weightedSample(runs, batches, threshold, acceptance), batches * BATCH];
    if (sample.shareBeyond(0) < question.share)
      return { value: threshold, error: 0, replicates, method: 'conservative-bound' as const };
    const found = sample.quantile(question.share);
    if (found.error < ERROR_GOAL || batches >= MOST_WEIGHTED_BATCHES)
      return { ...found, replicates, method: 'importance-sampling' as const };
  }
}

async function shareBeyondObserved(
  process: Process,
  observed: number,
  plain: TailSample & { kept: number },
  acceptance: Acceptance,
  draw: Draw,
) {
  const share = plain.shareBeyond(observed);
  if (share * plain.kept >= LEAST_FOR_P_VALUE) return share;
  if (boundBeyond(process, observed) < SMALLEST_PROBABILITY) return 0;
  const runs = await draw({ stream: STREAMS.observed, firstBatch: 0, batches: 2 * PILOT_BATCHES, beyond: observed });
  return Math.min(1, weightedSample(runs, 2 * PILOT_BATCHES, observed, acceptance).shareBeyond(0));
}

/** Undefined if next to no replicate repeats the earlier looks' choices. */
export async function findCriticalValue(question: Question, draw: Draw): Promise<CriticalValue | undefined> {
  const { sample, replicates, feasible } = await simulatePlainly(question, draw);
  if (sample.kept < LEAST_EXCEEDANCES) return undefined;
  const chance = sample.kept / replicates;
  const acceptance = { chance, relativeError: Math.sqrt((1 - chance) / sample.kept) };
  const found = feasible
    ? { ...sample.quantile(question.share), replicates: 0, method: 'simulation' as const }
    : await sampleByImportance(question, acceptance, draw);
  const { process, observed } = question;
  return {
    ...found,
    replicates: replicates + found.replicates,
    observedShare: observed === null ? null : await shareBeyondObserved(process, observed, sample, acceptance, draw),
  };
}
