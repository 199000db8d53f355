// The subjects behind a count, and one subject's course.
import { capitalised, NONE } from '../../base/words.ts';
import { isoDate } from '../../data/dates.ts';
import { counted } from '../../data/findings.ts';
import { isHigh, isLow, LABORATORY_PARTS, PART_NAMES, type SubjectValue } from '../../data/laboratory.ts';
import type { AdverseEvent } from '../../data/safety.ts';
import type { SubjectCourse, SubjectOutline } from '../../look/summaries/subject-course.ts';
import { timelineChart, valueCharts } from '../charts/timeline.ts';
import { type Block, facts, figure, figures, note, table, type TableBlock, words } from '../common/document.ts';
import { longDate, whole } from '../common/format.ts';

const dateText = (day: number | null) => (day === null ? 'Not dated' : isoDate(day));

/** With every digit that the file gave. */
const exact = (value: number | null) => (value === null ? NONE : String(value).replace('-', '−'));

export const subjectsTable = (subjects: SubjectOutline[], arm: string): TableBlock =>
  table(`${capitalised(counted(subjects.length, 'subject'))} treated with ${arm}`, subjects, [
    words('Subject', ({ id }) => id),
    words('Entered', ({ entry }) => isoDate(entry)),
    ...(subjects.some(({ exposure }) => exposure)
      ? [
          figures<SubjectOutline>('Days treated', ({ exposure }) =>
            whole(exposure ? exposure.end - exposure.start + 1 : 0),
          ),
        ]
      : []),
    figures('Adverse events', ({ events }) => whole(events.length)),
    figures('Serious', ({ events }) => whole(events.filter(({ serious }) => serious).length)),
    words('Died', ({ death }) => (death ? dateText(death.day) : '')),
  ]);

const whenColumns = <Row extends { day: number | null }>(entry: number) => [
  words<Row>('Date', ({ day }) => dateText(day)),
  figures<Row>('Day', ({ day }) => exact(day === null ? null : day - entry)),
];

const flagsText = ({ serious, fatal, related, discontinued }: AdverseEvent) =>
  capitalised(
    [serious && 'serious', fatal && 'fatal', related && 'related', discontinued && 'ended treatment']
      .filter(Boolean)
      .join(', '),
  );

const eventsTable = ({ events, entry }: SubjectCourse) =>
  table(
    'Adverse events',
    events.toSorted((a, b) => (a.day ?? Infinity) - (b.day ?? Infinity) || 0),
    [
      ...whenColumns<AdverseEvent>(entry),
      words('Event', ({ term }) => term),
      words('Body system', ({ system }) => system),
      words('Severity', ({ severity }) => severity),
      words('Recorded as', flagsText),
    ],
  );

const valuesTable = (caption: string, values: SubjectValue[], entry: number) =>
  table(caption, values, [
    words('Test', ({ label }) => label),
    ...whenColumns<SubjectValue>(entry),
    figures('Value', ({ value, bound = '' }) => bound + exact(value)),
    ...(values.some(({ unit }) => unit) ? [words<SubjectValue>('Unit', ({ unit }) => unit)] : []),
    figures('Lower limit', ({ low }) => exact(low)),
    figures('Upper limit', ({ high }) => exact(high)),
    words('Out of range', (own) => (isHigh(own.value, own) ? 'High' : isLow(own.value, own) ? 'Low' : '')),
  ]);

export function courseBlocks(course: SubjectCourse, arms: string[], cutoff: string): Block[] {
  const { entry, randomised, received, exposure, events, death, left, values } = course;
  const when = (day: number | null) =>
    day === null ? 'Not dated' : `${longDate(isoDate(day))} (day ${exact(day - entry)})`;
  const [{ chart, isCut }, panels] = [timelineChart(course), valueCharts(course)];
  const ending = exposure && (isoDate(exposure.end) === cutoff ? 'the cut-off' : when(exposure.end));
  return [
    facts([
      ['Entered', `${longDate(isoDate(entry))}, randomised to ${arms[randomised]}`],
      [
        'Treatment',
        received === null
          ? 'None'
          : arms[received] +
            (exposure ? `, from ${when(exposure.start)} to ${ending}` : exposure === null ? ', not started' : ''),
      ],
      ['Left the trial', left && (left.day === null ? left.reason : `${when(left.day)}: ${left.reason}`)],
      ['Died', death && when(death.day) + (death.cause ? `: ${death.cause}` : '')],
    ]),
    figure(
      `Data to ${longDate(cutoff)}. An event is marked at its onset, if that is dated.${isCut ? ' Only some terms and tests fit; the tables have all.' : ''}`,
      [chart],
    ),
    events.length > 0 ? eventsTable(course) : note('No adverse event is recorded.'),
    ...(panels.length > 0 ? [figure('The tests most often out of range. Dashed lines are the limits.', panels)] : []),
    ...LABORATORY_PARTS.flatMap((part) =>
      values[part].length > 0 ? [valuesTable(capitalised(PART_NAMES[part]), values[part], entry)] : [],
    ),
  ];
}
