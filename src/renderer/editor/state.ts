// All that the editor holds, as one value that is kept until it is saved or discarded.
import { type Draft, keysAt, listAt } from './fields.ts';

/** What a test's size is worked out from, beside the plan. */
export interface Answers {
  allocation?: unknown;
  deviation?: unknown;
  total?: unknown;
  looksIn: 'percent' | 'count';
  looks?: unknown[];
  /** The looks were read from the plan, and not typed. */
  read?: boolean;
  /** The plan has yet to be given what follows from them. */
  due: boolean;
  /** The plan's size when they were given. Once that is changed by hand, they are read from it again. */
  agreed: string;
}

export interface EditorState {
  /** The plan's text when the editing began; empty for a new one. */
  base: string;
  /** Null until a template is chosen. */
  plan: Draft | null;
  template?: string;
  /** By test. */
  sizing: (Answers | null)[];
  /** By field: text and rows as they were typed, where the plan cannot give them back. */
  typed: Record<string, unknown>;
  namedTables: string[];
  /** The samples' headers. Their cells are never kept. */
  headers: { name: string; columns: string[] }[];
  /** The parts whose columns the samples settled. */
  proposed: string[];
}

export type Begun = EditorState & { plan: Draft };

export const stateOf = (text = ''): EditorState => ({
  base: text,
  plan: text ? (JSON.parse(text) as Draft) : null,
  sizing: [],
  typed: {},
  namedTables: [],
  headers: [],
  proposed: [],
});

/** A plan that has not been edited is given back as it was written. */
export const textOf = ({ base, plan }: EditorState) =>
  base && JSON.stringify(JSON.parse(base)) === JSON.stringify(plan) ? base : `${JSON.stringify(plan, null, 2)}\n`;

/** What is kept beside each test follows it. `order` has the old place of each test that is now there. */
export function followTests(state: Begun, order: number[]): void {
  state.sizing = order.map((old) => state.sizing.at(old) ?? null).map((own) => own && { ...own });
  const moved = Object.entries(state.typed).flatMap(([key, value]): [string, unknown][] => {
    const [, place, rest] = /^tests\[(\d+)](.*)$/s.exec(key) ?? [];
    if (!place) return [[key, value]];
    return order.flatMap((old, now): [string, unknown][] =>
      old === Number(place) ? [[`tests[${now}]${rest}`, value]] : [],
    );
  });
  state.typed = Object.fromEntries(moved);
}

export const placesOfTests = ({ plan }: Begun) => listAt(plan, ['tests']).map((_, index) => index);

export const nameTable = (state: Begun, name: string) => void state.namedTables.push(name);

export function forgetTable(state: Begun, name: string): void {
  state.namedTables = state.namedTables.filter((own) => own !== name);
  if (keysAt(state.plan, ['tables']).length === 0) delete state.plan.tables;
}
