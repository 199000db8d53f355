// One of several tests through one simulated trial. Its answers are a real look's, and are solved for only when z is near.
import { spendsByTime } from '../boundaries/families/index.ts';
import { atLevel, judge, type Judged, type Rules, type Step } from '../boundaries/monitor.ts';
import { independentIncrements } from '../boundaries/recursion.ts';
import type { Resize } from '../boundaries/resize.ts';
import { type Stop, Stopping } from '../boundaries/stopping.ts';
import type { Crossings } from '../look/tests/gates.ts';
import { lawOf } from '../look/tests/law.ts';
import { resizedOutlook, withWeighting } from '../look/tests/resizing.ts';
import type { Test } from '../plan/schema.ts';
import type { Comparison } from '../statistics/comparison.ts';
import type { Observed } from './board.ts';

const unestimated = (seen: Observed): Comparison => ({
  ...seen,
  estimate: null,
  standardError: null,
  sensitivity: 1,
  notes: [],
});

export class FollowedTest {
  /** At each look so far, at the level that it had then. */
  readonly looks: Crossings[] = [];
  private readonly test: Test;
  private readonly rules: Rules;
  private readonly seen: Observed[] = [];
  private readonly steps: Step[] = [];
  private readonly levels: number[] = [];
  /** The looks that have had to be solved in full, as the ledger would hold them. */
  private ledger: Judged[] = [];
  /** It serves until its first stop, or a change of level. */
  private stopping?: Stopping;

  constructor(test: Test, rules: Rules) {
    this.test = test;
    this.rules = { ...rules, law: lawOf(test, (look) => this.seen[look - 1]) };
  }

  private rulesAt(alpha: number): Rules {
    return { ...this.rules, boundary: { ...this.rules.boundary, alpha } };
  }

  private stoppingBy(rules: Rules): Stopping {
    return new Stopping(rules, rules.law === independentIncrements);
  }

  /** Every look that has its level. When that changes, the earlier efficacy boundaries are those of the new one. */
  private solved(): Judged[] {
    const { rules, steps, levels } = this;
    for (let index = this.ledger.length; index < levels.length; index++) {
      if (index > 0 && levels[index] !== levels[index - 1]) {
        this.ledger = atLevel(rules, levels[index], this.ledger, []).map(
          ({ boundary, alphaSpent, crossed, closed }, own) => ({
            ...this.ledger[own],
            boundary,
            alphaSpent,
            crossed,
            closed,
          }),
        );
      }
      this.ledger.push({ ...steps[index], ...judge(this.rulesAt(levels[index]), this.ledger, steps[index]) });
    }
    return this.ledger;
  }

  /** Takes the next look's data. */
  see(seen: Observed, step: Step): void {
    const { test, rules } = this;
    this.seen.push(seen);
    this.steps.push(
      test.resize
        ? withWeighting(test, { history: this.solved(), step, comparison: unestimated(seen), rules }).step
        : step,
    );
  }

  /** For a spending function whose boundaries rest on no earlier z. Those are put at 0, far from any. */
  private crossesAt(index: number, alpha: number): boolean {
    const { steps, rules } = this;
    if (alpha === 0 || steps[index].idle) return false;
    const { sides, rule, afterOverrule } = rules.boundary;
    const stopping = this.stoppingBy({ ...rules, boundary: { alpha, sides, rule, afterOverrule } });
    if (steps.slice(0, index).some((step) => stopping.at({ ...step, z: step.z && 0 }))) return false;
    const stop = stopping.at(steps[index]);
    return stop === 'efficacy' || stop === 'harm';
  }

  /** Whether a graph rejects it at this level. */
  rejectsAt(alpha: number, lookBack: boolean): boolean {
    const latest = this.steps.findLastIndex(({ idle }) => !idle);
    return this.steps.some((_, index) => (lookBack || index === latest) && this.crossesAt(index, alpha));
  }

  /** Undefined if only the full solution can tell. */
  private quickStop(index: number, alpha: number): Stop | null | undefined {
    const { rule, futility, harm, afterOverrule } = this.rules.boundary;
    if (spendsByTime(rule) && !futility && !harm && afterOverrule === 'keep' && !this.rules.split)
      return this.crossesAt(index, alpha) ? 'efficacy' : null;
    if (index === 0) this.stopping = this.stoppingBy(this.rulesAt(alpha));
    const stop = alpha === this.levels[0] ? this.stopping?.at(this.steps[index]) : undefined;
    if (stop !== null) this.stopping = undefined;
    // A crossing for harm hides whether there was one for benefit, against a margin.
    return stop === 'harm' ? undefined : stop;
  }

  /** Judges the look last seen. */
  judgeAt(alpha: number): Crossings {
    const index = this.levels.push(alpha) - 1;
    const { look, z, idle } = this.steps[index];
    const stop = this.quickStop(index, alpha);
    const { crossed, harmCrossed, futilityCrossed } =
      stop === undefined && !idle
        ? this.solved()[index]
        : { crossed: stop === 'efficacy', harmCrossed: false, futilityCrossed: stop === 'futility' };
    this.looks.push({ look, z, crossed, harmCrossed, futilityCrossed });
    return this.looks[index];
  }

  /** After the first look is judged. */
  resized(): Resize | undefined {
    return (
      this.test.resize && resizedOutlook(this.test, this.rules, this.solved()[0], unestimated(this.seen[0]))?.resize
    );
  }
}
