// Inference after stopping, by the stagewise ordering (DeMets and Lan, 1994, after Tsiatis, Rosner and Mehta, 1984).
import { mirrored, type Stage, upwardChance } from '../boundaries/law.ts';
import { isAfterItsEnd } from '../boundaries/ledger.ts';
import { bindingLooks, type Judged, placed, type Rules, stagesOf } from '../boundaries/monitor.ts';
import { gatesOf } from '../boundaries/split.ts';
import { findRootFrom } from '../numerics/roots.ts';
import { splitStagewise } from './split-stagewise.ts';

export interface Stagewise {
  /** The look that the inference is made at. */
  look: number;
  pValue: number;
  /** Median-unbiased, for θ in E z = θ√I. */
  estimate: number | null;
  interval: [number | null, number | null];
}

/** The first later look that points against a crossing: by the sign of its z, or by another boundary. */
export function reversalOf<Look extends Pick<Judged, 'look' | 'z' | 'crossed' | 'harmCrossed' | 'futilityCrossed'>>(
  history: Look[],
  crossing: Look,
): Look | undefined {
  const side = Math.sign(crossing.z ?? 0);
  const later = history.filter((own) => own.look > crossing.look && own.z !== null && !isAfterItsEnd(own));
  return later.find((own) => {
    const opposite = Math.sign(own.z ?? 0) === -side;
    if (own.crossed) return opposite;
    return (side > 0 && (own.harmCrossed || own.futilityCrossed)) || (opposite && own === later.at(-1));
  });
}

/** An overruled crossing that is kept has already rejected, so inference is made there. */
function stoppingLook(rules: Rules, history: Judged[], rejects: (look: Judged) => boolean): Judged | undefined {
  const kept = rules.boundary.afterOverrule === 'keep' ? history : [];
  return (
    kept.find(rejects) ?? kept.find(({ closed }) => closed) ?? history.findLast(({ z, idle }) => z !== null && !idle)
  );
}

interface Options {
  level?: number;
  estimates?: boolean;
  /** Whether a look's crossing counts. */
  rejects?: (look: Judged) => boolean;
}

/** As if the trial ended with the last of these looks. A string says why there is none. */
export function stagewise(
  rules: Rules,
  history: Judged[],
  { level = 0.95, estimates = true, rejects = ({ crossed }) => crossed }: Options = {},
): Stagewise | string {
  const stop = stoppingLook(rules, history, rejects);
  const z = stop?.z ?? null;
  if (!stop || z === null)
    return history.every(({ idle }) => idle) ? 'the test was never made' : 'the test has had no statistic';
  const reversal = stop.crossed ? reversalOf(history, stop) : undefined;
  if (reversal)
    return `the trial went on past the crossing at look ${stop.look}, and look ${reversal.look} points the other way; no ordering of outcomes describes that`;
  if (rules.split && stop.cases) {
    if (stop.withdrawn)
      return 'cases of earlier looks have been withdrawn, so the exact chances of the outcomes are not known';
    const gates = gatesOf(rules, bindingLooks(rules, history.slice(0, history.indexOf(stop))));
    const { treatment, total } = stop.cases;
    return { look: stop.look, ...splitStagewise(gates, treatment ?? 0, total, rules.split.chance, level) };
  }
  const { looks } = placed(rules, history.slice(0, history.indexOf(stop) + 1));
  const { look, information, bySize } = looks[looks.length - 1];
  const stages = [
    ...stagesOf(rules, bindingLooks(rules, looks.slice(0, -1))),
    { look, information, bySize, lower: z, upper: z },
  ];
  /** The chance of an outcome at least as high: an earlier upward crossing, or this look reached with as large a z. */
  const upward = (all: Stage[], drift: number) => upwardChance(rules.law, all, drift);
  const higher = upward(stages, 0);
  const pValue = Math.min(1, rules.boundary.sides === 2 ? 2 * (z >= 0 ? higher : upward(mirrored(stages), 0)) : higher);
  const { earlierFactor = 1 } = stop;
  const root = Math.sqrt(information) * earlierFactor;
  // A weighted z has another mean than its place in the correlations gives it.
  const under = (drift: number) => {
    const shifted = z - drift * ((stop.driftFactor ?? root) - root);
    return stages.with(-1, { ...stages[stages.length - 1], lower: shifted, upper: shifted });
  };
  const driftWith = (chance: number) => {
    const mean = estimates
      ? findRootFrom((guess) => upward(under(guess / root), (earlierFactor * guess) / root) - chance, z, 1, 200, 1e-9)
      : undefined;
    return mean === undefined ? null : mean / root;
  };
  return { look, pValue, estimate: driftWith(0.5), interval: [driftWith((1 - level) / 2), driftWith((1 + level) / 2)] };
}
