// Draws a run of batches of a band's multiplier process. This is the work that threads share.
import { countBelow } from '../numerics/arrays.ts';
import { normalDeviate, normalTail } from '../numerics/distributions.ts';
import { coefficientsAt } from './circuit.ts';
import { BATCH, type Kernel, Machine } from './kernel.ts';
import type { Process } from './process.ts';

export interface ReplicateRequest {
  process: Process;
  seed: number;
  stream: number;
  firstBatch: number;
  batches: number;
  /** Draw only replicates whose supremum exceeds this, and weight them. */
  beyond?: number;
}

/** The replicates that count, in order. */
export interface Replicates {
  suprema: Float32Array;
  /** With `beyond`: each one's likelihood ratio, and its batch. */
  weights: Float64Array;
  batchOf: Int32Array;
}

function counts(machine: Machine, { earlier, choices }: Process, replicate: number): boolean {
  for (const { cell, criticalValue } of earlier) if (machine.read(cell, replicate) > criticalValue) return false;
  for (const { cells, chosen } of choices) {
    const own = machine.read(cells[chosen], replicate);
    // The earliest of equal candidates is the one chosen, in the data and here.
    for (let rival = 0; rival < cells.length; rival++) {
      const size = machine.read(cells[rival], replicate);
      if (size > own || (size === own && rival < chosen)) return false;
    }
  }
  return true;
}

/** Running totals of each point's own chance of exceeding the threshold, on either side. */
export function exceedanceTotals({ current }: Process, threshold: number): Float64Array {
  let [total, weight, chance] = [0, NaN, 0];
  return current.peakWeights.map((own) => {
    if (own !== weight) [weight, chance] = [own, 2 * normalTail(threshold * own)];
    return (total += chance);
  });
}

/**
 * Owen, Maximov and Chertkov (2019): pick a point in proportion to its chance of exceeding, and condition the
 * multipliers on its doing so. The likelihood ratio is then the summed chances over the number that exceed.
 */
function forceExceedance(
  machine: Machine,
  { circuit, current }: Process,
  totals: Float64Array,
  threshold: number,
): void {
  const uniforms = machine.uniforms();
  const point = countBelow(totals, uniforms[BATCH] * totals[totals.length - 1]);
  const coefficients = coefficientsAt(circuit, current.peakSteps[point]);
  let squares = 0;
  for (const coefficient of coefficients) squares += coefficient ** 2;
  const length = Math.sqrt(squares);
  for (let i = 0; i < coefficients.length; i++) coefficients[i] /= length;
  const tail = normalTail(threshold * current.peakWeights[point]);
  machine.moveAlong(
    coefficients,
    uniforms.slice(0, BATCH).map((uniform) => normalDeviate(uniform * tail)),
  );
}

export function drawReplicates(request: ReplicateRequest, kernel: Kernel): Replicates {
  const { process, seed, stream, firstBatch, batches, beyond } = request;
  const machine = new Machine(kernel, process.circuit);
  const { cell } = process.current;
  const forced =
    beyond === undefined ? undefined : { cell, threshold: beyond, totals: exceedanceTotals(process, beyond) };
  const suprema = new Float32Array(batches * BATCH);
  const weights = new Float64Array(forced ? suprema.length : 0);
  const batchOf = new Int32Array(weights.length);
  let kept = 0;
  for (let batch = firstBatch; batch < firstBatch + batches; batch++) {
    machine.draw(seed, stream, batch);
    if (forced) forceExceedance(machine, process, forced.totals, forced.threshold);
    const exceeding = machine.run(forced);
    for (let replicate = 0; replicate < BATCH; replicate++) {
      if (!counts(machine, process, replicate)) continue;
      suprema[kept] = machine.read(cell, replicate);
      if (forced) {
        // Rounding can leave the forced point a hair inside.
        weights[kept] = forced.totals[forced.totals.length - 1] / Math.max(1, exceeding[replicate]);
        batchOf[kept] = batch;
      }
      kept++;
    }
  }
  return { suprema: suprema.slice(0, kept), weights: weights.slice(0, kept), batchOf: batchOf.slice(0, kept) };
}
