// What the tests come to together: the graph that passes alpha, and the guideline for stopping.
import { type Draft, type Field, fieldsUnder, type Group, keysAt, listAt, setAt, valueAt } from './fields.ts';
import { type Edge, nameOf, renameInGraph, testNames, testsOf } from './test-names.ts';

const USUAL_ALPHA = 0.025;

export const graphMembers = (draft: Draft) =>
  testNames(draft).filter((name) => keysAt(draft, ['graph', 'weights']).includes(name));

function setMembers(draft: Draft, names: string[] = []): void {
  renameInGraph(draft, (name) => (names.includes(name) ? name : undefined));
  for (const test of testsOf(draft)) {
    const [name, members] = [nameOf(test), graphMembers(draft)];
    if (!names.includes(name) || members.includes(name)) continue;
    // The first test brings its own level, for benefit.
    draft.graph ??= { alpha: Number(test.boundary?.alpha) / (test.boundary?.sides ?? 1) || USUAL_ALPHA };
    setAt(draft, ['graph', 'weights', name], members.length === 0 ? 1 : 0);
    test.boundary = { ...test.boundary, sides: 1 };
    delete test.boundary.alpha;
  }
}

/** For the hypotheses in their places, each one's weight and the share that one passes to another. */
interface Shape {
  label: string;
  weight: (place: number, count: number) => number;
  edge: (from: number, to: number, count: number) => number;
}

const SHAPES: Shape[] = [
  {
    label: "Holm's procedure",
    weight: (_, count) => 1 / count,
    edge: (from, to, count) => (from === to ? 0 : 1 / (count - 1)),
  },
  { label: 'A fixed order', weight: (place) => Number(place === 0), edge: (from, to) => Number(to === from + 1) },
];

function startFrom(draft: Draft, shape: Shape): void {
  if (graphMembers(draft).length === 0) setMembers(draft, testNames(draft));
  const names = graphMembers(draft);
  const edges = names.flatMap((from, row) =>
    names.map((to, column) => ({ from, to, weight: shape.edge(row, column, names.length) })),
  );
  for (const [place, name] of names.entries())
    setAt(draft, ['graph', 'weights', name], shape.weight(place, names.length));
  setAt(
    draft,
    ['graph', 'edges'],
    edges.filter(({ weight }) => weight > 0),
  );
}

const SHARE_FAULT = 'Give a share from 0 to 1.';

function weightCell(draft: Draft, name: string): Field {
  const path = ['graph', 'weights', name];
  const weight = valueAt(draft, path);
  return {
    path,
    label: `Weight of ${name}`,
    kind: 'share',
    fault: SHARE_FAULT,
    // A test is in the graph by having a weight, so an emptied cell must keep its key.
    own: { value: weight === '' ? undefined : weight, set: (next) => setAt(draft, path, next ?? '') },
  };
}

function edgeCell(draft: Draft, from: string, to: string): Field {
  const edges = listAt(draft, ['graph', 'edges']) as Edge[];
  const index = edges.findIndex((edge) => edge.from === from && edge.to === to);
  const set = (weight: unknown) =>
    setAt(
      draft,
      ['graph', 'edges'],
      edges.toSpliced(index < 0 ? edges.length : index, 1, ...(weight === undefined ? [] : [{ from, to, weight }])),
    );
  return {
    path: ['graph', 'edges', index < 0 ? `${from} to ${to}` : index],
    label: `From ${from} to ${to}`,
    kind: 'share',
    fault: SHARE_FAULT,
    own: { value: index < 0 ? undefined : edges[index].weight, set },
  };
}

function graphGroup(draft: Draft): Group {
  const [field, members, names] = [fieldsUnder(['graph']), graphMembers(draft), testNames(draft)];
  if (names.length === 0)
    return { title: 'Graph that passes alpha (once there are tests)', path: ['graph'], fields: [] };
  const choosing = [
    field('tests', 'Tests in the graph', 'list', {
      options: names,
      help: 'Each becomes one-sided, and takes its level from the graph.',
      own: { value: members, set: (next) => setMembers(draft, next as string[] | undefined) },
    }),
    field('shape', 'Start from', 'actions', {
      help: 'Sets the weights and arrows of the ticked tests, or of all. The order is that of the Tests tab.',
      actions: SHAPES.map((shape) => ({ label: shape.label, run: () => startFrom(draft, shape) })),
    }),
  ];
  const shaping = [
    field('alpha', 'Alpha of the graph', 'number', { help: 'One-sided, and shared by its tests.' }),
    field('lookBack', 'Look back', 'flag', {
      usual: true,
      help: "When a test's level rises, its earlier looks can reject it too.",
    }),
    field('weights', 'Weights', 'grid', {
      subject: 'The weights',
      help: "Each test's share of alpha at first, such as 0.5 or 1/3. Together at most 1.",
      grid: { headings: members, rows: [{ label: 'At first', cells: members.map((name) => weightCell(draft, name)) }] },
    }),
    field('edges', 'Arrows', 'grid', {
      subject: 'The arrows',
      help: "The share of a rejected test's level that goes to each other test. Empty is none, and a row makes at most 1.",
      grid: {
        headings: members.map((name) => `To ${name}`),
        rows: members.map((from) => ({
          label: `From ${from}`,
          cells: members.map((to) => (from === to ? undefined : edgeCell(draft, from, to))),
        })),
      },
    }),
  ];
  return {
    title: 'Graph that passes alpha (optional)',
    path: ['graph'],
    fields: [...choosing, ...(draft.graph ? shaping : [])],
  };
}

function guidelineGroup(draft: Draft): Group {
  const [field, names] = [fieldsUnder(['stopWhen']), testNames(draft)];
  const rule = keysAt(draft, ['stopWhen']).at(0);
  const ids = rule ? listAt(draft, ['stopWhen', rule]) : [];
  const set = (next: unknown, ticked: unknown[]) =>
    setAt(draft, ['stopWhen'], typeof next === 'string' ? { [next]: ticked } : undefined);
  const fields = [
    field('rule', 'Suggest stopping when', 'choice', {
      options: [
        ['all', 'All the ticked tests cross at one look'],
        ['any', 'Any of the ticked tests crosses'],
      ],
      help: 'Only a crossing for benefit counts, and not one at an earlier look.',
      own: { value: rule, set: (next) => set(next, ids) },
    }),
  ];
  if (rule)
    fields.push(
      field(rule, 'Tests in the guideline', 'list', {
        options: names,
        help: 'The guideline advises the board, and spends no alpha.',
        own: {
          value: ids,
          set: (next = []) =>
            set(
              rule,
              names.filter((name) => (next as string[]).includes(name)),
            ),
        },
      }),
    );
  return {
    title: 'Guideline for stopping (optional)',
    path: ['stopWhen'],
    fields: names.length > 0 || rule ? fields : [],
  };
}

export const multiplicityGroups = (draft: Draft) => [graphGroup(draft), guidelineGroup(draft)];
