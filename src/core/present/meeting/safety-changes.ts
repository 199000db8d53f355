// What is new since the last meeting. Deaths and listed events are matched by subject, so that a withdrawal hides no new one.
import { differ } from '../../base/differences.ts';
import { NONE, series } from '../../base/words.ts';
import { dayOf } from '../../data/dates.ts';
import { counted } from '../../data/findings.ts';
import { fold } from '../../data/table.ts';
import { safetyForReview } from '../../look/summaries/safety-review.ts';
import type { ListedEvent, SafetyResult } from '../../look/summaries/safety.ts';
import { sum } from '../../numerics/arrays.ts';
import type { Plan } from '../../plan/schema.ts';
import { mappingOf } from '../../plan/tables.ts';
import { type Held, meetingName } from '../../rules/meetings.ts';
import { matchEvents } from '../../transfer/losses.ts';
import { type Block, detail, figures, heading, note, table, text, words } from '../common/document.ts';
import { longDate, whole } from '../common/format.ts';
import { DEATH_COLUMNS } from './safety-deaths.ts';
import { boundedTable, countedBy, type CountRow, eventColumns, gravestFirst, subjectsByArm } from './safety-parts.ts';

const MOST_LISTED = 6;
/** A longer list of changes in one cell could not be matched to its arms. */
const MOST_ARMS_APART = 4;

export interface Earlier {
  name: string;
  cutoff: string;
  plan: Plan;
  /** As that meeting saw it. */
  safety: SafetyResult;
}

export function earlierOf(before?: Held): Earlier | undefined {
  if (!before) return undefined;
  const { meeting, plan, result } = before;
  const safety = meeting.kind === 'review' ? safetyForReview(plan, result.safety) : result.safety;
  return safety ? { name: meetingName(meeting), cutoff: result.cutoff, plan, safety } : undefined;
}

/** The plan's keys that a count rests on. */
function definition(plan: Plan, { what, names }: Pick<CountRow, 'what' | 'names'>): unknown {
  if (!plan.safety) return undefined;
  const { table: name, where, arm, date, term, serious, fatal, related, discontinued, deaths, groups } = plan.safety;
  const flags = {
    serious: [serious, fatal],
    seriousRelated: [serious, fatal, related],
    related: [related],
    discontinued: [discontinued],
    fatal: [fatal],
    death: [fatal],
    recordedDeath: [fatal],
  };
  const used = new Map(Object.entries(flags)).get(what) ?? [];
  const columns = [...Object.keys(where ?? {}), ...used.map((flag) => flag?.column), what === 'group' && term];
  const recodes = Object.entries(mappingOf(plan, name).recode ?? {}).filter(([column]) =>
    columns.some((own) => own && fold(own) === fold(column)),
  );
  return [
    [name, where, arm, date, recodes],
    used.map((flag) => flag && [flag.column, flag.values.map(String).sort()]),
    what === 'group' && [term, new Map(Object.entries(groups ?? {})).get(names[0])?.map(String).sort()],
    (what === 'death' || what === 'recordedDeath') && deaths && [deaths.table, deaths.where, deaths.date],
    what === 'death' && plan.disposition && [plan.disposition.reason, plan.disposition.date],
  ];
}

const isAlike = (plan: Plan, earlier: Earlier, row: Pick<CountRow, 'what' | 'names'>) =>
  !differ(definition(plan, row), definition(earlier.plan, row));

/** The earlier counts of the same thing, if there are any. */
function countsThen(plan: Plan, safety: SafetyResult, earlier: Earlier, row: CountRow): number[] | undefined {
  const { what, names } = row;
  const { overview, deaths, special } = earlier.safety;
  const ofArms = (arms?: { arm: string; subjects: number }[]) =>
    arms && safety.arms.map(({ arm }) => arms.find((own) => own.arm === arm)?.subjects ?? 0);
  const ofFlag = (flag: string) => {
    const subjects = new Map(Object.entries(overview)).get(flag)?.subjects;
    return ofArms(subjects && Object.entries(subjects).map(([arm, count]) => ({ arm, subjects: count })));
  };
  if (what === 'group')
    return isAlike(plan, earlier, row) ? ofArms(special?.find(({ name }) => name === names[0])?.arms) : undefined;
  if (what !== 'death' && what !== 'recordedDeath') return isAlike(plan, earlier, row) ? ofFlag(what) : undefined;
  if (deaths && deaths.withheld === safety.deaths?.withheld)
    return isAlike(plan, earlier, row) ? ofArms(deaths.arms) : undefined;
  // One of the two did not use the reasons for leaving, which matters only if they add a death.
  const addsNone = [safety.deaths, deaths].every((own) =>
    (own?.listing ?? []).every(({ dates }) => dates.record !== undefined || dates.event !== undefined),
  );
  if (!addsNone || !isAlike(plan, earlier, { what: 'recordedDeath', names })) return undefined;
  return deaths ? ofArms(deaths.arms) : ofFlag('fatal');
}

const signed = (change: number) => (change === 0 ? '0' : `${change > 0 ? '+' : '−'}${whole(Math.abs(change))}`);

/** The change in each row's counts, and a sentence if some cannot be compared. */
export function changeColumn(plan: Plan, safety: SafetyResult, earlier: Earlier, rows: CountRow[]) {
  const then = new Map(rows.map((row) => [row, countsThen(plan, safety, earlier, row)]));
  const isPooled = safety.arms.length > MOST_ARMS_APART;
  const column = figures<CountRow>(`Change since ${earlier.name}${isPooled ? ', all arms' : ''}`, (row) => {
    const changes = then.get(row)?.map((count, arm) => row.counts[arm] - count);
    return changes ? (isPooled ? [sum(changes)] : changes).map(signed).join(', ') : NONE;
  });
  const unlike = [...then.values()].includes(undefined);
  return { column, remarks: unlike ? [`A dash marks what ${earlier.name} did not count, or counted otherwise.`] : [] };
}

function eventChanges(was: ListedEvent[], is: ListedEvent[], cutoff: string) {
  const [before, after] = [was, is].map((events) =>
    Map.groupBy(
      events.map((event) => ({ ...event, day: event.date === null ? null : dayOf(event.date) })),
      ({ id }) => id,
    ),
  );
  const matches = [...new Set([...after.keys(), ...before.keys()])].map((id) =>
    matchEvents(before.get(id) ?? [], after.get(id) ?? [], dayOf(cutoff)),
  );
  return { added: matches.flatMap(({ added }) => added), lost: matches.flatMap(({ lost }) => lost) };
}

function deathChanges({ deaths }: SafetyResult, earlier: SafetyResult) {
  if (!deaths) return undefined;
  // A review that withholds the reasons for leaving must not tell which earlier deaths rested on them.
  const comparable = earlier.deaths?.listing.filter(
    ({ dates }) => !deaths.withheld || dates.record !== undefined || dates.event !== undefined,
  );
  const was = comparable ?? earlier.listing.filter(({ fatal }) => fatal);
  const [known, dead] = [earlier.deaths?.listing ?? was, deaths.listing].map((own) => new Set(own.map(({ id }) => id)));
  const lost = new Map(was.filter(({ id }) => !dead.has(id)).map(({ id, arm }) => [id, { id, arm }]));
  return { added: deaths.listing.filter(({ id }) => !known.has(id)), lost: [...lost.values()] };
}

/** Each is absent where either meeting could not tell. */
function changesOf(plan: Plan, safety: SafetyResult, earlier: Earlier) {
  const plans = [plan, earlier.plan].map((own) => own.safety);
  const tellsDeaths = (plan.safety?.deaths ?? plan.safety?.fatal ?? safety.deaths?.listing.at(0)) !== undefined;
  return {
    deaths: tellsDeaths ? deathChanges(safety, earlier.safety) : undefined,
    serious: plans.every((own) => own?.serious)
      ? eventChanges(earlier.safety.listing, safety.listing, earlier.cutoff)
      : undefined,
    endings:
      safety.endings && earlier.safety.endings && eventChanges(earlier.safety.endings, safety.endings, earlier.cutoff),
  };
}

/** For the first page, whose changes are net of these. */
export function withdrawals(plan: Plan, safety: SafetyResult, earlier: Earlier): string[] {
  const { deaths, serious } = changesOf(plan, safety, earlier);
  const said = [
    deaths?.lost.length && counted(deaths.lost.length, 'death'),
    serious?.lost.length && counted(serious.lost.length, 'serious event'),
  ].filter((part) => typeof part === 'string');
  return said.length > 0 ? [`Reported at ${earlier.name} and no longer counted: ${series(said)}.`] : [];
}

export function changeBlocks(plan: Plan, safety: SafetyResult, before?: Held): Block[] {
  const earlier = earlierOf(before);
  if (!earlier)
    return before
      ? [note(`No adverse events were read at ${meetingName(before.meeting)}, so all are new to the board.`)]
      : [];
  const { deaths, serious, endings } = changesOf(plan, safety, earlier);
  const kinds = [
    ['death', 'death', deaths],
    ['serious event', 'serious', serious],
    ['event that ended treatment', 'discontinued', endings],
  ] as const;
  const rows = kinds.flatMap(([noun, , own]) => [
    ...(own ? [{ label: `New ${noun}`, ids: subjectsByArm(safety, own.added), isNow: true }] : []),
    ...(own?.lost.length ? [{ label: `Withdrawn ${noun}`, ids: subjectsByArm(safety, own.lost), isNow: false }] : []),
  ]);
  if (rows.length === 0) return [];
  const amended = kinds.filter(([, what, own]) => own && !isAlike(plan, earlier, { what, names: [] }));
  const isWider =
    deaths &&
    (!earlier.safety.deaths || earlier.safety.deaths.withheld) &&
    !safety.deaths?.withheld &&
    plan.disposition;
  const late = serious?.added.filter(({ date }) => date !== null && date <= earlier.cutoff).length ?? 0;
  const remarks = [
    late > 0 && `Of the new serious events, ${whole(late)} began by that cut-off and came to light since.`,
    amended.length > 0 &&
      `The plan has since changed what counts as ${series(amended.map(([noun]) => `${/^e/.test(noun) ? 'an' : 'a'} ${noun}`))}, which may account for some of these.`,
    isWider && `Deaths given only as a reason for leaving were not counted at ${earlier.name}, so any are new here.`,
  ].filter((remark) => typeof remark === 'string');
  type Row = (typeof rows)[number];
  const columns = safety.arms.map(({ arm }, index) =>
    figures<Row>(
      arm,
      ({ ids }) => whole(ids[index].length),
      // One whose event is withdrawn may be gone from the data, or in another arm.
      ({ ids, isNow }) => (isNow ? countedBy({ what: 'listed', names: ids[index] }, index) : null),
    ),
  );
  const since = `since ${earlier.name}`;
  const lost = serious?.lost ?? [];
  return [
    heading(`New ${since}`),
    table(`Subjects with something new ${since}, which had data to ${longDate(earlier.cutoff)}.`, rows, [
      words<Row>('Event', ({ label }) => label),
      ...columns,
    ]),
    ...(remarks.length > 0 ? [text(remarks.join(' '))] : []),
    ...boundedTable(`Deaths new ${since}.`, deaths?.added ?? [], DEATH_COLUMNS, MOST_LISTED),
    ...boundedTable(
      `Serious events new ${since}, the gravest first.`,
      gravestFirst(serious?.added ?? []),
      eventColumns(plan),
      MOST_LISTED,
    ),
    ...(lost.length > 0 ? detail(table(`Serious events withdrawn ${since}.`, lost, eventColumns(earlier.plan))) : []),
  ];
}
