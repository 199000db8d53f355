import { dayOf } from '../data/dates.ts';
import { type Finding, findingText } from '../data/findings.ts';
import { Sheet, type Source } from '../data/sheet.ts';
import type { Roster } from '../data/subjects.ts';
import type { Table } from '../data/table.ts';
import type { Codebook, Vocabulary } from '../data/vocabulary.ts';
import { checkAdamConventions } from '../endpoints/adam.ts';
import { kindOf } from '../endpoints/index.ts';
import type { Snapshot } from '../endpoints/snapshot.ts';
import { joinRows } from '../endpoints/source.ts';
import type { Plan } from '../plan/schema.ts';
import { binaryVisitsOf } from '../plan/statistics.ts';
import { statisticOf } from '../statistics/index.ts';
import { readSubjectColumns } from './covariates.ts';
import { readDisposition } from './disposition.ts';
import { checkFilters } from './filters.ts';
import { readHistories } from './histories.ts';
import { readSafety } from './safety.ts';
import { readSubjects } from './subjects.ts';

function readEndpoints(plan: Plan, source: Source, roster: Roster, book: Codebook) {
  const endpoints: Snapshot['endpoints'] = {};
  for (const [id, endpoint] of Object.entries(plan.endpoints)) {
    const planKey = `endpoints.${id}`;
    const sheet = Sheet.named(source, endpoint.table, planKey);
    const idColumn = sheet?.column(plan.subjects.id, 'subjects.id');
    if (!sheet || !idColumn) continue;
    const binaryVisits = binaryVisitsOf(plan, id);
    const rows = joinRows(sheet.rows(endpoint.where, planKey), idColumn, roster);
    const own = { id, planKey, sheet, idColumn, roster, cutoff: source.context.cutoff, rows, binaryVisits, book };
    checkAdamConventions(endpoint, own, source);
    const data = kindOf(endpoint).read(endpoint, own);
    if (data) endpoints[id] = data;
  }
  return endpoints;
}

const statisticWarnings = ({ tests }: Plan, endpoints: Snapshot['endpoints']) =>
  tests.flatMap(({ id, endpoint, statistic }): Finding[] => {
    const doubt = Object.hasOwn(endpoints, endpoint) && statisticOf(statistic).doubt?.(statistic, endpoints[endpoint]);
    return doubt ? [{ level: 'warning', message: `Test "${id}" ${doubt}` }] : [];
  });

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
  all.push(...statisticWarnings(plan, snapshot.endpoints));
  // Two endpoints that read one cell would each report it.
  const findings = [...new Map(all.map((finding) => [findingText(finding), finding])).values()];
  return findings.some(({ level }) => level === 'error')
    ? { findings, vocabularies }
    : { snapshot, findings, vocabularies };
}
