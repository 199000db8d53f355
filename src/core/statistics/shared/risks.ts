// Miettinen and Nurminen's (1985) score test of two risks, on either scale.
import { counted } from '../../data/findings.ts';
import type { Values } from '../../data/subjects.ts';
import { riskEstimate, riskInterval, type RiskScale, riskScore, type TwoByTwo } from '../../models/binomial.ts';
import { indices, sum } from '../../numerics/arrays.ts';
import { type Comparison, NO_EVENTS, unavailable } from '../comparison.ts';
import { binarySubjects, binaryTraits, ONLY_EVENTS, risksPicture } from './binary.ts';
import { margin, phrase, strata, visit } from './keys.ts';
import { EMPTY_ARM, type LevelsInput } from './levels.ts';
import { AT_ONE_VISIT } from './two-samples.ts';

type Stratified = { strata: string[]; visit?: number };

export const OF_RISKS = {
  ...AT_ONE_VISIT,
  keys: { visit, strata, margin },
  traits: binaryTraits,
  words: (statistic: Stratified) => [...AT_ONE_VISIT.words(statistic), phrase('stratified by', statistic.strata)],
};

/** Splits the rows by one column after another, which is quicker than making a key for each. */
function tablesOf({ subjects, places, values }: ReturnType<typeof binarySubjects>, columns: Values[]): TwoByTwo[] {
  const groups = columns.reduce(
    (split, column) => split.flatMap((rows) => [...Map.groupBy(rows, (row) => column[subjects[row]]).values()]),
    [indices(subjects.length)],
  );
  return groups.map((rows) => {
    const table: TwoByTwo = { ones: [0, 0], sizes: [0, 0] };
    for (const row of rows) {
      table.ones[places[row]] += values[row];
      table.sizes[places[row]]++;
    }
    return table;
  });
}

export function compareRisks(input: LevelsInput<Stratified>, scale: RiskScale): Comparison {
  const { statistic, snapshot } = input;
  const found = binarySubjects(input, statistic.strata);
  const { counts } = found;
  if (counts.arms.includes(0)) return unavailable(counts, EMPTY_ARM);
  const tables = tablesOf(
    found,
    statistic.strata.map((name) => snapshot.columns[name]),
  ).filter(({ sizes }) => !sizes.includes(0));
  if (tables.length === 0) return unavailable(counts, 'No stratum has both arms.');
  const alone = counts.subjects - sum(tables.map(({ sizes }) => sum(sizes)));
  if (alone > 0) counts.notes.push(`A stratum with only one arm has no weight: ${counted(alone, 'subject')} in all.`);

  const picture = risksPicture(input, counts);
  const { z, information } = riskScore(scale, tables, statistic.margin ?? 0);
  if (information === 0) {
    const reason =
      counts.events === 0
        ? NO_EVENTS
        : counts.events === counts.subjects
          ? ONLY_EVENTS
          : 'The outcome does not vary within any stratum that has both arms.';
    return { ...unavailable(counts, reason), picture };
  }
  const { estimate, variance } = riskEstimate(scale, tables);
  const finite = Number.isFinite(estimate);
  if (!finite)
    counts.notes.push('The ratio has no finite logarithm, since an arm has no events. Its interval has one limit.');
  return {
    ...counts,
    z,
    information,
    estimate: finite ? estimate : null,
    standardError: finite && variance > 0 ? Math.sqrt(variance) : null,
    sensitivity: 1,
    interval: (multiple) => riskInterval(scale, tables, multiple),
    picture,
  };
}
