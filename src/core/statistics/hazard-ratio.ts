import { findRoot } from '../numerics/roots.ts';
import type { RiskSet } from './risk-sets.ts';

/** Far beyond any finite estimate that counts of subjects can give. */
const LOG_RATIO_LIMIT = 30;

function scoreAndInformation(sets: RiskSet[], logRatio: number) {
  const ratio = Math.exp(logRatio);
  let [score, information] = [0, 0];
  for (const { atRisk, treatedAtRisk, events, treatedEvents } of sets) {
    const share = (treatedAtRisk * ratio) / (treatedAtRisk * ratio + (atRisk - treatedAtRisk));
    score += treatedEvents - events * share;
    information += events * share * (1 - share);
  }
  return { score, information };
}

/** Cox's estimate for treatment alone, with Breslow's rule for ties; undefined where it is infinite. */
export function logHazardRatio(sets: RiskSet[]): { estimate: number; standardError: number } | undefined {
  const shared = sets.filter(({ atRisk, treatedAtRisk }) => treatedAtRisk > 0 && treatedAtRisk < atRisk);
  const finite = shared.some((set) => set.treatedEvents > 0) && shared.some((set) => set.treatedEvents < set.events);
  if (!finite) return undefined;
  const estimate = findRoot(
    (logRatio) => scoreAndInformation(shared, logRatio).score,
    -LOG_RATIO_LIMIT,
    LOG_RATIO_LIMIT,
  );
  return { estimate, standardError: 1 / Math.sqrt(scoreAndInformation(shared, estimate).information) };
}
