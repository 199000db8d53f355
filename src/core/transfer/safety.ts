// Adverse events, and the treatment that each subject received.
import { counted, listed, quote } from '../data/findings.ts';
import { NO_SEVERITY } from '../data/severity.ts';
import { Sheet, type Source } from '../data/sheet.ts';
import type { Roster } from '../data/subjects.ts';
import { fold } from '../data/table.ts';
import { type Codebook, labelsOf } from '../data/vocabulary.ts';
import type { AdverseEvent, SafetyData } from '../data/safety.ts';
import { joinRows } from '../endpoints/source.ts';
import { armNames } from '../plan/arms.ts';
import type { Plan, SafetyPlan } from '../plan/schema.ts';
import { idColumnOf } from '../plan/tables.ts';
import { readDisposition } from './disposition.ts';
import { idsOf } from './join.ts';
import { checkSeverities, readFlags } from './safety-codes.ts';
import { warnOfDoubtfulEvents, warnOfFilteredDeaths } from './safety-doubts.ts';
import { readExposure } from './safety-exposure.ts';

const UNTREATED = /^(not treated|not assigned|none|screen failure)$/;

export function readReceived(plan: Plan, { sheet, subjects }: Roster): SafetyData['received'] {
  const name = plan.safety?.arm;
  const column = name === undefined ? undefined : sheet.column(name, 'safety.arm');
  if (!column) return subjects.map(({ arm }) => arm);
  const arms = armNames(plan).map(fold);
  const received = subjects.map(({ row }) => {
    const arm = arms.indexOf(fold(column.cell(row)));
    if (arm < 0 && !column.isMissing(row) && !UNTREATED.test(fold(column.cell(row)))) {
      column.reject(
        row,
        `${quote(column.cell(row))} is not an arm of the plan (${listed(armNames(plan))}). Leave the cell empty for a subject who was not treated.`,
      );
    }
    return arm < 0 ? null : arm;
  });
  const untreated = received.filter((arm) => arm === null).length;
  if (untreated > 0)
    sheet.note('information', `Not treated, so left out of the safety summaries: ${counted(untreated, 'subject')}.`);
  return received;
}

export function readSafety(
  plan: Plan,
  safety: SafetyPlan,
  source: Source,
  roster: Roster,
  book: Codebook,
): SafetyData | undefined {
  const sheet = Sheet.named(source, safety.table, 'safety');
  const [idColumn, dateColumn] = [sheet && idsOf(plan, sheet), sheet?.column(safety.date, 'safety.date')];
  if (!sheet || !idColumn || !dateColumn) return undefined;
  const received = readReceived(plan, roster);
  const dated = joinRows(sheet.rows(safety.where, 'safety'), idColumn, roster).map((own) => ({
    ...own,
    day: dateColumn.isMissing(own.row) ? null : (dateColumn.date(own.row) ?? null),
  }));
  const seen = dated.filter(({ day }) => day === null || day <= source.context.cutoff);
  const kept = seen.filter(({ subject }) => received[subject] !== null);
  const rows = kept.map(({ row }) => row);
  const [termColumn, systemColumn, severityColumn] = (['term', 'system', 'severity'] as const).map((key) =>
    safety[key] === undefined ? undefined : sheet.column(safety[key], `safety.${key}`),
  );
  const [term, system] = [termColumn, systemColumn].map((column) => labelsOf(column, rows, 'Not coded'));
  const severity = labelsOf(severityColumn, rows, NO_SEVERITY);
  if (safety.severity && severityColumn)
    checkSeverities(safety.severity, safety.grades, severityColumn, sheet, rows, book);
  const [serious, fatal] = (['serious', 'fatal'] as const).map((name) =>
    readFlags(name, safety[name], sheet, rows, book),
  );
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
  warnOfDoubtfulEvents(safety, events, rows, sheet, roster);
  warnOfFilteredDeaths(safety, idColumnOf(plan, safety.table), sheet, roster, source.context.cutoff);
  const keys = new Map(events.map((event) => [event, JSON.stringify(event)]));
  events.sort(
    (a, b) =>
      a.subject - b.subject || (a.day ?? 0) - (b.day ?? 0) || ((keys.get(a) ?? '') < (keys.get(b) ?? '') ? -1 : 1),
  );
  const { cutoff } = source.context;
  const reasons = readDisposition(plan, { ...roster, sheet: roster.sheet.aside() }, cutoff, {
    vocabularies: [],
    findings: [],
  });
  const gone = (subject: number) => Boolean(reasons?.[subject]);
  const exposure = safety.exposure && readExposure(safety.exposure, roster, cutoff, { received, events }, gone);
  return { received, events, ...(exposure && { exposure }) };
}
