// Replicates of a stopped trial with strata or covariates. Each subject keeps their own, and is drawn at their own risk.
import { type CoxTest, coxZ } from '../models/cox-test.ts';
import { rankOfCounts, rankOfSums } from '../models/rank-counts.ts';
import type { RankOptions } from '../models/rank-scores.ts';
import { countBelow, indices } from '../numerics/arrays.ts';
import { Ordering } from '../numerics/ordering.ts';
import { Random } from '../numerics/random.ts';
import {
  emptySums,
  type HybridRun,
  type HybridSums,
  type HybridTrial,
  outcomeOf,
  type Replicated,
  rulesOf,
} from './hybrid-order.ts';

/** Its times, hazards and losses run through the strata in turn. */
export interface SubjectsModel extends HybridTrial {
  /** Each subject's stratum, and where each stratum's times start; the last entry is the number of all. */
  strata: { of: Int32Array; starts: Int32Array };
  /** Whether several real events shared each time. */
  tied: Uint8Array;
  /** Each subject's relative risk as a control. */
  risk: Float64Array;
  /** subjects × names, by row, with the arm first. */
  x: Float64Array;
  names: string[];
  analysis: { rank: RankOptions } | { cox: CoxTest; margin: number };
}

export class Replicate {
  private readonly model: SubjectsModel;
  private readonly hazards: Float64Array[];
  private readonly losses: Float64Array[];
  private readonly ordering: Ordering;

  // By subject: the baseline hazard that they would bear as a control, and how many of their stratum's times
  // they pass before they are lost, and before their event.
  private readonly exposure: Float64Array;
  private readonly kept: Int32Array;
  private readonly passed: Int32Array;
  private ratio = 1;
  /** Those with an event, by stratum and then in order of time. */
  private failing: Int32Array = new Int32Array(0);
  private readonly candidates: Int32Array;
  private readonly positions: Float64Array;

  // The latest look, with its own event times numbered as in a Cox design.
  private readonly to: Int32Array;
  private readonly eventAt: Int32Array;
  private readonly clock: Float64Array;
  /** How many of them come before each of the model's times. */
  private readonly before: Int32Array;

  constructor(model: SubjectsModel) {
    const [{ length }, { starts }] = [model.arm, model.strata];
    const byStratum = (values: Float64Array) =>
      indices(starts.length - 1).map((stratum) => values.subarray(starts[stratum], starts[stratum + 1]));
    this.model = model;
    [this.hazards, this.losses] = [byStratum(model.hazard), byStratum(model.lost)];
    this.ordering = new Ordering(length);
    [this.exposure, this.positions, this.clock] = indices(3).map(() => new Float64Array(length));
    [this.kept, this.passed, this.candidates, this.to, this.eventAt] = indices(5).map(() => new Int32Array(length));
    this.before = new Int32Array(model.hazard.length + 1);
  }

  draw(random: Random): void {
    const { risk, strata } = this.model;
    for (let subject = 0; subject < risk.length; subject++) {
      this.exposure[subject] = random.exponential() / risk[subject];
      this.kept[subject] = countBelow(this.losses[strata.of[subject]], random.uniform());
    }
  }

  private borne(subject: number): number {
    return this.exposure[subject] / (this.model.arm[subject] ? this.ratio : 1);
  }

  /** Sets the events of the subjects last drawn, at a log hazard ratio. */
  place(beta: number): void {
    const { of, starts } = this.model.strata;
    const { candidates, positions } = this;
    this.ratio = Math.exp(beta);
    let count = 0;
    for (let subject = 0; subject < of.length; subject++) {
      const hazard = this.hazards[of[subject]];
      const borne = this.borne(subject);
      const passed = (this.passed[subject] = countBelow(hazard, borne));
      if (passed >= this.kept[subject]) continue;
      const from = passed > 0 ? hazard[passed - 1] : 0;
      // Half of the way at most, so that rounding cannot carry an event into the next time.
      positions[count] = starts[of[subject]] + passed + (borne - from) / (hazard[passed] - from) / 2;
      candidates[count++] = subject;
    }
    this.failing = this.ordering.sort(positions, count).map((place) => candidates[place]);
  }

  /**
   * Events that fall on one time are tied only if real ones were. A small stratum's baseline has great steps, and ties
   * that the real trial could not have had would pull every replicate towards no effect.
   */
  private cut(look: number) {
    const { strata, tied, times, looks } = this.model;
    const { to, eventAt, before, passed, kept } = this;
    const { reach } = looks[look];
    eventAt.fill(-1);
    before.fill(0);
    let [count, events, latest] = [0, 0, -1];
    for (const subject of this.failing) {
      if (passed[subject] >= reach[subject]) continue;
      const at = strata.starts[strata.of[subject]] + passed[subject];
      if (at !== latest || !tied[at]) {
        this.clock[count++] = times[at];
        before[at + 1]++;
      }
      latest = at;
      eventAt[subject] = count - 1;
      events++;
    }
    for (let at = 1; at < before.length; at++) before[at] += before[at - 1];
    for (let subject = 0; subject < to.length; subject++) {
      const end = strata.starts[strata.of[subject]] + Math.min(kept[subject], reach[subject]);
      to[subject] = eventAt[subject] >= 0 ? eventAt[subject] + 1 : before[end];
    }
    return { events, firsts: strata.starts.map((start) => before[start]) };
  }

  /** `firsts` are the strata's first event times. Each stratum has one more place, for those who leave before it. */
  private rankTest(firsts: Int32Array, options: RankOptions) {
    const { arm, strata } = this.model;
    const count = firsts.length - 1;
    const tables = indices(2).map(() => ({
      sizes: new Int32Array(count),
      leaving: new Int32Array(firsts[count] + count),
      events: new Int32Array(firsts[count] + count),
    }));
    for (let subject = 0; subject < arm.length; subject++) {
      const { sizes, leaving, events } = tables[arm[subject]];
      const stratum = strata.of[subject];
      sizes[stratum]++;
      leaving[this.to[subject] + stratum]++;
      if (this.eventAt[subject] >= 0) events[this.to[subject] + stratum]++;
    }
    let [score, variance] = [0, 0];
    for (let stratum = 0; stratum < count; stratum++) {
      const first = firsts[stratum];
      const [control, treated] = tables.map(({ sizes, leaving, events }) => ({
        size: sizes[stratum],
        leaving: leaving.subarray(first + stratum),
        events: events.subarray(first + stratum),
      }));
      const own = rankOfCounts(control, treated, firsts[stratum + 1] - first, options, this.clock.subarray(first));
      score += (own.z ?? 0) * Math.sqrt(own.information);
      variance += own.information;
    }
    return rankOfSums(score, variance, 0);
  }

  /** Of those who are at risk at some event. */
  private design(firsts: Int32Array) {
    const { strata, names, x } = this.model;
    const [all, width] = [strata.of.length, names.length];
    const [subject, from, to, eventAt] = indices(4).map(() => new Int32Array(all));
    const own = new Float64Array(x.length);
    let rows = 0;
    for (let each = 0; each < all; each++) {
      if (this.to[each] === firsts[strata.of[each]]) continue;
      for (let column = 0; column < width; column++) own[rows * width + column] = x[each * width + column];
      subject[rows] = each;
      from[rows] = firsts[strata.of[each]];
      to[rows] = this.to[each];
      eventAt[rows++] = this.eventAt[each];
    }
    const stratumStart = new Int32Array(firsts[firsts.length - 1]);
    firsts.forEach((first, stratum) => stratumStart.fill(first, first, firsts[stratum + 1]));
    const used = (values: Int32Array) => values.subarray(0, rows);
    return {
      rows,
      names,
      treatments: 1,
      x: own.subarray(0, rows * width),
      subject: used(subject),
      from: used(from),
      to: used(to),
      eventAt: used(eventAt),
      stratumStart,
    };
  }

  statisticAt(look: number): Replicated {
    const { analysis } = this.model;
    const { events, firsts } = this.cut(look);
    const found =
      'rank' in analysis
        ? this.rankTest(firsts, analysis.rank)
        : events > 0 && coxZ(this.design(firsts), analysis.cox, analysis.margin);
    return { z: null, information: 0, ...found, events };
  }

  /** The treated arm's events by a look, and those expected of it as a control: all that its likelihood rests on. */
  treatedBy(look: number) {
    const { arm, risk, strata, looks } = this.model;
    let [events, expected] = [0, 0];
    for (let subject = 0; subject < arm.length; subject++) {
      const end = Math.min(this.kept[subject], looks[look].reach[subject]);
      if (!arm[subject] || end === 0) continue;
      events += Number(this.passed[subject] < end);
      expected += risk[subject] * Math.min(this.borne(subject), this.hazards[strata.of[subject]][end - 1]);
    }
    return { events, expected };
  }
}

export function subjectReplicates({ model, grid, seed, first, replicates }: HybridRun<SubjectsModel>): HybridSums {
  const { estimate } = model;
  const [replicate, rules, sums] = [new Replicate(model), rulesOf(model), emptySums(grid.length)];
  const outcomeAt = (beta: number) => {
    replicate.place(beta);
    return outcomeOf(model, rules, (look) => replicate.statisticAt(look));
  };
  const outwards = (side: number) => grid.filter((beta) => side * (beta - estimate) > 0).sort((a, b) => side * (a - b));
  for (let stream = first; stream < first + replicates; stream++) {
    replicate.draw(new Random(seed, stream));
    const { look, above } = outcomeAt(estimate);
    const { events, expected } = replicate.treatedBy(look);
    // A replicate that is above at one ratio is taken to be so at the greater ones, which saves most of the fits.
    const side = above ? -1 : 1;
    const turn = outwards(side).find((beta) => outcomeAt(beta).above !== above) ?? side * Infinity;
    grid.forEach((beta, place) => {
      const weight = Math.exp(events * (beta - estimate) - expected * (Math.exp(beta) - Math.exp(estimate)));
      sums.weights[Number(above)][place] += weight;
      sums.squares[Number(above)][place] += weight ** 2;
      sums.above[place] += Number(above ? beta > turn : beta >= turn);
    });
  }
  return sums;
}
