// Adverse events, and the treatment that each subject received.
import { counted, listed, quote } from '../data/findings.ts';
import { NO_SEVERITY } from '../data/severity.ts';
import { Sheet, type Source } from '../data/sheet.ts';
import type { Roster } from '../data/subjects.ts';
import { fold } from '../data/table.ts';
import { type Codebook, labelsOf } from '../data/vocabulary.ts';
import { type AdverseEvent, deathsAmong, type SafetyData } from '../data/safety.ts';
import { dayIn } from '../data/time-scale.ts';
import { joinRows } from '../endpoints/source.ts';
import { armNames } from '../plan/arms.ts';
import type { Plan, SafetyPlan } from '../plan/schema.ts';
import { idColumnOf } from '../plan/tables.ts';
import { readDisposition } from './disposition.ts';
import { idsOf } from './join.ts';
import { checkSeverities, readFlags } from './safety-codes.ts';
import { readDeaths } from './safety-deaths.ts';
import { warnOfDoubtfulEvents, warnOfFilteredDeaths } from './safety-doubts.ts';
import { readExposure } from './safety-exposure.ts';
import { warnOfNearTerms } from './safety-groups.ts';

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

/** The disposition's own reader reports what is wrong with its columns. */
function daysOfLeaving(plan: Plan, roster: Roster, cutoff: number): SafetyData['left'] {
  const sheet = roster.sheet.aside();
  const reasons = readDisposition(plan, { ...roster, sheet }, cutoff, { vocabularies: [], findings: [] });
  const dates = plan.disposition && sheet.column(plan.disposition.date, 'disposition.date');
  return reasons?.map((reason, subject) =>
    reason === null ? null : (dayIn(dates, roster.subjects[subject].row) ?? null),
  );
}

/** Those among rows that no table counts, since they are of the untreated or come after the cut-off. */
function uncountedDeaths(
  { fatal, term }: SafetyPlan,
  sheet: Sheet,
  rows: { row: number; subject: number; day: number | null }[],
) {
  const [flags, terms] = [fatal?.column, term].map((name) =>
    name === undefined ? undefined : sheet.aside().column(name, ''),
  );
  const own = rows.filter(({ row }) => fatal && flags?.matches(row, fatal.values));
  const names = labelsOf(
    terms,
    own.map(({ row }) => row),
    'Not coded',
  );
  return deathsAmong(own.map((event, at) => ({ ...event, term: names[at], fatal: true })));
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
  const { cutoff } = source.context;
  const { seen = [], later = [] } = Object.groupBy(dated, ({ day }) => ((day ?? cutoff) <= cutoff ? 'seen' : 'later'));
  const kept = seen.filter(({ subject }) => received[subject] !== null);
  const rows = kept.map(({ row }) => row);
  const [termColumn, systemColumn, severityColumn] = (['term', 'system', 'severity'] as const).map((key) =>
    safety[key] === undefined ? undefined : sheet.column(safety[key], `safety.${key}`),
  );
  const [term, system] = [termColumn, systemColumn].map((column) => labelsOf(column, rows, 'Not coded'));
  const severity = labelsOf(severityColumn, rows, NO_SEVERITY);
  if (safety.severity && severityColumn)
    checkSeverities(safety.severity, safety.grades, severityColumn, sheet, rows, book);
  const [serious, fatal, related, discontinued] = (['serious', 'fatal', 'related', 'discontinued'] as const).map(
    (name) => readFlags(name, safety[name], sheet, rows, book),
  );
  const notes = [
    ['information', 'after the cut-off, so not counted', later.length],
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
    ...(safety.related && { related: related[at] }),
    ...(safety.discontinued && { discontinued: discontinued[at] }),
  }));
  warnOfDoubtfulEvents(safety, events, rows, sheet, roster);
  warnOfNearTerms(safety, term, sheet);
  const filtered = warnOfFilteredDeaths(safety, idColumnOf(plan, safety.table), sheet, roster, cutoff);
  events.sort(
    (a, b) => a.subject - b.subject || (a.day ?? 0) - (b.day ?? 0) || (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1),
  );
  const untreated = seen.filter(({ subject }) => received[subject] === null);
  const deaths = readDeaths(plan, source, roster, {
    seen: [...deathsAmong(events), ...uncountedDeaths(safety, sheet, untreated)],
    later: uncountedDeaths(safety, sheet, later),
  });
  const [dead, left] = [new Set(deaths.map(({ subject }) => subject)), daysOfLeaving(plan, roster, cutoff)];
  const gone = (subject: number) => dead.has(subject) || typeof left?.[subject] === 'number';
  const exposure = safety.exposure && readExposure(safety.exposure, roster, cutoff, { received, events }, gone);
  const filteredDeaths = filtered.filter((subject) => !dead.has(subject)).length;
  return { received, events, deaths, filteredDeaths, ...(left && { left }), ...(exposure && { exposure }) };
}
