// The covariates and strata that the plan's statistics name: subject columns, and start-stop histories.
import type { Plan, TimeDependent } from '../plan/schema.ts';
import type { Column } from './column.ts';
import { joinRows } from './endpoints/source.ts';
import { counted, listed } from './findings.ts';
import { Sheet, type Source } from './sheet.ts';
import type { CovariateHistory, Snapshot, Values } from './snapshot.ts';
import type { Roster } from './subjects.ts';
import { oneSpelling } from './table.ts';
import { notAfter } from './times.ts';

interface Use {
  name: string;
  planKey: string;
  /** A covariate that is not declared categorical is read as a number if it looks like one. */
  mayBeNumeric: boolean;
}

function usesOf(planKey: string, model: object): Use[] {
  const {
    strata = [],
    covariates = [],
    categorical = [],
  } = model as Partial<Record<'strata' | 'covariates' | 'categorical', string[]>>;
  return [
    ...strata.map((name) => ({ name, planKey: `${planKey}.strata`, mayBeNumeric: false })),
    ...covariates.map((name) => ({
      name,
      planKey: `${planKey}.covariates`,
      mayBeNumeric: !categorical.includes(name),
    })),
  ];
}

/** Values in one spelling each. One stray word must not turn a column of numbers into categories. */
function readValues(column: Column, rows: number[], mayBeNumeric: boolean): Values {
  const spelling = oneSpelling(rows.map((row) => column.cell(row)));
  const values = rows.map((row) =>
    column.isMissing(row) ? null : (column.numberIfAny(row) ?? spelling(column.cell(row))),
  );
  if (mayBeNumeric && values.some((value) => typeof value === 'number')) {
    const words = rows.filter((_, index) => typeof values[index] === 'string');
    for (const row of words)
      column.reject(
        row,
        `"${column.cell(row)}" is not a number, as other values here are. For categories, list the column under "categorical".`,
      );
  }
  return values;
}

export function readSubjectColumns(plan: Plan, { sheet, subjects }: Roster): Snapshot['columns'] {
  const described = (planKey: string, names: string[]) => names.map((name) => ({ name, planKey, mayBeNumeric: false }));
  const uses = [
    ...described('baseline', plan.baseline),
    ...plan.tests.flatMap(({ subgroups }, index) => described(`tests[${index}].subgroups`, subgroups)),
    ...plan.tests.flatMap(({ statistic }, index) => usesOf(`tests[${index}].statistic`, statistic)),
    ...plan.bands.flatMap((band, index) =>
      [band, ...(band.components ?? [])].flatMap(({ hazardRatio }) =>
        usesOf(`bands[${index}].hazardRatio`, hazardRatio ?? {}),
      ),
    ),
  ];
  const columns = [...Map.groupBy(uses, ({ name }) => name)].flatMap(([name, own]): [string, Values][] => {
    const column = sheet.column(name, own[0].planKey);
    if (!column) return [];
    const values = readValues(
      column,
      subjects.map(({ row }) => row),
      own.some(({ mayBeNumeric }) => mayBeNumeric),
    );
    const missing = subjects.filter((_, index) => values[index] === null).map(({ id }) => id);
    if (missing.length > 0) {
      sheet.note(
        'warning',
        `"${name}" is missing for ${counted(missing.length, 'subject')} (${listed(missing)}). Analyses that use it leave them out.`,
      );
    }
    return [[name, values]];
  });
  return Object.fromEntries(columns);
}

function readHistory(
  keys: TimeDependent,
  categorical: string[],
  planKey: string,
  sheet: Sheet,
  idColumn: Column,
  roster: Roster,
): CovariateHistory | undefined {
  const [startColumn, stopColumn] = (['start', 'stop'] as const).map((key) =>
    sheet.column(keys[key], `${planKey}.${key}`),
  );
  if (!startColumn || !stopColumn) return undefined;
  const spells = joinRows(sheet.rows(keys.where, planKey), idColumn, roster)
    .map(({ row, subject }) => ({
      row,
      subject,
      start: startColumn.time(row) ?? NaN,
      stop: stopColumn.time(row) ?? NaN,
    }))
    .sort((a, b) => a.subject - b.subject || a.start - b.start);
  spells.forEach(({ row, subject, start, stop }, index) => {
    const before = index > 0 && spells[index - 1].subject === subject ? spells[index - 1] : undefined;
    if (stop < start) stopColumn.reject(row, 'The spell stops before it starts.');
    if (before && before.stop > start && !notAfter(before.stop, start))
      startColumn.reject(row, `The spell overlaps the one in row ${sheet.table.rowNumbers[before.row]}.`);
  });
  const columns = keys.covariates.map((name): [string, Values] => {
    const column = sheet.column(name, `${planKey}.covariates`);
    return [
      name,
      column
        ? readValues(
            column,
            spells.map(({ row }) => row),
            !categorical.includes(name),
          )
        : [],
    ];
  });
  return {
    subject: spells.map(({ subject }) => subject),
    start: spells.map(({ start }) => start),
    stop: spells.map(({ stop }) => stop),
    columns: Object.fromEntries(columns),
  };
}

export function readHistories(plan: Plan, source: Source, roster: Roster): Snapshot['histories'] {
  const histories: Snapshot['histories'] = {};
  for (const [index, { id, statistic }] of plan.tests.entries()) {
    if (statistic.kind !== 'cox-score' || !statistic.timeDependent) continue;
    const planKey = `tests[${index}].statistic.timeDependent`;
    const sheet = Sheet.named(source, statistic.timeDependent.table, planKey);
    const idColumn = sheet?.column(plan.subjects.id, 'subjects.id');
    const history =
      sheet &&
      idColumn &&
      readHistory(statistic.timeDependent, statistic.categorical, planKey, sheet, idColumn, roster);
    if (history) histories[id] = history;
  }
  return histories;
}
