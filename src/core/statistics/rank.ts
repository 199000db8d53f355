// Weighted, stratified rank tests: Lai and Su (2008), (1) and (4a) to (4c).
import type { RankStatistic } from '../plan/schema.ts';
import type { RiskSet } from './risk-sets.ts';

function pooled({ atRisk, treatedAtRisk, events }: RiskSet): number {
  return (events * treatedAtRisk * (atRisk - treatedAtRisk)) / atRisk ** 2;
}

function byArm({ atRisk, treatedAtRisk, events, treatedEvents }: RiskSet): number {
  return (treatedEvents * (atRisk - treatedAtRisk) ** 2 + (events - treatedEvents) * treatedAtRisk ** 2) / atRisk ** 2;
}

const VARIANCES: Record<RankStatistic['variance'], (set: RiskSet) => number> = {
  hypergeometric: (set) => (set.atRisk > 1 ? (pooled(set) * (set.atRisk - set.events)) / (set.atRisk - 1) : 0),
  pooled,
  'by-arm': byArm,
  average: (set) => (pooled(set) + byArm(set)) / 2,
};

/** The treated arm's weighted observed minus expected events, and its variance. */
export function rankScore(strata: RiskSet[][], { rho, gamma, variance }: RankStatistic) {
  let [score, information] = [0, 0];
  for (const sets of strata) {
    let survival = 1;
    for (const set of sets) {
      const weight = survival ** rho * (1 - survival) ** gamma;
      score += weight * (set.treatedEvents - (set.events * set.treatedAtRisk) / set.atRisk);
      information += weight ** 2 * VARIANCES[variance](set);
      survival *= 1 - set.events / set.atRisk;
    }
  }
  return { score, information };
}
