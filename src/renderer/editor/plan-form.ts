// The plan as a form. Sample files supply the tables, columns and codes to choose among.
import type { LimitKind } from '../../core/bands/limits.ts';
import { fold } from '../../core/data/table.ts';
import type { KeyForm } from '../../core/keys/form.ts';
import type { Sizing } from '../../core/plan/sizing.ts';
import type { Sample } from '../../core/transfer/propose/mapping.ts';
import { limitAdvice } from './band-limits.ts';
import { catalogue, endpointKind } from './catalogue.ts';
import { declaredFields, type Offers, optionsOf, WHERE_HELP } from './declared-fields.ts';
import {
  type Draft,
  type Field,
  fieldsUnder,
  type Group,
  keysAt,
  listAt,
  type Path,
  setAt,
  textAt,
  valueAt,
} from './fields.ts';
import { withLayout } from './layout.ts';
import { looksOf, ownLooksField, resizeFields } from './look-fields.ts';
import { graphMembers, multiplicityGroups } from './multiplicity-fields.ts';
import { movedUp } from './rows.ts';
import { safetyGroups } from './safety-fields.ts';
import { columnNamed, Samples } from './samples.ts';
import { sizeFields } from './size-fields.ts';
import { type Begun, followTests, placesOfTests } from './state.ts';
import { tableGroup } from './table-fields.ts';
import { bandFields, boundaryFields, curveFields, designFields, statisticFields } from './test-fields.ts';
import { copyOfTest, removeTest, renameTest, testNames } from './test-names.ts';

export const TABS = ['Trial', 'Tables', 'Endpoints', 'Tests', 'Multiplicity', 'Bands', 'Safety', 'Conduct'] as const;
export type Tab = (typeof TABS)[number];

const LIMIT_KINDS: LimitKind[] = ['linear', 'gamma', 'mid-gamma', 'student'];

/** A time to an event is read from a table of its own, or from the events in `first`. */
const [WITHOUT_FIRST, WITH_FIRST] = [
  ['table', 'where', 'time', 'date', 'event'],
  ['competing', 'lastContact'],
];

/** Kept while another is being typed. */
const FORMER_CONTROL = 'former control';

export class PlanForm {
  private readonly draft: Draft;
  private readonly samples: Samples;
  private readonly state: Begun;
  /** By test. */
  private readonly sizings: Map<number, Sizing>;

  constructor(state: Begun, samples: Sample[] = [], sizings = new Map<number, Sizing>()) {
    this.draft = state.plan;
    this.samples = new Samples(state.plan, samples, state.namedTables);
    this.state = state;
    this.sizings = sizings;
  }

  get endpoints(): string[] {
    return keysAt(this.draft, ['endpoints']);
  }

  private get arms(): string[] {
    return [textAt(this.draft, ['arms', 'control']), ...listAt(this.draft, ['arms', 'treatments']).map(String)];
  }

  /** The columns of the table that the keys at this path read. */
  private columnsAt(path: Path): Sample['columns'] {
    return this.samples.columns(textAt(this.draft, [...path, 'table']));
  }

  private get subjectColumns(): string[] {
    return this.columnsAt(['subjects']).map(({ name }) => name);
  }

  private get offers(): Offers {
    const { samples, endpoints, subjectColumns } = this;
    return { tables: samples.choices, endpoints, subjectColumns, columnsOf: (table) => samples.columns(table) };
  }

  private reader(path: Path) {
    const field = fieldsUnder(path);
    const columns = this.columnsAt(path);
    const valuesOf = (key: string) => columnNamed(columns, textAt(this.draft, [...path, ...key.split('.')]))?.values;
    return {
      field,
      valuesOf,
      table: field('table', 'Table', 'choice', { options: this.samples.choices }),
      where: field('where', 'Keep rows where', 'where', { columns, help: WHERE_HELP }),
      column: (key: string, label: string) => field(key, label, 'choice', { options: columns.map(({ name }) => name) }),
    };
  }

  /** The control is no treatment. The former one becomes one if the samples have it, or if a treatment took its place. */
  private controlField(known: string[] = []): Field {
    const [path, { typed }] = [['arms', 'control'], this.state];
    const [present, ...treatments] = this.arms;
    const set = (next: unknown) => {
      typed[FORMER_CONTROL] ??= present;
      setAt(this.draft, path, next);
    };
    const settled = () => {
      const former = textAt(typed, [FORMER_CONTROL]);
      if (!this.arms[0]) return;
      Reflect.deleteProperty(typed, FORMER_CONTROL);
      const isSwapped = known.length === 0 && treatments.some((arm) => fold(arm) === fold(this.arms[0]));
      const demoted = former && (isSwapped || known.includes(former)) ? [former] : [];
      const others = treatments.length === 0 ? known : [...treatments, ...demoted];
      const left = [...new Set(others)].filter((arm) => fold(arm) !== fold(this.arms[0]));
      setAt(this.draft, ['arms', 'treatments'], left.length > 0 ? left : undefined);
    };
    // A typed name passes through others on its way, so it counts only once it is left.
    const when = known.length > 0 ? { after: settled } : { settled };
    const own = { value: valueAt(this.draft, path), set };
    return { path, label: 'Control arm', kind: 'choice', options: known, own, ...when };
  }

  private trial(): Group[] {
    const top = fieldsUnder([]);
    const { table, where, column, valuesOf } = this.reader(['subjects']);
    const choice = (key: string, label: string, options: string[]) =>
      top(`reading.${key}`, label, 'choice', { options });
    const treatments = valuesOf('arm')?.filter((arm) => arm !== this.arms[0]);
    const others = this.samples.choices.filter((name) => name !== textAt(this.draft, ['subjects', 'table']));
    const labelled = new Set([...this.arms.filter(Boolean), ...keysAt(this.draft, ['arms', 'labels'])]);
    const labels = [...labelled].map((arm): Field => ({
      path: ['arms', 'labels', arm],
      label: `Short name for ${arm}`,
      kind: 'text',
      absent: arm,
      help: 'Its name in reports.',
    }));
    const accrual = listAt(this.draft, ['schedule', 'accrual']).map((_, index) => {
      const field = fieldsUnder(['schedule', 'accrual', index]);
      return [
        field('date', 'Date', 'text', { example: 'YYYY-MM-DD', help: 'Later than the one before.' }),
        field('subjects', 'Subjects', 'number', { help: 'Randomised by then.' }),
      ];
    });
    return [
      {
        title: 'Trial',
        path: ['trial'],
        fields: [
          top('trial.id', 'Trial id'),
          top('trial.title', 'Title'),
          top('plannedLooks', 'Planned looks', 'number'),
        ],
      },
      {
        title: 'Subjects',
        path: ['subjects'],
        fields: [
          table,
          top('subjects.join', 'Joined tables', 'list', {
            options: others,
            help: "Their columns count as this table's, as for a randomisation list.",
          }),
          column('id', 'Id column'),
          column('arm', 'Arm column'),
          column('entry', 'Entry date column'),
          where,
          this.controlField(valuesOf('arm')),
          top('arms.treatments', 'Treatment arms', 'list', { options: treatments }),
          ...labels,
          top('baseline', 'Baseline columns', 'list', { options: this.subjectColumns }),
          top('categorical', 'Numbers that are categories', 'list', { options: this.subjectColumns }),
        ],
      },
      {
        title: 'Schedule (optional)',
        path: ['schedule'],
        fields: [
          top('schedule.dates', 'Dates of the looks', 'list', { example: 'YYYY-MM-DD' }),
          top('schedule.accrual', 'Subjects by date', 'items', { items: accrual }),
        ],
      },
      {
        title: 'Reading files (only if the data check asks)',
        path: ['reading'],
        fields: [
          choice('dateOrder', 'Order in dates', ['dmy', 'mdy', 'ymd']),
          top('reading.twoDigitYearsFrom', 'Two-digit years start at', 'number'),
          choice('partialDates', 'Day for a partial date', ['first', 'middle', 'last']),
          choice('dayNumbers', 'Day numbers', ['excel', 'sas']),
          choice('decimal', 'Decimal mark', ['.', ',']),
          top('reading.encoding', 'Code page', 'text'),
        ],
      },
    ];
  }

  private endpoint(id: string): Group {
    const path = ['endpoints', id];
    const { field, valuesOf } = this.reader(path);
    const kinds = catalogue.value.endpoints;
    const isCommon = ({ key }: KeyForm) =>
      key !== 'better' && kinds.every(({ keys }) => keys.some((own) => own.key === key));
    const resets = kinds.flatMap(({ keys }) =>
      keys.filter((own) => !isCommon(own)).map(({ key }) => key.split('.')[0]),
    );
    const keys = endpointKind(textAt(this.draft, [...path, 'kind']))?.keys ?? kinds[0].keys.filter(isCommon);
    const has = (key: string) => valueAt(this.draft, [...path, key]) !== undefined;
    const idle = keys.some(({ key }) => key === 'first') ? (has('first') ? WITHOUT_FIRST : WITH_FIRST) : [];
    const asked = keys.filter(({ key }) => !idle.includes(key.split('.')[0]) || has(key.split('.')[0]));
    const levels = listAt(this.draft, [...path, 'levels']) as (string | number)[];
    const refined: Record<string, Partial<Field>> = {
      levels: {
        ordered: true,
        suggestions: valuesOf('value'),
        help: 'Two for yes or no, more for a scale, none for a measurement.',
      },
      missingAs: {
        options: levels.map((level) => [level, String(level)]),
        help: 'With “Known after”: the level of a subject who counts and has no value.',
      },
      first: { help: 'Dated events, from any tables. The earliest counts; on one day, the first listed.' },
      competing: { help: 'Dated events that end follow-up without counting.' },
      ...(has('first') && {
        lastContact: { help: 'The last date known to be free of events. Without it, the cut-off.' },
      }),
    };
    const table = has('first') ? textAt(this.draft, ['subjects', 'table']) : '';
    const fields = [
      field('kind', 'Kind', 'choice', { options: optionsOf(kinds), resets }),
      ...declaredFields(this.draft, path, asked, this.offers, table).map((own) => ({
        ...own,
        ...refined[own.path[2]],
      })),
    ];
    return { title: `Endpoint ${id}`, path, fields, removable: true };
  }

  private test(index: number): Group {
    const { draft, arms } = this;
    const path = ['tests', index];
    const field = fieldsUnder(path);
    const kind = textAt(draft, ['endpoints', textAt(draft, [...path, 'endpoint']), 'kind']);
    const names = testNames(draft);
    const inGraph = graphMembers(draft).includes(names[index]);
    /** The graph takes the place of some keys, but one that is given must be there to mend. */
    const takes = (key: string) => !inGraph || valueAt(draft, [...path, key]) !== undefined;
    const scores = [...new Set([...arms, ...keysAt(draft, [...path, 'scores'])])].map((arm) => ({
      label: arm,
      cells: [{ path: [...path, 'scores', arm], label: `Score of ${arm}`, kind: 'number' } satisfies Field],
    }));
    const has = (key: string) => valueAt(draft, [...path, key]) !== undefined;
    const several = [
      field('treatment', 'Treatment compared with control', 'choice', { options: arms.slice(1) }),
      field('scores', 'Or dose scores', 'grid', { subject: 'The test', grid: { headings: ['Score'], rows: scores } }),
      field('treatments', 'Or a global test of', 'list', { options: arms.slice(1) }),
    ];
    const fields = [
      field('id', 'Id', 'text', {
        own: {
          value: valueAt(draft, [...path, 'id']),
          set: (id) => renameTest(draft, index, id as string | undefined),
        },
      }),
      field('label', 'Label', 'text', { help: 'Its name in reports. Without one, what it compares.' }),
      field('endpoint', 'Endpoint', 'choice', { options: this.endpoints }),
      ...several.filter((own) => arms.length > 2 || has(String(own.path[2]))),
      ...((index > 0 && !inGraph) || has('after')
        ? [field('after', 'Counts only after', 'choice', { options: names.slice(0, index) })]
        : []),
      ...statisticFields(draft, [...path, 'statistic'], kind, this.offers),
      ...boundaryFields(draft, [...path, 'boundary'], { others: names.toSpliced(index, 1), inGraph }),
      ...designFields(path, valueAt(draft, [...path, 'statistic'])),
      ...sizeFields(this.state, index, this.sizings.get(index)),
      ownLooksField(draft, path),
      ...(takes('resize') ? resizeFields(draft, path) : []),
      field('subgroups', 'Exploratory subgroups', 'list', { options: this.subjectColumns }),
      field('where', 'Population', 'where', {
        columns: this.columnsAt(['subjects']),
        help: 'The subjects who meet every condition. Without any, all who were randomised.',
      }),
    ];
    return { title: `Test ${index + 1}`, path, fields, removable: true, ...this.testActions(index) };
  }

  private testActions(index: number): Pick<Group, 'actions' | 'remove'> {
    const { draft, state } = this;
    const [places, tests] = [placesOfTests(state), listAt(draft, ['tests'])];
    const arranged = (label: string, order: number[], copy?: () => unknown) => ({
      label,
      run() {
        draft.tests = order.map((old, now) => (copy && now === index + 1 ? copy() : tests[old]));
        followTests(state, order);
      },
    });
    return {
      actions: [
        ...(index > 0 ? [arranged('Move up', movedUp(places, index))] : []),
        ...(index < places.length - 1 ? [arranged('Move down', movedUp(places, index + 1))] : []),
        arranged('Duplicate', places.toSpliced(index, 0, index), () => copyOfTest(draft, index)),
      ],
      remove() {
        removeTest(draft, index);
        followTests(state, places.toSpliced(index, 1));
      },
    };
  }

  private band(index: number): Group[] {
    const path = ['bands', index];
    const field = fieldsUnder(path);
    const advice = limitAdvice(this.draft);
    const curve = (own: Path) => {
      const options = advice.get(valueAt(this.draft, own) as Draft)?.allowed ?? LIMIT_KINDS;
      return curveFields(this.draft, own, path, looksOf(this.draft).length, this.arms, this.offers).map((one) =>
        one.path.at(-1) === 'limits' ? { ...one, options, automatic: true } : one,
      );
    };
    const declarable = [
      field('mayDeclare.domain.from', 'May declare a domain from', 'number', { help: 'The earliest time in it.' }),
      field('mayDeclare.domain.to', 'May declare a domain up to', 'number', { help: 'The latest time in it.' }),
      field('mayDeclare.alpha', 'May declare a share of alpha', 'flag'),
      field('mayDeclare.drop', 'May drop a curve', 'flag'),
    ];
    const components = listAt(this.draft, [...path, 'components']).map((_, place): Group => {
      const own = [...path, 'components', place];
      return {
        title: `Band ${index + 1}, curve ${place + 1} (empty fields follow the band)`,
        path: own,
        fields: [fieldsUnder(own)('id', 'Id'), ...curve(own)],
        removable: true,
      };
    });
    return [
      {
        title: `Band ${index + 1}`,
        path,
        fields: [field('id', 'Id'), ...bandFields(this.draft, path), ...curve(path), ...declarable],
        removable: true,
        actions: [
          {
            label: 'Add a curve',
            run: () =>
              setAt(this.draft, [...path, 'components', components.length], { id: `curve-${components.length + 1}` }),
          },
        ],
      },
      ...components,
    ];
  }

  groups(): Record<Tab, Group[]> {
    const tabs = {
      Trial: this.trial(),
      Tables: this.samples.tables.map((table) => tableGroup(this.draft, this.samples, table)),
      Endpoints: this.endpoints.map((id) => this.endpoint(id)),
      Tests: listAt(this.draft, ['tests']).map((_, index) => this.test(index)),
      Multiplicity: multiplicityGroups(this.draft),
      Bands: listAt(this.draft, ['bands']).flatMap((_, index) => this.band(index)),
      ...safetyGroups(this.draft, this.samples),
    };
    return Object.fromEntries(TABS.map((tab) => [tab, tabs[tab].map(withLayout)])) as typeof tabs;
  }
}
