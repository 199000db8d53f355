// The commonest scenario, in the kernel: a rank test of two arms. Its trials are those of trials.ts, several times sooner.
import type { Kernel } from '../bands/kernel.ts';
import type { Rules } from '../boundaries/monitor.ts';
import { rankOfSums } from '../models/rank-counts.ts';
import { BY_ARM_SHARE } from '../models/rank-scores.ts';
import { streamStart } from '../numerics/random.ts';
import { Board, type Observed, type Tally, tallyTrials, type TrialRun, type Watched } from './board.ts';
import type { PlainScenario } from './drawn.ts';
import { lookTimes } from './outcomes.ts';
import { accrualRate, armsOf } from './rates.ts';

/** What src/kernel/trial/ exports. */
interface KernelExports {
  layOutTrial(subjects: number, accrualPieces: number, hazardPieces: number): void;
  setPiece(index: number, start: number, rate: number, total: number): void;
  startDraws(high0: number, low0: number, high1: number, low1: number): void;
  drawSubjects(controlShare: number, dropout: number, crosses: boolean, toTreatment: number, toControl: number): void;
  lastEntry(): number;
  gatherEvents(): number;
  eventDate(rank: number): number;
  orderExitsUpTo(end: number): void;
  enteredBy(time: number): number;
  rankScore(time: number, rho: number, gamma: number, byArm: number): number;
  rankInformation(): number;
  rankEvents(): number;
}

/** It is valid until the kernel is given other work. */
export class PlainTrial implements Watched {
  private readonly kernel: KernelExports;
  private readonly scenario: PlainScenario;
  private readonly controlShare: number;

  constructor(scenario: PlainScenario, kernel: Kernel) {
    const [accrual, [control, treated]] = [accrualRate(scenario), armsOf(scenario)];
    this.kernel = kernel.exports as unknown as KernelExports;
    this.scenario = scenario;
    this.controlShare = control.share;
    this.kernel.layOutTrial(scenario.subjects, accrual.starts.length, control.hazard.starts.length);
    let index = 0;
    for (const { starts, rates, totals } of [accrual, control.hazard, treated.hazard])
      starts.forEach((start, piece) => this.kernel.setPiece(index++, start, rates[piece], totals[piece]));
  }

  /** Draws a trial, and gives the calendar times of its looks. */
  draw(trial: number): number[] {
    const { kernel } = this;
    const { seed, dropout, crossover, looks } = this.scenario;
    const words = streamStart(seed, trial);
    kernel.startDraws(words[0], words[1], words[2], words[3]);
    kernel.drawSubjects(
      this.controlShare,
      dropout,
      Boolean(crossover),
      crossover?.toTreatment ?? 0,
      crossover?.toControl ?? 0,
    );
    const times =
      looks.times ??
      lookTimes({ scenario: this.scenario, entry: [kernel.lastEntry()] }, kernel.gatherEvents(), (ranks) =>
        ranks.map((rank) => kernel.eventDate(rank)),
      );
    kernel.orderExitsUpTo(times[times.length - 1]);
    return times;
  }

  enteredBy(time: number): number {
    return this.kernel.enteredBy(time);
  }

  observe(time: number): Observed {
    const { kernel } = this;
    const { rank, better } = this.scenario;
    const score = kernel.rankScore(time, rank.rho, rank.gamma, BY_ARM_SHARE[rank.variance]);
    const { z, information, events } = rankOfSums(
      better === 'higher' ? score : -score,
      kernel.rankInformation(),
      kernel.rankEvents(),
    );
    return { z, information, events, subjects: kernel.enteredBy(time) };
  }
}

/** The rules come ready made, so that a thread need not load the plan's schema or any statistic. */
export function simulatePlainTrials(
  run: TrialRun & { scenario: PlainScenario; rules: Omit<Rules, 'law'> },
  kernel: Kernel,
): Tally {
  const [trial, board] = [new PlainTrial(run.scenario, kernel), new Board(run.scenario, run.rules)];
  return tallyTrials(run, (number) => board.watch(trial, trial.draw(number), []));
}
