import type { Deviation } from '../../data/conduct.ts';

export interface DeviationCounts {
  deviations: number;
  /** With at least one. */
  subjects: number;
  /** Subjects with at least one that is important; null where the plan does not say which are. */
  withImportant: number | null;
}

export interface Deviations extends DeviationCounts {
  /** Deviations whose importance is not understood. */
  unclassified: number;
  /** Every group has the same, in one order. */
  categories: (DeviationCounts & { category: string })[];
}

export const isClassified = (all: Deviation[]) => all.some(({ important }) => important !== undefined);

export function countDeviations(own: Deviation[], classified: boolean): DeviationCounts {
  const subjectsOf = (some: Deviation[]) => new Set(some.map(({ subject }) => subject)).size;
  return {
    deviations: own.length,
    subjects: subjectsOf(own),
    withImportant: classified ? subjectsOf(own.filter(({ important }) => important)) : null,
  };
}

export function deviationsAmong(all: Deviation[], keep: (subject: number) => boolean): Deviations {
  const [own, classified] = [all.filter(({ subject }) => keep(subject)), isClassified(all)];
  const groups = Map.groupBy(own, ({ category }) => category);
  return {
    ...countDeviations(own, classified),
    unclassified: own.filter(({ important }) => important === null).length,
    categories: [...new Set(all.map(({ category }) => category))]
      .sort()
      .map((category) => ({ category, ...countDeviations(groups.get(category) ?? [], classified) })),
  };
}
