// Time-dependent covariates, as spells from a start to a stop.
import type { Column } from '../data/column.ts';
import { Sheet, type Source } from '../data/sheet.ts';
import type { Roster, Values } from '../data/subjects.ts';
import { notAfter } from '../data/times.ts';
import type { Snapshot } from '../endpoints/snapshot.ts';
import { joinRows } from '../endpoints/source.ts';
import type { CovariateHistory } from '../endpoints/time-to-event/history.ts';
import type { Plan } from '../plan/schema.ts';
import { traitsOf } from '../statistics/index.ts';
import type { TimeDependent } from '../statistics/shared/keys.ts';
import { readValues } from './covariates.ts';
import { idsOf } from './join.ts';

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
    const { timeDependent, categorical } = traitsOf(statistic);
    if (!timeDependent) continue;
    const planKey = `tests[${index}].statistic.timeDependent`;
    const sheet = Sheet.named(source, timeDependent.table, planKey);
    const idColumn = sheet && idsOf(plan, sheet);
    const history = sheet && idColumn && readHistory(timeDependent, categorical, planKey, sheet, idColumn, roster);
    if (history) histories[id] = history;
  }
  return histories;
}
