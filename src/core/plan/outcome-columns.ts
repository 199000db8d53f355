// Descriptive keys that name a column which an endpoint reads. Described by arm, it would be an efficacy result.
import { fold } from '../data/table.ts';
import { type Endpoint, kindOf } from '../endpoints/index.ts';
import type { Codes, Where } from '../keys/values.ts';
import { traitsOf } from '../statistics/index.ts';
import type { Plan } from './schema.ts';
import { isOfSubjects } from './tables.ts';

const same = (a: string, b = '') => fold(a) === fold(b);

const codesFor = (where: Where, column: string): Codes | undefined =>
  Object.entries(where ?? {}).find(([name]) => same(name, column))?.[1];

const codeKey = (code: Codes[number]) =>
  code !== '' && Number.isFinite(Number(code)) ? Number(code) : fold(String(code));

const columnsOf = (endpoint: Endpoint) => kindOf(endpoint).columns(endpoint);

const sourcesOf = (endpoint: Endpoint) => kindOf(endpoint).sources?.(endpoint) ?? [];

export const resultColumnOf = (endpoint: Endpoint) => columnsOf(endpoint).result;

/** Whether no row can pass both filters. */
const areApart = (one: Where, other: Where) =>
  Object.entries(one ?? {}).some(([column, codes]) =>
    codesFor(other, column)?.every((code) => !codes.map(codeKey).includes(codeKey(code))),
  );

/** A long table can serve as the subjects table through rows that hold no outcome, such as those of visit 0. */
function readsSubjectRows(plan: Plan, id: string, endpoint: Endpoint): boolean {
  const { subjects, tests } = plan;
  if (endpoint.table === undefined || !isOfSubjects(plan, endpoint.table)) return false;
  if (!same(endpoint.table, subjects.table)) return true;
  const { visit } = columnsOf(endpoint);
  const atEntry =
    visit !== undefined &&
    codesFor(subjects.where, visit)?.every((code) => codeKey(code) === 0) &&
    !tests.some(
      ({ endpoint: own, statistic }) => own === id && traitsOf(statistic).visits?.every((time) => time === 0),
    );
  return !areApart(endpoint.where, subjects.where) && !atEntry;
}

function subjectColumnsOf(plan: Plan, id: string, endpoint: Endpoint): (string | undefined)[] {
  const { outcome, ofSubjects = [] } = columnsOf(endpoint);
  const dated = sourcesOf(endpoint).filter(({ table }) => isOfSubjects(plan, table));
  return [
    ...ofSubjects,
    ...dated.flatMap(({ date, where = {} }) => [date, ...Object.keys(where)]),
    ...(readsSubjectRows(plan, id, endpoint) ? outcome : []),
  ];
}

/** The endpoint that reads this column of the subjects table, if any. The date of entry is never an outcome. */
export function endpointReading(plan: Plan, column: string): string | undefined {
  if (same(column, plan.subjects.entry)) return undefined;
  return Object.entries(plan.endpoints).find(([id, endpoint]) =>
    subjectColumnsOf(plan, id, endpoint).some((own) => same(column, own)),
  )?.[0];
}

/** The endpoint that the reasons for leaving would count. The date may well be an endpoint's date of last contact. */
export const endpointInDisposition = (plan: Plan) => plan.disposition && endpointReading(plan, plan.disposition.reason);

/** Endpoints that are read from the adverse events. That is right for a measure of harm, and only the planner can tell. */
export function endpointsInSafety({ safety, endpoints }: Plan): string[] {
  if (!safety) return [];
  // Deaths are safety, whatever else they are, so `fatal` is not among these.
  const shown = [safety.term, safety.system, safety.severity, safety.serious?.column];
  const isShown = (endpoint: Endpoint) =>
    kindOf(endpoint).rowsAreEvents ||
    same(safety.date, columnsOf(endpoint).eventDate) ||
    shown.some((column) => column !== undefined && same(column, resultColumnOf(endpoint)));
  return Object.keys(endpoints).filter(
    (id) =>
      (same(safety.table, endpoints[id].table) && isShown(endpoints[id])) ||
      sourcesOf(endpoints[id]).some(({ table }) => same(table, safety.table)),
  );
}

interface Rows {
  table?: string;
  where?: Where;
}

/** Endpoints that are read from rows which a part of the plan describes, where it shows one of their `columns`. */
export function endpointsAmong(plan: Plan, part: Rows, columns: (string | undefined)[]): string[] {
  const table = part.table ?? plan.subjects.table;
  const ofSubjects = isOfSubjects(plan, table);
  const shares = (own: Rows) =>
    own.table !== undefined &&
    (same(own.table, table) || (ofSubjects && isOfSubjects(plan, own.table))) &&
    !areApart(own.where, part.where);
  const isShown = (column?: string) => column !== undefined && columns.some((own) => same(column, own));
  const isAmong = (endpoint: Endpoint) =>
    (shares(endpoint) &&
      (kindOf(endpoint).rowsAreEvents || [resultColumnOf(endpoint), columnsOf(endpoint).eventDate].some(isShown))) ||
    sourcesOf(endpoint).some((source) => shares(source) && (!ofSubjects || isShown(source.date)));
  return Object.keys(plan.endpoints).filter((id) => isAmong(plan.endpoints[id]));
}

/** The plan keys and columns that a safety review and the open report leave out. */
export interface Withheld {
  baseline: string[];
  disposition: boolean;
}

export const withheldBy = (plan: Plan): Withheld => ({
  baseline: plan.baseline.filter((column) => endpointReading(plan, column) !== undefined),
  disposition: endpointInDisposition(plan) !== undefined,
});
