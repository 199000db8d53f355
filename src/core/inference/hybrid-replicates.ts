// Replicates of a stopped trial under proportional hazards: Lai and Su (2008), (13) to (17). Threads share this work.
import type { Boundary } from '../boundaries/boundary.ts';
import type { Rules, Step } from '../boundaries/monitor.ts';
import { independentIncrements } from '../boundaries/recursion.ts';
import { spendingTimeOf } from '../boundaries/spending.ts';
import { Stopping } from '../boundaries/stopping.ts';
import { type ArmTable, rankOfCounts } from '../models/rank-counts.ts';
import type { RankOptions } from '../models/rank-scores.ts';
import { countBelow } from '../numerics/arrays.ts';
import { Random } from '../numerics/random.ts';

interface HybridLook {
  cutoff: string;
  final: boolean;
  /** How many of the model's event times each subject could have been followed through. */
  reach: Int32Array;
  subjects: number;
  /** The real trial's S / V, which rises with the hazard ratio. */
  observed: number;
  /** Where futility binds: the values of z between which the real trial went on. */
  between?: [number, number];
}

/** Breslow's baseline has mass only at the observed event times, so a replicate is a table of counts at those times. */
export interface HybridModel {
  arm: Uint8Array;
  /** The baseline's cumulative hazard at each event time. */
  hazard: Float64Array;
  /** The chance of having been lost to follow-up before each. */
  lost: Float64Array;
  estimate: number;
  looks: HybridLook[];
  options: RankOptions;
  boundary: Boundary;
  plannedLooks: number;
  /** +1 if a higher hazard favours the treatment. */
  direction: number;
}

/** One entry for each log hazard ratio asked about. */
export interface HybridSums {
  /** Replicates drawn at it that come out above the real trial. */
  above: Float64Array;
  /** For those drawn at the estimate, by whether they come out above: likelihood ratios, and their squares. */
  weights: [Float64Array, Float64Array];
  squares: [Float64Array, Float64Array];
}

/** One arm's counts at each look and event time. */
class ArmCounts {
  private readonly leaving: Int32Array[];
  private readonly events: Int32Array[];
  private readonly model: HybridModel;
  /** Who would leave when, if nobody had an event or was lost. */
  private readonly untouched: Int32Array[];
  private readonly members: number[];
  private drawn: { subject: number; exposure: number; kept: number }[] = [];

  constructor(model: HybridModel, arm: number) {
    const table = () => model.looks.map(() => new Int32Array(model.hazard.length + 1));
    this.model = model;
    [this.leaving, this.events, this.untouched] = [table(), table(), table()];
    this.members = [...model.arm.keys()].filter((subject) => model.arm[subject] === arm);
    model.looks.forEach(({ reach }, look) => this.members.forEach((subject) => this.untouched[look][reach[subject]]++));
  }

  at(look: number): ArmTable {
    return { size: this.members.length, leaving: this.leaving[look], events: this.events[look] };
  }

  /** Keeps only the subjects to whom something could happen at hazard ratios up to this. */
  draw(random: Random, greatestRatio: number): void {
    const { hazard, lost } = this.model;
    const times = hazard.length;
    const eventFree = Math.exp(-greatestRatio * hazard[times - 1]);
    this.drawn = [];
    for (const subject of this.members) {
      const survival = random.uniform();
      const loss = random.uniform();
      if (survival < eventFree && loss > lost[times - 1]) continue;
      this.drawn.push({ subject, exposure: -Math.log(survival), kept: countBelow(lost, loss) });
    }
  }

  count(ratio: number): void {
    const { hazard, looks } = this.model;
    const { leaving, events } = this;
    this.untouched.forEach((own, look) => (leaving[look].set(own), events[look].fill(0)));
    const most = ratio * hazard[hazard.length - 1];
    for (const { subject, exposure, kept } of this.drawn) {
      const at = exposure > most ? Infinity : countBelow(hazard, exposure / ratio) + 1;
      const exit = Math.min(at, kept);
      for (let look = looks.length - 1; look >= 0; look--) {
        const reach = looks[look].reach[subject];
        if (exit > reach) break;
        leaving[look][reach]--;
        leaving[look][exit]++;
        if (at === exit) events[look][exit]++;
      }
    }
  }
}

/** Equation (13) compares two trials at the earlier of their stopping times, so no look after the real last is needed. */
function outcomeOf(model: HybridModel, rules: Rules, arms: ArmCounts[]): { look: number; above: boolean } {
  const stopping = new Stopping(rules);
  for (let look = 0; ; look++) {
    const { cutoff, subjects, final, observed, between } = model.looks[look];
    const { z, information, events } = rankOfCounts(
      arms[0].at(look),
      arms[1].at(look),
      model.hazard.length,
      model.options,
    );
    const spendingTime = spendingTimeOf(model.boundary, { cutoff, subjects, events, information });
    const step: Step = {
      look: look + 1,
      final,
      information,
      size: events,
      spendingTime,
      z: z && model.direction * z,
    };
    const stops = () =>
      between ? step.z !== null && (step.z <= between[0] || step.z >= between[1]) : stopping.at(step);
    if (look === model.looks.length - 1 || stops())
      return { look, above: (z === null ? 0 : z / Math.sqrt(information)) > observed };
  }
}

/** The log-likelihood of the treated arm's counts at a look; the control arm's does not depend on the ratio. */
function logLikelihood(
  { size, leaving, events }: ArmTable,
  { failing, surviving }: { failing: Float64Array; surviving: Float64Array },
): number {
  let [total, atRisk] = [0, size];
  for (let time = 1; time < leaving.length; time++) {
    atRisk -= leaving[time - 1];
    total += events[time] * failing[time - 1] + (atRisk - events[time]) * surviving[time - 1];
  }
  return total;
}

const emptySums = (length: number): HybridSums => {
  const zeros = () => new Float64Array(length);
  return { above: zeros(), weights: [zeros(), zeros()], squares: [zeros(), zeros()] };
};

/** Every log hazard ratio is tried on the same random numbers. */
export function hybridReplicates({
  model,
  grid,
  seed,
  first,
  replicates,
}: {
  model: HybridModel;
  grid: number[];
  seed: number;
  first: number;
  replicates: number;
}): HybridSums {
  const { boundary, plannedLooks, hazard, estimate } = model;
  const rules = {
    boundary: { ...boundary, futility: undefined, harm: undefined },
    plannedLooks,
    law: independentIncrements,
  };
  const arms = [new ArmCounts(model, 0), new ArmCounts(model, 1)];
  const [fitted, ...tilted] = [estimate, ...grid].map((beta) => {
    const surviving = hazard.map((total, time) => -Math.exp(beta) * (total - (time > 0 ? hazard[time - 1] : 0)));
    return { surviving, failing: surviving.map((own) => Math.log(-Math.expm1(own))) };
  });
  const sums = emptySums(grid.length);
  for (let replicate = first; replicate < first + replicates; replicate++) {
    const random = new Random(seed, replicate);
    arms[0].draw(random, 1);
    arms[1].draw(random, Math.exp(Math.max(estimate, ...grid)));
    arms[0].count(1);
    arms[1].count(Math.exp(estimate));
    const { look, above } = outcomeOf(model, rules, arms);
    const own = logLikelihood(arms[1].at(look), fitted);
    tilted.forEach((law, place) => {
      const weight = Math.exp(logLikelihood(arms[1].at(look), law) - own);
      sums.weights[Number(above)][place] += weight;
      sums.squares[Number(above)][place] += weight ** 2;
    });
    grid.forEach((beta, place) => {
      arms[1].count(Math.exp(beta));
      sums.above[place] += Number(outcomeOf(model, rules, arms).above);
    });
  }
  return sums;
}
