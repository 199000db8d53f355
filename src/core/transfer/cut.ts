import { binaryMeansWarnings } from '../data/binary-means.ts';
import { dayOf } from '../data/dates.ts';
import { type Finding, findingText } from '../data/findings.ts';
import { Sheet, type Source } from '../data/sheet.ts';
import { fold, type Table } from '../data/table.ts';
import type { Codebook, Vocabulary } from '../data/vocabulary.ts';
import { checkAdamConventions } from '../endpoints/adam.ts';
import { readRecurrent } from '../endpoints/recurrent/read.ts';
import { readRepeated } from '../endpoints/repeated/read.ts';
import type { EndpointData, Snapshot } from '../endpoints/snapshot.ts';
import { type EndpointSource, joinRows } from '../endpoints/source.ts';
import { readTimeToEvent } from '../endpoints/time-to-event/read.ts';
import type { Endpoint, Plan } from '../plan/schema.ts';
import { readSubjectColumns } from './covariates.ts';
import { readDisposition } from './disposition.ts';
import { checkFilters } from './filters.ts';
import { readHistories } from './histories.ts';
import { readSafety } from './safety.ts';
import { readSubjects, type Roster } from './subjects.ts';

/** The tables that a plan reads, each once. */
export function tablesOf(plan: Plan): string[] {
  const histories = plan.tests.flatMap(
    ({ statistic }) => ('timeDependent' in statistic && statistic.timeDependent) || [],
  );
  const names = [
    plan.subjects,
    ...Object.values(plan.endpoints),
    ...histories,
    ...(plan.safety ? [plan.safety] : []),
  ].map(({ table }) => table);
  return [...new Map(names.map((name) => [fold(name), name])).values()];
}

function readEndpoint(endpoint: Endpoint, source: EndpointSource): EndpointData | undefined {
  switch (endpoint.kind) {
    case 'time-to-event':
      return readTimeToEvent(endpoint, source);
    case 'recurrent':
      return readRecurrent(endpoint, source);
    case 'repeated':
      return readRepeated(endpoint, source);
  }
}

function readEndpoints(plan: Plan, source: Source, roster: Roster, book: Codebook) {
  const endpoints: Snapshot['endpoints'] = {};
  for (const [id, endpoint] of Object.entries(plan.endpoints)) {
    const planKey = `endpoints.${id}`;
    const sheet = Sheet.named(source, endpoint.table, planKey);
    const idColumn = sheet?.column(plan.subjects.id, 'subjects.id');
    if (!sheet || !idColumn) continue;
    const binaryVisits = plan.tests.flatMap(({ endpoint: own, statistic }) =>
      own === id && statistic.kind === 'proportions' ? [statistic.visit] : [],
    );
    const rows = joinRows(sheet.rows(endpoint.where, planKey), idColumn, roster);
    const own = { id, planKey, sheet, idColumn, roster, cutoff: source.context.cutoff, rows, binaryVisits, book };
    checkAdamConventions(endpoint, own, source);
    const data = readEndpoint(endpoint, own);
    if (data) endpoints[id] = data;
  }
  return endpoints;
}

/** The data as they stood at the cut-off. There is a snapshot only if no finding is an error. */
export function cutData(
  plan: Plan,
  tables: Table[],
  cutoff: string,
  earlier: Finding[] = [],
): { snapshot?: Snapshot; findings: Finding[]; vocabularies: Vocabulary[] } {
  const all = [...earlier];
  const source = { tables, findings: all, context: { ...plan.reading, cutoff: dayOf(cutoff) } };
  const sheet = Sheet.named(source, plan.subjects.table, 'subjects');
  const roster = sheet && readSubjects(plan, sheet, dayOf(cutoff));
  const vocabularies: Vocabulary[] = [];
  if (!roster) return { findings: all, vocabularies };
  const book = { vocabularies, findings: all };
  checkFilters(plan, source, book);
  const snapshot = {
    cutoff,
    ids: roster.subjects.map(({ id }) => id),
    arm: roster.subjects.map(({ arm }) => arm),
    entry: roster.subjects.map(({ entry }) => entry),
    columns: readSubjectColumns(plan, roster, book),
    endpoints: readEndpoints(plan, source, roster, book),
    histories: readHistories(plan, source, roster),
    disposition: readDisposition(plan, roster, source.context.cutoff, book),
    safety: plan.safety && readSafety(plan, plan.safety, source, roster, book),
  };
  all.push(...binaryMeansWarnings(plan, snapshot.endpoints));
  // Two endpoints that read one cell would each report it.
  const findings = [...new Map(all.map((finding) => [findingText(finding), finding])).values()];
  return findings.some(({ level }) => level === 'error')
    ? { findings, vocabularies }
    : { snapshot, findings, vocabularies };
}
