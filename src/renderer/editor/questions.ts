// The few questions of a template. They are fields of the full form, in the charter's words, and edit the same plan.
import type { Sizing } from '../../core/plan/sizing.ts';
import type { Proposal } from '../../core/transfer/propose/mapping.ts';
import { sizedBy, statisticsFor } from './catalogue.ts';
import { type Field, type Group, keyOf, listAt, type Path, textAt, valueAt } from './fields.ts';
import { takeEndpoint } from './proposal.ts';
import { answer, sizeFields, unitOfSize } from './size-fields.ts';
import type { Begun } from './state.ts';
import { templateNamed } from './templates.ts';

export const STEPS = ['Design', 'Data'] as const;

interface Setting {
  state: Begun;
  /** The full form. */
  groups: Group[];
  sizing?: Sizing;
  proposal?: Proposal;
}

const groupAt = ({ groups }: Setting, path: Path) => groups.find((own) => keyOf(own.path) === keyOf(path));

/** The full form's field for a key, if it has one at present. */
function asked({ groups }: Setting, path: Path, words: Partial<Field> = {}): Field[] {
  const field = groups.flatMap(({ fields }) => fields).find((own) => keyOf(own.path) === keyOf(path));
  return field ? [{ ...field, fold: undefined, ...words }] : [];
}

const primaryOf = ({ plan }: Begun) => ['endpoints', textAt(plan, ['tests', 0, 'endpoint'])];

function designGroup(setting: Setting): Group {
  const { state, groups } = setting;
  const ask = (key: string, words?: Partial<Field>) => asked(setting, ['tests', 0, ...key.split('.')], words);
  const counted = sizedBy(textAt(state.plan, ['tests', 0, 'statistic', 'kind']));
  const inPercent = (label: string, example: string, help: string): Partial<Field> =>
    counted === 'cases' ? { kind: 'efficacy', label, example, help } : {};
  const hasMargin = templateNamed(state.template)?.margin ?? valueAt(state.plan, ['tests', 0, 'statistic', 'margin']);
  const ofBoundary = (groupAt({ state, groups }, ['tests', 0])?.fields ?? []).filter(
    ({ path }) => path[2] === 'boundary' && (path[3] === 'rule' || path[3] === 'futility'),
  );
  const design = [
    ...(counted === 'subjects' ? asked(setting, [...primaryOf(state), 'better']) : []),
    ...ask(
      'design.effect',
      inPercent(
        'Vaccine efficacy the trial is powered for, %',
        'such as 60',
        'The true efficacy that the charter assumes.',
      ),
    ),
    ...(hasMargin
      ? ask('statistic.margin', {
          absent: undefined,
          ...inPercent(
            'Efficacy to be ruled out, %',
            'such as 30',
            'The lower limit that the trial must show it exceeds.',
          ),
        })
      : []),
    ...ask('design.power'),
    ...ask('boundary.alpha'),
    ...(counted === 'cases' ? ask('statistic.allocation') : ask('boundary.sides')),
  ];
  const resizes = (field: Field): Field => ({
    ...field,
    after() {
      field.after?.();
      if (unitOfSize(state.plan, 0)) answer(state, 0);
    },
  });
  return {
    title: 'The primary test',
    path: ['tests', 0],
    fields: [...design.map(resizes), ...sizeFields(state, 0, setting.sizing), ...ofBoundary.map(resizes)],
  };
}

/** What a folded group says of itself. */
const summaryOf = ({ plan }: Begun, fields: Field[]) =>
  fields
    .filter(({ kind, path }) => kind === 'choice' && valueAt(plan, path) !== undefined)
    .map(({ label, path }) => `${label.replace(/^Or /, '')}: ${String(valueAt(plan, path))}`)
    .join(' · ');

function mapped(state: Begun, title: string, path: Path, fields: Field[]): Group {
  const isProposed = state.proposed.includes(String(path[0]));
  return { title, path, fields, ...(isProposed && { folded: 'until wrong', summary: summaryOf(state, fields) }) };
}

function endpointChoice({ state, proposal }: Setting): Field[] {
  const [path, statistic] = [primaryOf(state), textAt(state.plan, ['tests', 0, 'statistic', 'kind'])];
  const source = (endpoint: unknown) => JSON.stringify(['table', 'where'].map((key) => valueAt(endpoint, [key])));
  const offered = Object.entries(proposal?.endpoints ?? {}).filter(([, own]) =>
    statisticsFor(textAt(own, ['kind'])).some(({ name }) => name === statistic),
  );
  if (offered.length === 0) return [];
  const field: Field = {
    path: [...path, 'proposed'],
    label: 'Primary endpoint',
    kind: 'choice',
    options: offered.map(([id]) => id),
    unchosen: 'Another, as given below',
    help: 'These were found in the files.',
    own: {
      value: offered.find(([, own]) => source(own) === source(valueAt(state.plan, path)))?.[0],
      set(id) {
        const chosen = offered.find(([own]) => own === id);
        if (chosen) takeEndpoint(state, path[1], chosen[1]);
        else state.proposed = state.proposed.filter((part) => part !== 'endpoints');
      },
    },
  };
  return [field];
}

function dataGroups(setting: Setting): Group[] {
  const { state } = setting;
  const fieldsOf = (path: Path) => groupAt(setting, path)?.fields ?? [];
  const joined = listAt(state.plan, ['subjects', 'join']).flatMap((table) =>
    asked(setting, ['tables', String(table), 'id'], { label: `Id column of ${String(table)}` }),
  );
  const subjects = fieldsOf(['subjects'])
    .filter(({ path }) => path[0] === 'subjects')
    .flatMap((field) =>
      field.path[1] === 'join' ? [field, ...joined.map((own) => ({ ...own, fold: field.fold }))] : [field],
    );
  const [primary, tested] = [primaryOf(state), listAt(state.plan, ['tests']).length > 0];
  const isRepeated = textAt(state.plan, [...primary, 'kind']) === 'repeated';
  const chosen = [
    ...asked(setting, ['arms', 'control']),
    ...asked(setting, ['arms', 'treatments']),
    ...asked(setting, ['tests', 0, 'treatment'], {
      help: 'Only this arm is tested. For another, duplicate the test in the full form.',
    }),
    ...(tested ? endpointChoice(setting) : []),
    ...(isRepeated ? asked(setting, ['tests', 0, 'statistic', 'visit']) : []),
    ...asked(setting, ['tests', 0, 'statistic', 'strata'], { fold: 'Stratification' }),
  ];
  const endpoint = fieldsOf(primary).filter(({ path }) => !['kind', 'label', 'importance'].includes(String(path[2])));
  return [
    mapped(state, 'Subjects', ['subjects'], subjects),
    { title: 'What is compared', path: ['arms'], fields: chosen },
    ...(tested ? [mapped(state, 'Where the endpoint is', primary, endpoint)] : []),
    { folded: 'until given', ...mapped(state, 'Adverse events', ['safety'], fieldsOf(['safety'])) },
  ];
}

export function questionsOf(setting: Setting): Record<(typeof STEPS)[number], Group[]> {
  const trial = ['id', 'title'].flatMap((key) => asked(setting, ['trial', key]));
  const tested = listAt(setting.state.plan, ['tests']).length > 0;
  return {
    Design: [{ title: 'The trial', path: ['trial'], fields: trial }, ...(tested ? [designGroup(setting)] : [])],
    Data: dataGroups(setting),
  };
}
