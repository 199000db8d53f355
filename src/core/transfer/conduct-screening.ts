// What had become, by the cut-off, of each person who was screened.
import { warnOfSpellings } from '../data/categories.ts';
import type { Column } from '../data/column.ts';
import type { Screening } from '../data/conduct.ts';
import { counted, listed } from '../data/findings.ts';
import { Sheet, type Source } from '../data/sheet.ts';
import type { Roster } from '../data/subjects.ts';
import { fold } from '../data/table.ts';
import { dayIn } from '../data/time-scale.ts';
import { type Codebook, entriesOf, labelsOf, vocabularyOf } from '../data/vocabulary.ts';
import { indices, largest, smallest } from '../numerics/arrays.ts';
import { armNames } from '../plan/arms.ts';
import type { Plan } from '../plan/schema.ts';
import { idsOf } from './join.ts';
import { NEVER_RANDOMISED } from './pooling.ts';

const NO_REASON = 'No reason given';
/** What a column of outcomes says of those who passed. */
const PASSED = /^(randomi[sz]ed|enrolled|included|entered|eligible|passed|completed|none|n\/a|not applicable)$/;

/** For each id in the subjects table: the day of entry, if any, and whether they were given an arm. */
function standings(plan: Plan, roster: Roster): Map<string, { entry?: number; hasArm: boolean }> {
  // A row that the filter drops need not be readable.
  const sheet = roster.sheet.aside();
  const [ids, arm, entries] = [
    idsOf(plan, sheet),
    sheet.column(plan.subjects.arm, 'subjects.arm'),
    sheet.column(plan.subjects.entry, 'subjects.entry'),
  ];
  const found: ReturnType<typeof standings> = new Map();
  if (!ids || !arm) return found;
  const arms = armNames(plan).map(fold);
  // A separate list may allot arms in advance, so there an arm without an entry says nothing.
  const isOwn = sheet.table.columns.some((name) => fold(name) === fold(plan.subjects.arm));
  for (const row of indices(sheet.table.rows.length).filter((own) => !ids.isMissing(own))) {
    const [name, entry, before] = [fold(arm.cell(row)), dayIn(entries, row), found.get(ids.cell(row))];
    const hasArm = arms.includes(name)
      ? isOwn || entry !== undefined
      : entry !== undefined && !arm.isMissing(row) && !NEVER_RANDOMISED.test(name);
    found.set(ids.cell(row), { entry: before?.entry ?? entry, hasArm: hasArm || Boolean(before?.hasArm) });
  }
  return found;
}

function tallyReasons(
  name: string | undefined,
  column: Column | undefined,
  rows: number[],
  sheet: Sheet,
  book: Codebook,
) {
  const labels = labelsOf(column, rows, NO_REASON).map((label) => (PASSED.test(fold(label)) ? NO_REASON : label));
  if (name && column) {
    const [entries, labelAt] = [entriesOf(column, rows), new Map(rows.map((row, at) => [row, labels[at]]))];
    warnOfSpellings(sheet, name, column, entries);
    book.vocabularies.push(
      vocabularyOf('screening.reason', name, entries, ({ row }) => `not randomised: ${labelAt.get(row)}`),
    );
  }
  return [...Map.groupBy(labels, (label) => label)]
    .map(([reason, own]) => ({ reason, people: own.length }))
    .sort((a, b) => b.people - a.people || (a.reason < b.reason ? -1 : 1));
}

export function readScreening(
  plan: Plan,
  keys: NonNullable<Plan['screening']>,
  source: Source,
  roster: Roster,
  book: Codebook,
): Screening | undefined {
  const isOwn = fold(keys.table ?? plan.subjects.table) === fold(plan.subjects.table);
  // A recode is one way to keep those who failed screening out of the subjects.
  const sheet = isOwn
    ? new Sheet({ ...roster.sheet.table, leftOut: undefined }, source)
    : Sheet.named(source, keys.table ?? '', 'screening');
  const ids = sheet && idsOf(plan, sheet);
  if (!sheet || !ids) return undefined;
  const [dates, reasons] = (['date', 'reason'] as const).map((key) =>
    keys[key] === undefined ? undefined : sheet.column(keys[key], `screening.${key}`),
  );
  const { cutoff } = source.context;
  const [entered, known] = [new Set(roster.subjects.map(({ id }) => id)), standings(plan, roster)];
  // Someone screened twice is one person. A row without an id is a person of its own.
  const people = Map.groupBy(sheet.rows(keys.where, 'screening'), (row) => (ids.isMissing(row) ? row : ids.cell(row)));
  const others = [...people].filter(([id]) => !entered.has(String(id)) || typeof id === 'number');
  const withoutCount = (why: string) => void sheet.note('warning', `${why}, so the number screened is not given.`);
  if (people.size === 0) return withoutCount('No row of screening is read');
  if (isOwn && others.length === 0)
    return withoutCount('The plan names no table of screening, and this one holds only subjects who entered');

  const reasonAt = (row: number) =>
    !reasons || reasons.isMissing(row) || PASSED.test(fold(reasons.cell(row))) ? '' : reasons.cell(row);
  const counts = { waiting: 0, filteredOut: 0, later: 0, undated: 0, unexplained: 0 };
  const failures: number[] = [];
  for (const [id, rows] of others) {
    const standing = typeof id === 'string' ? known.get(id) : undefined;
    const days = rows.map((row) => dayIn(dates, row));
    const first = smallest([...days, standing?.entry].filter((day) => day !== undefined));
    if (!standing && !rows.some(reasonAt)) counts.unexplained++;
    if (first > cutoff && first < Infinity) counts.later++;
    else if ((standing?.entry ?? cutoff) > cutoff && (standing?.hasArm === true || !rows.some(reasonAt)))
      counts.waiting++;
    else if (standing?.hasArm) counts.filteredOut++;
    else {
      // The reason is that of the last screening by the cut-off, whatever the order of the rows.
      const ranks = days.map((day) => ((day ?? 0) > cutoff ? -Infinity : (day ?? -Number.MAX_VALUE)));
      const last = rows.filter((_, at) => ranks[at] === largest(ranks));
      failures.push(last.reduce((a, b) => (reasonAt(b) > reasonAt(a) ? b : a)));
    }
    if (first === Infinity) counts.undated++;
  }

  const unlisted = [...entered].filter((id) => !people.has(id));
  if (unlisted.length > 0) {
    const lack = `No row of screening for ${counted(unlisted.length, 'subject')} who entered (${listed(unlisted)})`;
    if (counts.unexplained > 0)
      return withoutCount(
        `${lack}. They may be among the ${counted(counts.unexplained, 'other')} with no reason for not being randomised`,
      );
    // A log of failures alone is usual.
    sheet.note(unlisted.length < entered.size ? 'warning' : 'information', `${lack}. They are counted as screened.`);
  }
  const notes = [
    ['information', 'People not known to be screened by the cut-off, so not counted', counts.later],
    ['warning', 'People screened on no known date, so counted at every cut-off', counts.undated],
    [
      'information',
      'People with several rows of screening, each counted once',
      [...people.values()].filter((rows) => rows.length > 1).length,
    ],
  ] as const;
  for (const [level, what, count] of notes) if (count > 0) sheet.note(level, `${what}: ${count}.`);
  const { waiting, filteredOut } = counts;
  return { notRandomised: tallyReasons(keys.reason, reasons, failures, sheet, book), waiting, filteredOut };
}
