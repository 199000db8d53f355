// A test's id is named by the graph, the guideline, a borrowed clock and a fixed order. These edits keep them right.
import { type Draft, listAt } from './fields.ts';

export interface Edge {
  from: string;
  to: string;
  weight: unknown;
}

interface TestDraft {
  id?: string;
  after?: string;
  boundary?: { alpha?: unknown; sides?: number; spendingTime?: { test?: string } };
}

interface PlanDraft {
  graph?: { alpha?: unknown; weights?: Record<string, unknown>; edges?: Edge[] };
  stopWhen?: Record<string, string[]>;
}

export const testsOf = (draft: Draft) => listAt(draft, ['tests']) as TestDraft[];

/** An id passes through blanks and other tests' ids as it is typed. Meanwhile its test is known by its last sound one. */
const formerNames = new WeakMap<TestDraft, string>();

export const nameOf = (test: TestDraft) => formerNames.get(test) ?? test.id ?? '';
export const testNames = (draft: Draft) => testsOf(draft).map(nameOf);

/** Whatever names a test for which `renamed` gives nothing is dropped. */
export function renameInGraph(draft: PlanDraft, renamed: (id: string) => string | undefined): void {
  const { graph } = draft;
  if (!graph?.weights) return;
  const weights = Object.entries(graph.weights).flatMap(([id, weight]): [string, unknown][] => {
    const name = renamed(id);
    return name === undefined ? [] : [[name, weight]];
  });
  graph.weights = Object.fromEntries(weights);
  graph.edges &&= graph.edges.flatMap((edge) => {
    const [from, to] = [renamed(edge.from), renamed(edge.to)];
    return from === undefined || to === undefined ? [] : { ...edge, from, to };
  });
  if (weights.length === 0) delete draft.graph;
}

function rename(draft: Draft & PlanDraft, renamed: (id: string) => string | undefined): void {
  renameInGraph(draft, renamed);
  const { stopWhen = {} } = draft;
  for (const [rule, ids] of Object.entries(stopWhen)) {
    stopWhen[rule] = ids.flatMap((id) => renamed(id) ?? []);
    if (ids.length > 0 && stopWhen[rule].length === 0) delete draft.stopWhen;
  }
  for (const test of testsOf(draft)) {
    const clock = test.boundary?.spendingTime;
    if (clock?.test) clock.test = renamed(clock.test);
    if (test.after) test.after = renamed(test.after);
  }
}

function settleNames(draft: Draft): void {
  const tests = testsOf(draft);
  if (new Set(tests.map(({ id }) => id).filter(Boolean)).size < tests.length) return;
  const ids = new Map(tests.map((test) => [nameOf(test), test.id]));
  rename(draft, (name) => ids.get(name) ?? name);
  for (const test of tests) formerNames.delete(test);
}

export function renameTest(draft: Draft, index: number, id: string | undefined): void {
  const test = testsOf(draft)[index];
  formerNames.set(test, nameOf(test));
  test.id = id;
  settleNames(draft);
}

/** A test that came after it moves up in the order. One that borrowed its clock is left asking for another. */
export function removeTest(draft: Draft, index: number): void {
  const tests = testsOf(draft);
  const [gone] = tests.splice(index, 1);
  for (const test of tests) if (test.after === nameOf(gone)) test.after = gone.after;
  if (tests.length > 0) draft.tests = tests;
  else delete draft.tests;
  rename(draft, (name) => (name === nameOf(gone) ? undefined : name));
  settleNames(draft);
}

export function unusedTestId(draft: Draft): string {
  const used = testsOf(draft).flatMap((test) => [test.id, nameOf(test)]);
  let number = testsOf(draft).length + 1;
  while (used.includes(`test-${number}`)) number++;
  return `test-${number}`;
}

/** Two tests must not share a name in reports, so the copy has no label. */
export function copyOfTest(draft: Draft, index: number): Draft {
  const copy = JSON.parse(JSON.stringify({ ...testsOf(draft)[index], label: undefined })) as Draft;
  return { ...copy, id: unusedTestId(draft) };
}
