// Proposes a plan's mapping from sample tables, by CDISC ADaM's conventions where they are followed.
import { fold } from '../data/table.ts';
import { recommendedLimits } from './components.ts';
import type { EndpointKind } from './schema.ts';

/** A table's columns, each with its distinct values if it has few. Nothing here relates one column to another. */
export interface Sample {
  name: string;
  rows: number;
  columns: { name: string; values: string[] }[];
}

export interface Proposal {
  subjects: { table: string; id: string; arm: string; entry: string; where?: Record<string, string[]> };
  arms: { control: string; treatments: string[] };
  endpoints: Record<string, object>;
  baseline?: string[];
  safety?: object;
  /** What the statistician must still decide. */
  notes: string[];
}

const NOT_RANDOMISED = /screen|not assigned|not randomi[sz]ed|not treated/i;
const CONTROL = /placebo|control|standard|usual|vehicle|sham/i;
/** A wide table's parameters are better chosen one by one. */
const MOST_PARAMETERS = 12;

/** The first of the names that the table has, as the table spells it. */
function find(sample: Sample, ...names: string[]): string | undefined {
  return names.map((name) => sample.columns.find((column) => fold(column.name) === fold(name))?.name).find(Boolean);
}

const valuesOf = (sample: Sample, name = '') => sample.columns.find((column) => column.name === name)?.values ?? [];
const hasAll = (sample: Sample, ...names: string[]) => names.every((name) => find(sample, name));

/** A filter on the first of the flags that the table has. */
function flagged(sample: Sample, ...flags: string[]): Record<string, string[]> {
  const flag = find(sample, ...flags);
  return flag ? { [flag]: ['Y'] } : {};
}

const filter = (where: Record<string, string[]>) => (Object.keys(where).length > 0 ? { where } : {});

function eachParameter(
  sample: Sample,
  notes: string[],
  endpointFor: (where: Record<string, string[]>) => object,
): [string, object][] {
  const column = find(sample, 'PARAMCD');
  const codes = valuesOf(sample, column);
  if (!column || codes.length === 0) {
    if (column) notes.push(`Choose one PARAMCD of ${sample.name} for its endpoint.`);
    return [[fold(sample.name), endpointFor({})]];
  }
  if (codes.length > MOST_PARAMETERS)
    notes.push(`${sample.name} has ${codes.length} parameters; the first ${MOST_PARAMETERS} are proposed.`);
  return codes.slice(0, MOST_PARAMETERS).map((code) => [fold(code), endpointFor({ [column]: [code] })]);
}

function endpointsOf(sample: Sample, notes: string[]): [string, object][] {
  const [table, value] = [sample.name, find(sample, 'AVAL')];
  if (hasAll(sample, 'AVAL', 'CNSR')) {
    const unit = ['weeks', 'months', 'years'].find((name) =>
      valuesOf(sample, find(sample, 'AVALU')).some((own) => name.startsWith(fold(own).slice(0, 4))),
    );
    const event = { column: find(sample, 'CNSR'), values: [0] };
    return eachParameter(sample, notes, (where) => ({
      kind: 'time-to-event',
      table,
      ...filter(where),
      time: value,
      unit: unit ?? 'days',
      entryDay: 1,
      event,
      better: 'later',
    }));
  }
  if (!hasAll(sample, 'AVAL', 'AVISITN')) return [];
  const derivation = find(sample, 'DTYPE');
  const observed = { ...flagged(sample, 'ANL01FL'), ...(derivation && { [derivation]: [''] }) };
  const unit = valuesOf(sample, find(sample, 'AVISIT')).some((visit) => /month/i.test(visit)) ? 'months' : 'weeks';
  notes.push(`Check that AVISITN of ${table} is the visit's time in ${unit}, not just its order.`);
  const columns = { visit: find(sample, 'AVISITN'), value, date: find(sample, 'ADT') ?? '' };
  return eachParameter(sample, notes, (where) => ({
    kind: 'repeated',
    table,
    ...filter({ ...where, ...observed }),
    ...columns,
    unit,
    better: 'lower',
  }));
}

function safetyOf(events: Sample, subjects: Sample): object {
  const yes = (name: string) => find(events, name) && { column: find(events, name), values: ['Y'] };
  return {
    table: events.name,
    ...filter(flagged(events, 'TRTEMFL')),
    arm: find(subjects, 'TRT01A', 'ACTARM'),
    date: find(events, 'ASTDT', 'AESTDTC') ?? '',
    term: find(events, 'AEDECOD'),
    system: find(events, 'AEBODSYS', 'AESOC'),
    severity: find(events, 'AESEV', 'AETOXGR'),
    serious: yes('AESER'),
    fatal: yes('AESDTH'),
  };
}

/** No band is proposed, since its domains and alpha are design choices that the data do not suggest. */
function limitNotes(endpoints: Record<string, object>): string[] {
  const kinds = new Set(Object.values(endpoints).map((endpoint) => (endpoint as { kind: EndpointKind }).kind));
  return [...kinds].map((kind) => {
    const [difference, oneArm] = [recommendedLimits(kind, false), recommendedLimits(kind, true)];
    const exception = oneArm === difference ? '' : `, or "${oneArm}" if it is for one arm`;
    return `Give a band on a ${kind} endpoint "limits": "${difference}"${exception}.`;
  });
}

export function proposeMapping(samples: Sample[]): Proposal {
  const isEvents = (sample: Sample) => find(sample, 'AEDECOD') !== undefined;
  const candidates = samples.filter((sample) => !isEvents(sample) && !find(sample, 'AVAL'));
  const subjects =
    candidates.find((sample) => find(sample, 'TRT01P', 'ARM', 'treatment', 'group')) ?? candidates.at(0) ?? samples[0];
  const arm = find(subjects, 'TRT01P', 'ARM', 'TRTP', 'treatment', 'group') ?? '';
  const all = valuesOf(subjects, arm);
  const arms = all.filter((name) => !NOT_RANDOMISED.test(name));
  const population = flagged(subjects, 'ITTFL', 'RANDFL', 'FASFL');
  const where = Object.keys(population).length === 0 && arms.length < all.length ? { [arm]: arms } : population;
  const control = arms.find((name) => CONTROL.test(name)) ?? '';
  const notes = control ? [] : ['Say which arm is the control.'];
  const endpoints = Object.fromEntries(samples.flatMap((sample) => endpointsOf(sample, notes)));
  if (Object.keys(endpoints).length > 0) notes.push('Check which direction is better for each endpoint.');
  notes.push(...limitNotes(endpoints));
  const baseline = ['AGE', 'SEX', 'RACE'].map((name) => find(subjects, name)).filter((name) => name !== undefined);
  const events = samples.find(isEvents);
  const [id = '', entry = ''] = [
    find(subjects, 'USUBJID', 'SUBJID', 'id', 'subject'),
    find(subjects, 'RANDDT', 'TRTSDT', 'randomised', 'randomized', 'entry'),
  ];
  return {
    subjects: { table: subjects.name, id, arm, entry, ...filter(where) },
    arms: { control, treatments: arms.filter((name) => name !== control) },
    endpoints,
    ...(baseline.length > 0 && { baseline }),
    ...(events && { safety: safetyOf(events, subjects) }),
    notes,
  };
}
