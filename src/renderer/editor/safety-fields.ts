// The fields for safety, conduct and the reports.
import { WHERE_HELP } from './declared-fields.ts';
import { type Draft, type Field, fieldsUnder, type Group, type Path, textAt, valueAt } from './fields.ts';
import { columnNamed, type Samples } from './samples.ts';

const REPORT_PARTS = ['endpoints', 'safety', 'laboratory', 'conduct'];

/** Makes the fields of a part that reads one table; with `ofSubjects`, the subjects table unless it names another. */
function partAt(draft: Draft, samples: Samples, path: Path, ofSubjects = false) {
  const field = fieldsUnder(path);
  const textOf = (key: string) => textAt(draft, [...path, ...key.split('.')]);
  const subjects = textAt(draft, ['subjects', 'table']);
  const columns = samples.columns(textOf('table') || (ofSubjects ? subjects : ''));
  const valuesOf = (key: string) => columnNamed(columns, textOf(key))?.values;
  const among = (own: typeof columns) => (key: string, label: string, help: string) =>
    field(key, label, 'choice', { options: own.map(({ name }) => name), help });
  const column = among(columns);
  return {
    field,
    valuesOf,
    column,
    subjectColumn: among(samples.columns(subjects)),
    table: (help: string) => field('table', 'Table', 'choice', { options: samples.choices, help }),
    where: field('where', 'Keep rows where', 'where', { columns, help: WHERE_HELP }),
    /** Its codes are asked for once it is begun. */
    flag: (key: string, label: string, word: string, help: string): Field[] => {
      const options = valuesOf(`${key}.column`);
      const codes = [
        field(`${key}.values`, `Codes for ${word}`, 'codes', { options, help: 'The values that mean yes.' }),
        field(`${key}.no`, `Codes for not ${word} (optional)`, 'codes', {
          options,
          help: 'With these, any third code is an error.',
        }),
      ];
      return [column(`${key}.column`, label, help), ...(valueAt(draft, [...path, key]) ? codes : [])];
    },
  };
}

type Part = ReturnType<typeof partAt>;

const eventFields = ({ field, table, where, column, subjectColumn, flag, valuesOf }: Part): Field[] => [
  table('One row for each adverse event.'),
  where,
  column('date', 'Onset date column', 'An event counts from this date.'),
  column('term', 'Term column', 'The coded term, such as AEDECOD.'),
  column('system', 'Body system column', 'Terms are grouped under it.'),
  column('severity', 'Severity column', 'A subject counts at their worst.'),
  field('grades', 'Severities, lowest first (optional)', 'codes', {
    example: 'Mild',
    ordered: true,
    suggestions: valuesOf('severity'),
    help: 'Only for a scale of your own.',
  }),
  subjectColumn('arm', "Subjects' column for treatment received", 'Without it, the randomised arm.'),
  ...flag('serious', 'Serious column', 'serious', 'Whether the event was serious.'),
  ...flag('fatal', 'Fatal column', 'fatal', 'Whether the subject died of it.'),
  ...flag('related', 'Relatedness column', 'related', 'Whether treatment may have caused it.'),
  ...flag('discontinued', 'Action taken column', 'ending treatment', 'Whether it ended treatment.'),
  field('groups', 'Events of special interest', 'groups', {
    suggestions: valuesOf('term'),
    help: 'Each group of terms is counted as one, with its rate and the time to the first.',
  }),
];

const exposureFields = ({ subjectColumn }: Part): Field[] => [
  subjectColumn('start', 'First dose date column', 'Time at risk starts on this day.'),
  subjectColumn('end', 'Last dose date column', 'Empty while treatment goes on.'),
];

const deathFields = ({ table, where, column }: Part): Field[] => [
  table('Without one, the subjects table.'),
  column('date', 'Date of death column', 'Counts deaths that are no adverse event.'),
  column('cause', 'Cause column', 'Deaths are counted by it.'),
  where,
];

const measurementFields = ({ field, table, where, column, valuesOf }: Part): Field[] => [
  table('One row for each value.'),
  column('test', 'Test column', "The test's code, such as PARAMCD."),
  column('value', 'Value column', 'A row without a value is ignored.'),
  column('date', 'Date column', 'A value counts from this date.'),
  column('label', 'Test name column', "The test's name in reports."),
  column('unit', 'Unit column', "Shown beside the test's name."),
  column('low', 'Lower limit column', "Of each row's normal range."),
  column('high', 'Upper limit column', "Of each row's normal range."),
  where,
  field('shown', 'Tests to draw', 'codes', {
    ordered: true,
    suggestions: valuesOf('test'),
    help: 'Drawn over time in the main report.',
  }),
];

function liverFields({ field, valuesOf }: Part): Field[] {
  const test = (key: string, label: string, help: string) =>
    field(`liver.${key}`, label, 'choice', { options: valuesOf('test'), help });
  return [
    test('alt', 'Code for ALT', 'The liver plot needs this or AST.'),
    test('ast', 'Code for AST', 'The liver plot needs this or ALT.'),
    test('bilirubin', 'Code for total bilirubin', 'The liver plot needs this.'),
  ];
}

const screeningFields = ({ table, where, column }: Part): Field[] => [
  table('One row for each person screened.'),
  column('date', 'Screening date column', 'A person counts from this date.'),
  column('reason', 'Reason not randomised column', 'Counted in the flow diagram.'),
  where,
];

const deviationFields = ({ table, where, column, flag }: Part): Field[] => [
  table('One row for each deviation.'),
  column('date', 'Date column', 'A deviation counts from this date.'),
  column('category', 'Category column', 'Coded, and naming no treatment.'),
  ...flag('important', 'Importance column', 'important', 'Whether the deviation is important.'),
  where,
];

export function safetyGroups(draft: Draft, samples: Samples): Record<'Safety' | 'Conduct', Group[]> {
  const group = (title: string, key: string, fieldsOf: (part: Part) => Field[], ofSubjects = false): Group => {
    const path = key.split('.');
    return { title: `${title} (optional)`, path, fields: fieldsOf(partAt(draft, samples, path, ofSubjects)) };
  };
  const top = partAt(draft, samples, []);
  return {
    Safety: [
      group('Adverse events', 'safety', eventFields),
      group('Exposure', 'safety.exposure', exposureFields),
      group('Deaths', 'safety.deaths', deathFields, true),
      group('Laboratory values', 'laboratory', (part) => [...measurementFields(part), ...liverFields(part)]),
      group('Vital signs', 'vitals', measurementFields),
    ],
    Conduct: [
      group('Sites', 'sites', () => [
        top.subjectColumn('sites', 'Site column', 'For enrolment and completeness by site.'),
      ]),
      group('Screening', 'screening', screeningFields, true),
      group('Leaving the trial', 'disposition', ({ subjectColumn }) => [
        subjectColumn('date', 'Date of leaving column', 'Empty while the subject is followed.'),
        subjectColumn('reason', 'Reason column', 'Those who left are counted by it.'),
      ]),
      group('Protocol deviations', 'deviations', deviationFields),
      {
        title: 'Reports',
        path: ['report'],
        fields: [
          top.field('report.sections', 'Parts of the closed report, in order', 'list', {
            ordered: true,
            suggestions: REPORT_PARTS,
            example: 'endpoints',
            help: `Of ${REPORT_PARTS.join(', ')}. Any left out goes to the appendix.`,
          }),
          top.field('openReport.pooledCounts', 'Show pooled event counts', 'flag', { help: 'In the open report.' }),
        ],
      },
    ],
  };
}
