// Replicates of a stopped trial under proportional hazards: Lai and Su (2008), (13) to (17). Threads share this work.
import { type ArmTable, rankOfCounts } from '../models/rank-counts.ts';
import type { RankOptions } from '../models/rank-scores.ts';
import { countBelow } from '../numerics/arrays.ts';
import { Random } from '../numerics/random.ts';
import { emptySums, type HybridRun, type HybridSums, type HybridTrial, outcomeOf, rulesOf } from './hybrid-order.ts';
import { subjectReplicates, type SubjectsModel } from './hybrid-subjects.ts';

/** Without strata or covariates, a replicate is a table of counts at the event times. */
interface CountsModel extends HybridTrial {
  options: RankOptions;
}

export type HybridModel = CountsModel | SubjectsModel;

/** One arm's counts at each look and event time. */
class ArmCounts {
  private readonly leaving: Int32Array[];
  private readonly events: Int32Array[];
  private readonly model: CountsModel;
  /** Who would leave when, if nobody had an event or was lost. */
  private readonly untouched: Int32Array[];
  private readonly members: number[];
  private drawn: { subject: number; exposure: number; kept: number }[] = [];

  constructor(model: CountsModel, arm: number) {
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

export function hybridReplicates({ model, ...run }: HybridRun<HybridModel>): HybridSums {
  if ('strata' in model) return subjectReplicates({ model, ...run });
  const { grid, seed, first, replicates } = run;
  const { hazard, times, estimate, options } = model;
  const rules = rulesOf(model);
  const arms = [new ArmCounts(model, 0), new ArmCounts(model, 1)];
  const rankAt = (look: number) => rankOfCounts(arms[0].at(look), arms[1].at(look), hazard.length, options, times);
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
    const { look, above } = outcomeOf(model, rules, rankAt);
    const own = logLikelihood(arms[1].at(look), fitted);
    tilted.forEach((law, place) => {
      const weight = Math.exp(logLikelihood(arms[1].at(look), law) - own);
      sums.weights[Number(above)][place] += weight;
      sums.squares[Number(above)][place] += weight ** 2;
    });
    grid.forEach((beta, place) => {
      arms[1].count(Math.exp(beta));
      sums.above[place] += Number(outcomeOf(model, rules, rankAt).above);
    });
  }
  return sums;
}
