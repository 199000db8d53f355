// Deaths from all sources: how many, when, of what, and where the sources disagree.
import { capitalised, NONE, series } from '../../base/words.ts';
import { counted } from '../../data/findings.ts';
import { dateOfDeath, DEATH_SOURCES, type DeathSource, sourcesOf } from '../../data/safety.ts';
import type { DeathsResult, ListedDeath } from '../../look/summaries/safety-deaths.ts';
import type { SafetyResult } from '../../look/summaries/safety.ts';
import type { Plan } from '../../plan/schema.ts';
import { type Block, detail, figure, heading, note, table, text, words } from '../common/document.ts';
import { whole } from '../common/format.ts';
import {
  armColumns,
  boundedTable,
  commonestFirst,
  type CountRow,
  flagRows,
  hasSteps,
  labelColumn,
  riskChart,
  subjectsByArm,
} from './safety-parts.ts';

const MOST_CAUSES = 6;
const NO_CAUSE = 'Cause not given';

const SOURCE_NAMES: Record<DeathSource, string> = {
  record: 'the death records',
  leaving: 'the reasons for leaving',
  event: 'the fatal adverse events',
};

function sourcesRead(plan: Plan, { withheld }: DeathsResult): DeathSource[] {
  const keys = { record: plan.safety?.deaths, leaving: !withheld && plan.disposition, event: plan.safety?.fatal };
  return DEATH_SOURCES.filter((source) => keys[source]);
}

/** Reasons for leaving may be codes, so that their silence proves nothing. */
const canTell = ({ safety }: Plan, { listing }: DeathsResult) =>
  listing.length > 0 || (safety?.deaths ?? safety?.fatal) !== undefined;

const whatOf = ({ withheld }: DeathsResult) => (withheld ? 'recordedDeath' : 'death');

/** An older result knows only of fatal events, and calls them that. */
export function deathRows(plan: Plan, safety: SafetyResult): CountRow[] {
  const { deaths } = safety;
  if (!deaths) return flagRows(plan, safety, ['fatal']);
  const counts = deaths.arms.map(({ subjects }) => subjects);
  return canTell(plan, deaths) ? [{ label: 'Death', counts, what: whatOf(deaths), names: [] }] : [];
}

/** What the counts by arm leave out. It goes wherever they do. */
export function uncountedDeaths({ deaths }: SafetyResult): string[] {
  if (!deaths) return [];
  const untreated = deaths.listing.filter(({ arm }) => arm === null).length;
  return [
    untreated > 0 && `Not in these counts: ${counted(untreated, 'death')} among those who were not treated.`,
    deaths.filtered > 0 &&
      `Not in these counts: ${counted(deaths.filtered, 'subject')} with a fatal event in rows that the plan leaves out.`,
    deaths.withheld &&
      'A death given only as a reason for leaving is not counted in a safety review, since an endpoint reads those reasons.',
  ].filter((sentence) => typeof sentence === 'string');
}

function disagreements(read: DeathSource[], listing: ListedDeath[]): string {
  const count = (holds: (death: ListedDeath) => boolean) => listing.filter(holds).length;
  const kinds: [number, string][] = [
    ...read.map((source): [number, string] => [
      count(({ dates, later }) => !later && dates[source] === undefined),
      `missing from ${SOURCE_NAMES[source]}`,
    ]),
    [
      count(({ dates: { record, leaving, event } }) => {
        const date = record ?? leaving;
        return !!date && ((leaving ?? date) !== date || (event ?? date) > date);
      }),
      'with dates that conflict',
    ],
    [count(({ later }) => later === true), 'after the cut-off, from an event that began before it'],
  ];
  const said = kinds.filter(([some]) => some > 0).map(([some, what]) => `${whole(some)} ${what}`);
  if (said.length > 0) return ` The sources disagree: ${series(said)}.`;
  return read.length > 1 ? ' The sources agree.' : '';
}

const isByOnset = ({ dates, later }: ListedDeath) => !later && !!dates.event && !(dates.record ?? dates.leaving);

const dateText = (death: ListedDeath) =>
  death.later ? 'After the cut-off' : (dateOfDeath(death.dates) ?? NONE) + (isByOnset(death) ? ' (onset)' : '');

export const DEATH_COLUMNS = [
  words<ListedDeath>('Subject', ({ id }) => id),
  words<ListedDeath>('Received', ({ arm }) => arm ?? 'Not treated'),
  words<ListedDeath>('Date', dateText),
  words<ListedDeath>('Cause', ({ cause }) => cause ?? NO_CAUSE),
];

function curveBlocks(plan: Plan, { curves, listing }: DeathsResult): Block[] {
  if (curves === null)
    return [note('A safety review does not draw the deaths over time, since an endpoint reads their data.')];
  if (!hasSteps(curves)) return [];
  const byOnset = listing.filter((death) => death.arm !== null && isByOnset(death));
  const caption = [
    `Deaths by treatment received (Kaplan–Meier). The living are followed until ${plan.disposition ? 'they leave the trial' : 'the cut-off'}. Where few are at risk, one death makes a large step.`,
    byOnset.length > 0 && `Dated by the onset of the fatal event, for lack of another date: ${whole(byOnset.length)}.`,
    curves.omitted > 0 && `Not drawn, being undated or after the cut-off: ${whole(curves.omitted)}.`,
  ];
  return [figure(caption.filter(Boolean).join(' '), [riskChart('', curves, 'Days since entry', 'Died, %')])];
}

export function deathBlocks(plan: Plan, safety: SafetyResult): Block[] {
  const { deaths } = safety;
  if (!deaths || !canTell(plan, deaths)) return [];
  const { listing } = deaths;
  const read = sourcesRead(plan, deaths);
  const sources = series(read.map((source) => SOURCE_NAMES[source]));
  if (listing.length === 0)
    return [
      heading('Deaths'),
      text([`${capitalised(sources)}, as the plan reads them, show no death.`, ...uncountedDeaths(safety)].join(' ')),
    ];
  const treated = listing.filter(({ arm }) => arm !== null);
  const causes = [...Map.groupBy(treated, ({ cause }) => cause)].map(([cause, own]): CountRow => ({
    label: cause ?? NO_CAUSE,
    counts: subjectsByArm(safety, own).map(({ length }) => length),
    what: whatOf(deaths),
    names: [cause ?? ''],
  }));
  const titles = { record: 'Death record', leaving: 'Left for death', event: 'Fatal event began' };
  const bySource = read.map((source) =>
    words<ListedDeath>(titles[source], ({ dates }) =>
      sourcesOf(dates).includes(source) ? (dates[source] ?? 'undated') : NONE,
    ),
  );
  const [subject, received, date, cause] = DEATH_COLUMNS;
  return [
    heading('Deaths'),
    text(`${counted(listing.length, 'death')} in all, from ${sources}.${disagreements(read, listing)}`),
    ...curveBlocks(plan, deaths),
    ...boundedTable(
      'Deaths by cause, commonest first.',
      commonestFirst(causes),
      [labelColumn('Cause'), ...armColumns(safety)],
      MOST_CAUSES,
    ),
    ...detail(
      table('Every death, with the date that each source gives.', listing, [
        subject,
        received,
        cause,
        ...(listing.some(({ later }) => later) ? [date] : []),
        ...bySource,
      ]),
    ),
  ];
}
