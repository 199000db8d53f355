import { dayOf } from '../data/dates.ts';
import { type Finding, findingText } from '../data/findings.ts';
import { LABORATORY_PARTS } from '../data/laboratory.ts';
import { Sheet } from '../data/sheet.ts';
import type { Table } from '../data/table.ts';
import type { Vocabulary } from '../data/vocabulary.ts';
import { baselineDays, type Snapshot } from '../endpoints/snapshot.ts';
import type { Plan } from '../plan/schema.ts';
import { statisticOf } from '../statistics/index.ts';
import { readConduct } from './conduct.ts';
import { readSubjectColumns } from './covariates.ts';
import { readDisposition } from './disposition.ts';
import { readEndpoints, type Traces } from './endpoints.ts';
import { checkFilters } from './filters.ts';
import { readHistories } from './histories.ts';
import { allotmentsOf, mappedSource } from './join.ts';
import { readLaboratory } from './laboratory.ts';
import { readPopulations } from './populations.ts';
import { readSafety } from './safety.ts';
import { readSubjects } from './subjects.ts';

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
  traces?: Traces,
): { snapshot?: Snapshot; findings: Finding[]; vocabularies: Vocabulary[] } {
  const all = [...earlier];
  const source = mappedSource(plan, { tables, findings: all, context: { ...plan.reading, cutoff: dayOf(cutoff) } });
  const sheet = source && Sheet.named(source, plan.subjects.table, 'subjects');
  const roster = sheet && readSubjects(plan, sheet, dayOf(cutoff));
  const vocabularies: Vocabulary[] = [];
  if (!roster) return { findings: all, vocabularies };
  const book = { vocabularies, findings: all };
  checkFilters(plan, source, book);
  const snapshot: Snapshot = {
    cutoff,
    ids: roster.subjects.map(({ id }) => id),
    arm: roster.subjects.map(({ arm }) => arm),
    entry: roster.subjects.map(({ entry }) => entry),
    columns: readSubjectColumns(plan, roster, book),
    endpoints: readEndpoints(plan, source, roster, book, traces),
    histories: readHistories(plan, source, roster),
    disposition: readDisposition(plan, roster, source.context.cutoff, book),
    safety: plan.safety && readSafety(plan, plan.safety, source, roster, book),
  };
  const populations = readPopulations(plan, roster);
  if (populations) snapshot.populations = populations;
  for (const part of LABORATORY_PARTS) {
    const data = plan[part] && readLaboratory(plan, part, source, roster, baselineDays(snapshot));
    if (data) snapshot[part] = data;
  }
  const conduct = readConduct(plan, source, roster, book);
  if (conduct) snapshot.conduct = conduct;
  const allotted = allotmentsOf(plan, source, roster);
  const labels = Object.keys(snapshot.columns).flatMap((name) => {
    const label = sheet.aside().column(name, '')?.label;
    return label ? [[name, label] as const] : [];
  });
  if (allotted) snapshot.allotted = allotted;
  if (roster.filteredOut.some((count) => count > 0)) snapshot.filteredOut = roster.filteredOut;
  if (labels.length > 0) snapshot.labels = Object.fromEntries(labels);
  all.push(...statisticWarnings(plan, snapshot.endpoints));
  // Two endpoints that read one cell would each report it.
  const findings = [...new Map(all.map((finding) => [findingText(finding), finding])).values()];
  return findings.some(({ level }) => level === 'error')
    ? { findings, vocabularies }
    : { snapshot, findings, vocabularies };
}
