// Adverse events, the treatment that each subject received, and who has left the trial.
import { armNames } from '../plan/arms.ts';
import type { Codes, Plan, SafetyPlan } from '../plan/schema.ts';
import type { Column } from './column.ts';
import { joinRows } from './endpoints/source.ts';
import { counted, listed } from './findings.ts';
import { Sheet, type Source } from './sheet.ts';
import type { AdverseEvent, SafetyData, Snapshot } from './snapshot.ts';
import type { Roster } from './subjects.ts';
import { fold, oneSpelling } from './table.ts';

const UNTREATED = /^(not treated|not assigned|none|screen failure)$/;

function readReceived(plan: Plan, name: string | undefined, { sheet, subjects }: Roster): SafetyData['received'] {
  const column = name === undefined ? undefined : sheet.column(name, 'safety.arm');
  if (!column) return subjects.map(({ arm }) => arm);
  const arms = armNames(plan).map(fold);
  const received = subjects.map(({ row }) => {
    const arm = arms.indexOf(fold(column.cell(row)));
    if (arm < 0 && !column.isMissing(row) && !UNTREATED.test(fold(column.cell(row)))) {
      column.reject(
        row,
        `"${column.cell(row)}" is not an arm of the plan (${listed(armNames(plan))}). Leave the cell empty for a subject who was not treated.`,
      );
    }
    return arm < 0 ? null : arm;
  });
  const untreated = received.filter((arm) => arm === null).length;
  if (untreated > 0)
    sheet.note('information', `Not treated, so left out of the safety summaries: ${counted(untreated, 'subject')}.`);
  return received;
}

/** Missing text is counted under a name of its own, never dropped. */
function labelsOf(column: Column | undefined, rows: number[], missing: string): string[] {
  const texts = rows.map((row) =>
    !column || column.isMissing(row) ? missing : (column.numberIfAny(row)?.toString() ?? column.cell(row)),
  );
  return texts.map(oneSpelling(texts));
}

export function readSafety(plan: Plan, safety: SafetyPlan, source: Source, roster: Roster): SafetyData | undefined {
  const sheet = Sheet.named(source, safety.table, 'safety');
  const [idColumn, dateColumn] = [
    sheet?.column(plan.subjects.id, 'subjects.id'),
    sheet?.column(safety.date, 'safety.date'),
  ];
  if (!sheet || !idColumn || !dateColumn) return undefined;
  const received = readReceived(plan, safety.arm, roster);
  const dated = joinRows(sheet.rows(safety.where, 'safety'), idColumn, roster).map((own) => ({
    ...own,
    day: dateColumn.isMissing(own.row) ? null : (dateColumn.date(own.row) ?? null),
  }));
  const seen = dated.filter(({ day }) => day === null || day <= source.context.cutoff);
  const kept = seen.filter(({ subject }) => received[subject] !== null);
  const rows = kept.map(({ row }) => row);
  const text = (key: 'term' | 'system' | 'severity', missing: string) =>
    labelsOf(safety[key] === undefined ? undefined : sheet.column(safety[key], `safety.${key}`), rows, missing);
  const flag = (key: string, own?: { column: string; values: Codes }) => {
    const column = own && sheet.column(own.column, `safety.${key}.column`);
    return rows.map((row) => Boolean(own && column?.matches(row, own.values)));
  };
  const [term, system, severity] = [
    text('term', 'Not coded'),
    text('system', 'Not coded'),
    text('severity', 'Not given'),
  ];
  const [serious, fatal] = [flag('serious', safety.serious), flag('fatal', safety.fatal)];
  const notes = [
    ['information', 'after the cut-off, so not counted', dated.length - seen.length],
    [
      'warning',
      'without a date, so counted at every cut-off',
      kept.filter(({ row }) => dateColumn.isMissing(row)).length,
    ],
    ['warning', 'left out, since their subjects were not treated', seen.length - kept.length],
  ] as const;
  for (const [level, what, count] of notes) if (count > 0) sheet.note(level, `Adverse events ${what}: ${count}.`);
  const events = kept.map(({ subject, day }, at): AdverseEvent => ({
    subject,
    day,
    term: term[at],
    system: system[at],
    severity: severity[at],
    serious: serious[at] || fatal[at],
    fatal: fatal[at],
  }));
  const keys = new Map(events.map((event) => [event, JSON.stringify(event)]));
  events.sort(
    (a, b) =>
      a.subject - b.subject || (a.day ?? 0) - (b.day ?? 0) || ((keys.get(a) ?? '') < (keys.get(b) ?? '') ? -1 : 1),
  );
  return { received, events };
}

/** Why each subject had left by the cut-off; null for one still in the trial. */
export function readDisposition(
  { disposition }: Plan,
  { sheet, subjects }: Roster,
  cutoff: number,
): Snapshot['disposition'] {
  const [reasonColumn, dateColumn] = disposition
    ? [sheet.column(disposition.reason, 'disposition.reason'), sheet.column(disposition.date, 'disposition.date')]
    : [];
  if (!dateColumn) return undefined;
  const reasons = labelsOf(
    reasonColumn,
    subjects.map(({ row }) => row),
    'No reason given',
  );
  return subjects.map(({ row }, index) =>
    !dateColumn.isMissing(row) && (dateColumn.date(row) ?? Infinity) <= cutoff ? reasons[index] : null,
  );
}
