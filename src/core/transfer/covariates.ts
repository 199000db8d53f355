// The subject columns that the plan names: strata, covariates, subgroups and baseline.
import { isQuantity, warnOfSpellings, warnOfStrayWords } from '../data/categories.ts';
import type { Column } from '../data/column.ts';
import { counted, listed, quote } from '../data/findings.ts';
import type { Roster, Values } from '../data/subjects.ts';
import { oneSpelling } from '../data/table.ts';
import { type Codebook, entriesOf, vocabularyOf } from '../data/vocabulary.ts';
import type { Snapshot } from '../endpoints/snapshot.ts';
import { indices } from '../numerics/arrays.ts';
import { isArmColumn, spellsArms } from '../plan/arms.ts';
import type { Plan } from '../plan/schema.ts';
import { categoriesOf, type Model, modelsOf } from '../plan/subject-columns.ts';

interface Use {
  name: string;
  planKey: string;
  /** A covariate that is not declared categorical is read as a number if it looks like one. */
  mayBeNumeric: boolean;
}

const usesOf = ({ key, strata, covariates, categorical }: Model): Use[] => [
  ...strata.map((name) => ({ name, planKey: `${key}.strata`, mayBeNumeric: false })),
  ...covariates.map((name) => ({ name, planKey: `${key}.covariates`, mayBeNumeric: !categorical.includes(name) })),
];

/** Values in one spelling each. One stray word must not turn a column of numbers into categories. */
export function readValues(column: Column, rows: number[], mayBeNumeric: boolean): Values {
  const spelling = oneSpelling(rows.map((row) => column.cell(row)));
  const values = rows.map((row) =>
    column.isMissing(row) ? null : (column.numberIfAny(row) ?? spelling(column.cell(row))),
  );
  if (mayBeNumeric && values.some((value) => typeof value === 'number')) {
    const words = rows.filter((_, index) => typeof values[index] === 'string');
    for (const row of words)
      column.reject(
        row,
        `${quote(column.cell(row))} is not a number, as other values here are. For categories, list the column under "categorical".`,
      );
  }
  return values;
}

/** Tells how a column's values were read, unless it is a quantity or names arms. */
function describeValues(
  plan: Plan,
  { name, planKey }: Use,
  column: Column,
  values: Values,
  { sheet, subjects }: Roster,
  book: Codebook,
): void {
  if (isArmColumn(plan, name)) return;
  const valueAt = new Map(subjects.map(({ row }, index) => [row, values[index]]));
  const entries = entriesOf(column, [...valueAt.keys()]);
  if (
    spellsArms(
      plan,
      entries.map(({ value }) => value),
    )
  )
    return;
  const words = entries.filter(({ row }) => typeof valueAt.get(row) === 'string');
  const quantity = isQuantity(name, values, categoriesOf(plan));
  warnOfStrayWords(sheet, name, words, values, quantity);
  if (quantity) return;
  warnOfSpellings(sheet, name, column, entries);
  book.vocabularies.push(vocabularyOf(planKey, name, entries, ({ row }) => String(valueAt.get(row) ?? 'missing')));
}

/** Nobody is compared with a subject who is alone in a stratum, so they add nothing to the test. */
function warnOfLoneSubjects(plan: Plan, columns: Snapshot['columns'], { sheet, subjects }: Roster): void {
  for (const { strata } of modelsOf(plan)) {
    if (strata.length === 0 || !strata.every((name) => Object.hasOwn(columns, name))) continue;
    const levels = subjects.map((_, subject) => strata.map((name) => columns[name][subject]));
    const complete = indices(subjects.length).filter((subject) => !levels[subject].includes(null));
    const lone = [...Map.groupBy(complete, (subject) => JSON.stringify(levels[subject])).values()]
      .filter((own) => own.length === 1)
      .map(
        ([subject]) =>
          `${subjects[subject].id} in ${levels[subject].map((level) => quote(String(level))).join(' and ')}`,
      );
    if (lone.length > 0)
      sheet.note(
        'warning',
        `Alone in a stratum of ${strata.map(quote).join(' and ')}, and so adding nothing to a test: ${counted(lone.length, 'subject')} (${listed(lone)}).`,
      );
  }
}

export function readSubjectColumns(plan: Plan, roster: Roster, book: Codebook): Snapshot['columns'] {
  const { sheet, subjects } = roster;
  const described = (planKey: string, names: string[]) => names.map((name) => ({ name, planKey, mayBeNumeric: false }));
  const uses = [
    ...described('baseline', plan.baseline),
    ...plan.tests.flatMap(({ subgroups }, index) => described(`tests[${index}].subgroups`, subgroups)),
    ...modelsOf(plan).flatMap(usesOf),
  ];
  const entries = [...Map.groupBy(uses, ({ name }) => name)].flatMap(([name, own]): [string, Values][] => {
    const column = sheet.column(name, own[0].planKey);
    if (!column) return [];
    const numeric = own.some(({ mayBeNumeric }) => mayBeNumeric);
    const values = readValues(
      column,
      subjects.map(({ row }) => row),
      numeric,
    );
    // A word in a numeric covariate has had its error.
    if (!numeric || new Set(values.filter((value) => value !== null).map((value) => typeof value)).size < 2)
      describeValues(plan, own[own.length - 1], column, values, roster, book);
    const missing = subjects.filter((_, index) => values[index] === null).map(({ id }) => id);
    if (missing.length > 0) {
      sheet.note(
        'warning',
        `"${name}" is missing for ${counted(missing.length, 'subject')} (${listed(missing)}). Analyses that use it leave them out.`,
      );
    }
    return [[name, values]];
  });
  const columns = Object.fromEntries(entries);
  warnOfLoneSubjects(plan, columns, roster);
  return columns;
}
