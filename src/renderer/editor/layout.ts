// Which of the plan's fields are folded away, and the help and default of those that are written by hand.
import type { Field, Group } from './fields.ts';

/** A key with its numbers and names left out, as in "tests.boundary.alpha". */
function kindOfKey({ path }: Pick<Field, 'path'>): string {
  const named = path[0] === 'endpoints' || path[0] === 'tables' ? path.toSpliced(1, 1) : path;
  return named.filter((part) => typeof part === 'string' && part !== 'components').join('.');
}

/** The first that fits. */
const FOLDS: [RegExp, string][] = [
  [/^subjects\.join/, 'The arms are in another file'],
  [/^subjects\.where/, 'Only some rows are subjects'],
  [/^arms\.labels/, 'Short names for the arms'],
  [/^(baseline|categorical)/, 'Baseline characteristics'],
  [/^tables\.(recode|labels)/, 'Recoding and labels'],
  [/^endpoints\.where/, 'Only some rows count'],
  [/^endpoints\.first/, 'The first of several events'],
  [/^endpoints\.(event\.(censored|competing)|competing)/, 'Censoring and competing events'],
  [/^endpoints\.(entryDay|origin|landmarks)/, 'Origin of time, and landmarks'],
  [/^endpoints\.(label|importance)/, 'In reports'],
  [/^tests\.(scores|treatments)/, 'Several arms at once'],
  [/^tests\.statistic\.(?!(kind|margin|time|visits?|then|allocation)$)/, 'Options of the statistic'],
  [/^tests\.boundary\.futility/, 'Futility'],
  [/^tests\.boundary\.harm/, 'Harm'],
  [/^tests\.(design|sizing)/, 'Power and size'],
  [/^tests\.(after|looks|boundary\.afterOverrule)/, 'When it counts'],
  [/^tests\.resize/, 'Resizing'],
  [/^tests\.(subgroups|where)/, 'Population and subgroups'],
  [/^bands\.(replicates|seed)/, 'Replicates and seed'],
  [/^bands\.hazardRatio/, 'A hazard ratio over time'],
  [/^bands\.(arm|minAtRisk|limits|estimator|weight|margin)$/, 'Options of the curve'],
  [/^bands\.mayDeclare/, 'Declarations before a look'],
  [/^(safety|laboratory|vitals|screening|deviations)(\.deaths)?\.where/, 'Only some rows count'],
  [/^safety\.(system|severity|grades|arm)/, 'Body system, severity and treatment received'],
  [/^safety\.(related|discontinued)/, 'Relatedness and action taken'],
  [/^safety\.groups/, 'Groups of terms'],
];

const WORDS: Record<string, [help: string, absent?: string] | undefined> = {
  'trial.id': ["The protocol's number or short name."],
  'trial.title': ['As the reports will print it.'],
  plannedLooks: ['The final analysis is one of them.'],
  'subjects.table': ['The file with one row for each subject.'],
  'subjects.id': ['Other tables name a subject by it too.'],
  'subjects.arm': ['The arm as randomised.'],
  'subjects.entry': ['The date of randomisation.'],
  'arms.control': ['As the data spell it.'],
  'arms.treatments': ['Every arm but the control.'],
  baseline: ['Summarised by arm in the reports.'],
  categorical: ['Counted by value, such as a stage of 1 to 4.'],
  'schedule.dates': ['One for each planned look.'],
  'schedule.accrual': ['The planned enrolment so far, at two or more dates.'],
  'reading.dateOrder': ['For dates such as 03/04/2025.', 'told from the file'],
  'reading.twoDigitYearsFrom': ['With 1950, 49 is 2049 and 50 is 1950.', 'none'],
  'reading.partialDates': ['For a date that lacks its day or month.', 'none'],
  'reading.dayNumbers': ['For dates that are stored as numbers.', 'told from the file'],
  'reading.decimal': ['For numbers such as 1,250.', 'told from the file'],
  'reading.encoding': ['For text that is not Unicode, such as windows-1252.', 'Unicode'],
  'endpoints.kind': ['What is recorded for each subject.'],
  'tests.id': ['A short name, by which other rules refer to it.'],
  'tests.endpoint': ['One from the Endpoints tab.'],
  'tests.treatment': ['Other arms are left out of this test.'],
  'tests.scores': ['For a test of trend. An arm without a score is left out.'],
  'tests.treatments': ['Compared with the control in one chi-square test.'],
  'tests.after': ['That test must first cross for benefit.', 'at once'],
  'tests.subgroups': ['Estimated within each, and not tested.'],
  'bands.id': ['A short name for reports.'],
  'bands.alpha': ['0.05 gives a 95% band over all looks and times.'],
  'bands.rule.family': ['How alpha is shared among the looks.'],
  'bands.replicates': ['The least number of curves to simulate. It is set for you.'],
  'bands.seed': ['Makes the band the same each time. It is set for you.'],
  'bands.endpoint': ['The endpoint whose curve is drawn.'],
  'bands.treatment': ["The curve is this arm's minus the control's.", 'the only one'],
  'bands.arm': ["The curve is this arm's own.", 'a difference'],
  'bands.minAtRisk': ['The band ends where an arm has fewer.', '10'],
  'bands.limits': ['The recommended kind is chosen for you.', 'by the curve'],
  'bands.estimator': ['For a time to an event.', 'kaplan-meier'],
  'bands.weight': ['A factor on the width from each time on, starting at 0.'],
  'bands.hazardRatio.intervals': ['The times at which intervals start, from 0.'],
  'bands.hazardRatio.covariates': ['Subject columns to adjust for.'],
  'bands.hazardRatio.categorical': ['The covariates that are categories.'],
  'bands.mayDeclare.alpha': ["A look's share of alpha may be set before that look."],
  'bands.mayDeclare.drop': ["A joint band's curve may be dropped before a look."],
};

const FOLDED_GROUPS = /^(schedule|reading|safety\..*|laboratory|vitals|screening|disposition|deviations)$/;

function laidOut(field: Field): Field {
  const key = kindOfKey(field);
  const [help, absent] = WORDS[key] ?? [];
  return { help, absent, fold: FOLDS.find(([keys]) => keys.test(key))?.[1], ...field };
}

export const withLayout = (group: Group): Group => ({
  ...(FOLDED_GROUPS.test(kindOfKey(group)) && { folded: 'until given' }),
  ...group,
  fields: group.fields.map(laidOut),
});
