import { counted } from '../data/findings.ts';
import type { Snapshot } from '../data/snapshot.ts';
import { sum } from '../numerics/arrays.ts';
import { CONTROL, treatmentIndex } from '../plan/arms.ts';
import type { Plan, Test } from '../plan/schema.ts';
import { logHazardRatio } from './hazard-ratio.ts';
import { rankScore } from './rank.ts';
import { type Exit, riskSets } from './risk-sets.ts';

/** A test's statistic at one look, before any boundary. */
export interface Comparison {
  subjects: number;
  events: number;
  /** Positive when the treatment is better; null without information. */
  z: number | null;
  information: number;
  /** The log hazard ratio of treatment to control. */
  estimate: number | null;
  standardError: number | null;
  notes: string[];
}

function exitsByStratum(plan: Plan, test: Test, snapshot: Snapshot) {
  const data = snapshot.endpoints[test.endpoint];
  if (data.kind !== 'time-to-event') throw new Error(`Test ${test.id} was not validated.`);
  const treatment = treatmentIndex(plan, test.treatment);
  const strata = new Map<string, Exit[]>();
  let incomplete = 0;
  data.subject.forEach((subject, row) => {
    const arm = snapshot.arm[subject];
    if (arm !== treatment && arm !== CONTROL) return;
    const levels = test.statistic.strata.map((name) => snapshot.columns[name][subject]);
    if (levels.includes(null)) {
      incomplete++;
      return;
    }
    const key = JSON.stringify(levels);
    const exits = strata.get(key) ?? [];
    strata.set(key, exits);
    exits.push({ time: data.time[row], event: data.event[row], treated: arm === treatment });
  });
  return { strata: [...strata.values()], incomplete };
}

export function compareArms(plan: Plan, test: Test, snapshot: Snapshot): Comparison {
  const { strata, incomplete } = exitsByStratum(plan, test, snapshot);
  const sets = strata.map(riskSets);
  const { score, information } = rankScore(sets, test.statistic);
  const fit = logHazardRatio(sets.flat());
  const direction = plan.endpoints[test.endpoint].better === 'later' ? -1 : 1;
  const notes = [];
  if (incomplete > 0) notes.push(`Left out for a missing stratum: ${counted(incomplete, 'subject')}.`);
  if (!fit && information > 0)
    notes.push('The hazard ratio cannot be estimated: one arm has no event while the other is at risk.');
  return {
    subjects: sum(strata.map((exits) => exits.length)),
    events: sum(sets.flat().map(({ events }) => events)),
    z: information > 0 ? (direction * score) / Math.sqrt(information) : null,
    information,
    estimate: fit?.estimate ?? null,
    standardError: fit?.standardError ?? null,
    notes,
  };
}
