// Deaths by the cut-off, from every source that tells of them, each subject once.
import { counted } from '../data/findings.ts';
import { type Death, dateOfDeath, DEATH_SOURCES, type DeathSource } from '../data/safety.ts';
import { Sheet, type Source } from '../data/sheet.ts';
import type { Roster } from '../data/subjects.ts';
import { fold } from '../data/table.ts';
import { dayIn } from '../data/time-scale.ts';
import { labelsOf } from '../data/vocabulary.ts';
import { joinRows } from '../endpoints/source.ts';
import type { Plan, SafetyPlan } from '../plan/schema.ts';
import { isOfSubjects } from '../plan/tables.ts';
import { idsOf } from './join.ts';
import { mentionsDeath, saysSubjectDied } from './safety-codes.ts';
import { noteSubjects } from './safety-doubts.ts';

/** By subject, what one source says, whatever the cut-off. */
type Told = Map<number, { day: number | null; cause?: string }>;

const NO_CAUSE = /^(|none|n\/a|not applicable|alive|-)$/;

function readRecords(plan: Plan, keys: NonNullable<SafetyPlan['deaths']>, source: Source, roster: Roster): Told {
  const told: Told = new Map();
  const isOwn = keys.table === undefined || isOfSubjects(plan, keys.table);
  const sheet = isOwn ? roster.sheet : Sheet.named(source, keys.table ?? '', 'safety.deaths');
  const [ids, dates] = [sheet && idsOf(plan, sheet), sheet?.column(keys.date, 'safety.deaths.date')];
  if (!sheet || !ids || !dates) return told;
  const kept = new Set(sheet.rows(keys.where, 'safety.deaths'));
  const rows = isOwn
    ? roster.subjects.map(({ row }, subject) => ({ row, subject })).filter(({ row }) => kept.has(row))
    : joinRows([...kept], ids, roster);
  const causeColumn = keys.cause === undefined ? undefined : sheet.column(keys.cause, 'safety.deaths.cause');
  const causes = labelsOf(
    causeColumn,
    rows.map(({ row }) => row),
    '',
  ).map((cause) => (NO_CAUSE.test(fold(cause)) ? '' : cause));
  const bySubject = Map.groupBy(
    rows.map(({ row, subject }, at) => ({ row, subject, day: dayIn(dates, row), cause: causes[at] })),
    ({ subject }) => subject,
  );
  // A table with a row for everyone has the living too, and a filter may be for something else.
  const listsOnlyDeaths =
    Object.entries(keys.where ?? {})
      .flat(2)
      .some((word) => /dth|death|died|dead|deceased|fatal/i.test(String(word))) ||
    (!isOwn && bySubject.size < roster.subjects.length / 2);
  let living = 0;
  for (const [subject, own] of bySubject) {
    const dated = own.filter(({ day }) => day !== undefined);
    const other = dated.find(({ day }) => day !== dated[0].day);
    if (other)
      dates.reject(
        other.row,
        `Subject "${roster.subjects[subject].id}" has another date of death in row ${sheet.table.rowNumbers[dated[0].row]}.`,
      );
    const cause = [...new Set(own.flatMap((one) => one.cause || []))].sort().join(' + ') || undefined;
    if (dated.length > 0 || cause || listsOnlyDeaths) told.set(subject, { day: dated.at(0)?.day ?? null, cause });
    else living++;
  }
  if (living > 0 && (keys.where ?? !isOwn))
    sheet.note(
      'warning',
      `safety.deaths gives neither a date nor a cause for ${counted(living, 'subject')}, who count as alive. To count those who died, choose them in safety.deaths.where by a column such as DTHFL.`,
    );
  return told;
}

/** The disposition's own reader reports what is wrong with its columns. */
function readLeavers({ disposition }: Plan, roster: Roster): Told {
  const told: Told = new Map();
  const [reasons, dates] = [disposition?.reason, disposition?.date].map((name) =>
    name === undefined ? undefined : roster.sheet.aside().column(name, 'disposition.date'),
  );
  if (!reasons) return told;
  const doubtful: number[] = [];
  for (const [subject, { row }] of roster.subjects.entries()) {
    if (saysSubjectDied(reasons.cell(row))) told.set(subject, { day: dayIn(dates, row) ?? null });
    else if (mentionsDeath(reasons.cell(row))) doubtful.push(subject);
  }
  const what = "A reason for leaving that speaks of death but may not mean the subject's, so not counted as one";
  noteSubjects(roster, 'warning', what, doubtful);
  return told;
}

function warnOfDisagreements(plan: Plan, deaths: Death[], roster: Roster): void {
  const warn = (what: string, holds: (death: Death) => boolean) =>
    noteSubjects(
      roster,
      'warning',
      what,
      deaths.filter(holds).map(({ subject }) => subject),
    );
  const lacking: [DeathSource, unknown, string][] = [
    ['record', plan.safety?.deaths, 'not in safety.deaths'],
    ['event', plan.safety?.fatal, 'with no fatal adverse event'],
    ['leaving', plan.disposition, 'not as the reason for leaving'],
  ];
  for (const [source, isRead, what] of lacking)
    if (isRead) warn(`Counted as dead, though ${what}`, ({ days, later }) => days[source] === undefined && !later);
  warn(
    'Counted as dead for a fatal event that began by the cut-off, though they died after it',
    ({ later }) => !!later,
  );
  warn('A death without a date, so counted at every cut-off', ({ days }) => dateOfDeath(days) === null);
  warn(
    'The date of death is not the date of leaving for it, and safety.deaths is followed',
    ({ days: { record, leaving } }) => typeof record === 'number' && typeof leaving === 'number' && record !== leaving,
  );
  warn(
    'A fatal event began after the date of death',
    ({ days }) => (days.event ?? -Infinity) > (dateOfDeath(days) ?? 0),
  );
  warn(
    'Died before entering the trial',
    ({ subject, days }) => (days.record ?? days.leaving ?? Infinity) < roster.subjects[subject].entry,
  );
}

/** `ofEvents` are those of the fatal events, after the cut-off too. */
export function readDeaths(plan: Plan, source: Source, roster: Roster, ofEvents: Record<'seen' | 'later', Death[]>) {
  const { cutoff } = source.context;
  const keys = plan.safety?.deaths;
  const told: Record<DeathSource, Told> = {
    record: keys ? readRecords(plan, keys, source, roster) : (new Map() as Told),
    leaving: readLeavers(plan, roster),
    event: new Map(
      [...ofEvents.later, ...ofEvents.seen].map(({ subject, days, cause }) => [
        subject,
        { day: days.event ?? null, cause: cause ?? undefined },
      ]),
    ),
  };
  const deaths = roster.subjects.flatMap((_, subject): Death[] => {
    const said = DEATH_SOURCES.flatMap((name) => {
      const own = told[name].get(subject);
      return own ? [{ name, ...own }] : [];
    });
    const seen = said.filter(({ day }) => day === null || day <= cutoff);
    // A source without a date yields to one that dates the death later. A fatal event is counted as such regardless.
    const isLater = seen.length < said.length && seen.every(({ name, day }) => day === null || name === 'event');
    const kept = isLater ? seen.filter(({ name }) => name === 'event') : seen;
    if (kept.length === 0) return [];
    const days = Object.fromEntries(kept.map(({ name, day }) => [name, day]));
    return [{ subject, days, cause: kept.find(({ cause }) => cause)?.cause ?? null, ...(isLater && { later: true }) }];
  });
  warnOfDisagreements(plan, deaths, roster);
  return deaths;
}
