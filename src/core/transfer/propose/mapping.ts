// Proposes a plan's mapping from sample tables, by CDISC ADaM's or REDCap's conventions where they are followed.
import { recommendedLimits } from '../../bands/limits.ts';
import { flagMeaning } from '../../data/flags.ts';
import { fold } from '../../data/table.ts';
import { type EndpointKind, shapeOf } from '../../endpoints/index.ts';
import { isDeath } from '../safety-codes.ts';
import { censoringCodes, fatalCodes, yesCodes } from './codes.ts';
import { proposeFromRedcap } from './redcap/mapping.ts';
import { armsOf, type Filter, filter, type Proposal, type Sample } from './sample.ts';
import { timeKeys, type Timing, visitUnit } from './times.ts';

export type { Proposal, Sample };

const NOT_RANDOMISED = /screen|not assigned|not randomi[sz]ed|not treated/i;
/** A wide table's parameters are better chosen one by one. */
const MOST_PARAMETERS = 12;

/** The first of the names that the table has, as the table spells it. */
function find(sample: Sample, ...names: string[]): string | undefined {
  return names.map((name) => sample.columns.find((column) => fold(column.name) === fold(name))?.name).find(Boolean);
}

const valuesOf = (sample: Sample, name = '') => sample.columns.find((column) => column.name === name)?.values ?? [];
const hasAll = (sample: Sample, ...names: string[]) => names.every((name) => find(sample, name));

const columnOf = (sample: Sample, name: string) => ({ name, values: valuesOf(sample, name) });
const noteOn = (subject: string, notes: string[]) => (text: string) => void notes.push(`${subject}: ${text}`);

/** A filter on the first of the flags that the table has. */
function flagged(sample: Sample, notes: string[], ...flags: string[]): Filter {
  const flag = find(sample, ...flags);
  return flag ? { [flag]: yesCodes(columnOf(sample, flag), noteOn(sample.name, notes)) } : {};
}

function eachParameter(
  sample: Sample,
  notes: string[],
  endpointFor: (where: Filter, timing: Partial<Timing>, note: (text: string) => void) => object,
): [string, object][] {
  const column = find(sample, 'PARAMCD');
  const codes = valuesOf(sample, column);
  const timingOf = (code: string) => sample.timings?.find(({ parameter }) => parameter === fold(code)) ?? {};
  if (!column || codes.length === 0) {
    if (column) notes.push(`Choose one PARAMCD of ${sample.name} for its endpoint.`);
    return [[fold(sample.name), endpointFor({}, timingOf(''), noteOn(fold(sample.name), notes))]];
  }
  if (codes.length > MOST_PARAMETERS)
    notes.push(`${sample.name} has ${codes.length} parameters; the first ${MOST_PARAMETERS} are proposed.`);
  // Parameters that need the same note share it.
  const told = new Map<string, string[]>();
  const endpoints = codes.slice(0, MOST_PARAMETERS).map((code): [string, object] => {
    const note = (text: string) => void told.set(text, [...(told.get(text) ?? []), fold(code)]);
    return [fold(code), endpointFor({ [column]: [code] }, timingOf(code), note)];
  });
  for (const [text, ids] of told) noteOn(ids.join(', '), notes)(text);
  return endpoints;
}

export const holdsEndpoints = (sample: Sample) => hasAll(sample, 'AVAL', 'CNSR') || hasAll(sample, 'AVAL', 'AVISITN');

function endpointsOf(sample: Sample, notes: string[]): [string, object][] {
  if (!holdsEndpoints(sample)) return [];
  const [table, value, date, censoring] = [sample.name, ...['AVAL', 'ADT', 'CNSR'].map((name) => find(sample, name))];
  if (censoring) {
    const event = { column: censoring, ...censoringCodes(columnOf(sample, censoring), noteOn(sample.name, notes)) };
    return eachParameter(sample, notes, (where, timing, note) => ({
      kind: 'time-to-event',
      table,
      ...filter(where),
      ...timeKeys(timing, { time: value, date, origin: find(sample, 'STARTDT') }, note),
      event,
      better: 'later',
    }));
  }
  const derivation = find(sample, 'DTYPE');
  const observed = { ...flagged(sample, notes, 'ANL01FL'), ...(derivation && { [derivation]: [''] }) };
  if (!date) notes.push(`Say which column of ${table} has the date of a measurement.`);
  const columns = { visit: find(sample, 'AVISITN'), value, date: date ?? '' };
  return eachParameter(sample, notes, (where, timing, note) => ({
    kind: 'repeated',
    table,
    ...filter({ ...where, ...observed }),
    ...columns,
    unit: visitUnit(timing, note),
    better: 'lower',
  }));
}

function safetyOf(events: Sample, subjects: Sample, notes: string[]): object {
  const note = noteOn(events.name, notes);
  const flag = (name: string, codesOf: typeof yesCodes) => {
    const column = find(events, name);
    return column === undefined ? undefined : { column, values: codesOf(columnOf(events, column), note) };
  };
  const cellsOf = (name: string) => events.columns.find((own) => own.name === find(events, name))?.values ?? [];
  const byOutcome = cellsOf('AEOUT').some(isDeath) && !cellsOf('AESDTH').some((cell) => flagMeaning(cell) === 'yes');
  if (byOutcome && find(events, 'AESDTH')) note('AEOUT shows a death and AESDTH none, so deaths are taken from AEOUT.');
  const serious = flag('AESER', yesCodes);
  const fatal = (byOutcome ? undefined : flag('AESDTH', yesCodes)) ?? flag('AEOUT', fatalCodes);
  if (!serious) note('there is no AESER. Say in safety.serious which events are serious, or none will be counted.');
  if (!fatal)
    note('there is no AESDTH or AEOUT. Say in safety.fatal which events are deaths, or none will be counted.');
  return {
    table: events.name,
    ...filter(flagged(events, notes, 'TRTEMFL')),
    arm: find(subjects, 'TRT01A', 'ACTARM'),
    date: find(events, 'ASTDT', 'AESTDTC') ?? '',
    term: find(events, 'AEDECOD'),
    system: find(events, 'AEBODSYS', 'AESOC'),
    severity: find(events, 'AESEV', 'AETOXGR'),
    serious,
    fatal,
  };
}

/** No band is proposed, since its domains and alpha are design choices that the data do not suggest. */
function limitNotes(endpoints: Record<string, object>): string[] {
  const kinds = new Set(Object.values(endpoints).map((endpoint) => (endpoint as { kind: EndpointKind }).kind));
  return [...kinds].map((kind) => {
    const [difference, oneArm] = [false, true].map((alone) => recommendedLimits(shapeOf({ kind }), alone));
    const exception = oneArm === difference ? '' : `, or "${oneArm}" if it is for one arm`;
    return `Give a band on a ${kind} endpoint "limits": "${difference}"${exception}.`;
  });
}

const isEvents = (sample: Sample) => find(sample, 'AEDECOD') !== undefined;

export const ID_COLUMNS = ['USUBJID', 'SUBJID', 'id', 'subject'];
export const ENTRY_COLUMNS = ['RANDDT', 'TRTSDT', 'randomised', 'randomized', 'entry'];

/** The table of subjects, with its columns of ids and entry dates where they can be told. */
export function subjectsAmong(samples: Sample[]): { subjects: Sample; id: string; entry: string } {
  const candidates = samples.filter((sample) => !isEvents(sample) && !find(sample, 'AVAL'));
  const subjects =
    candidates.find((sample) => find(sample, 'TRT01P', 'ARM', 'treatment', 'group')) ?? candidates.at(0) ?? samples[0];
  return { subjects, id: find(subjects, ...ID_COLUMNS) ?? '', entry: find(subjects, ...ENTRY_COLUMNS) ?? '' };
}

/** ADaM's tables come first, since an export beside them is their source. */
function fromRedcap(samples: Sample[]): Proposal | undefined {
  const redcap = samples.find((sample) => sample.redcap)?.redcap;
  if (!redcap || samples.some((sample) => holdsEndpoints(sample) || isEvents(sample))) return undefined;
  return proposeFromRedcap(
    redcap,
    samples.filter((sample) => sample.redcap?.file !== redcap.file),
  );
}

/** The tables that are proposed as parts of one export, so that the editor can offer their columns and codes. */
export function viewsAmong(samples: Sample[]): Sample[] {
  const whole = samples.find((sample) => sample.redcap);
  return Object.entries(fromRedcap(samples)?.tables ?? {}).flatMap(([name, { file, recode = {} }]) => {
    if (!whole || !file) return [];
    const meanings = new Map(Object.entries(recode).map(([column, codes]) => [column, new Map(Object.entries(codes))]));
    const columns = whole.columns.map(({ name: column, values }) => {
      const meant = values.map((cell) => String(meanings.get(column)?.get(cell) ?? cell));
      return { name: column, values: [...new Set(meant)] };
    });
    return [{ ...whole, name, columns }];
  });
}

export function proposeMapping(samples: Sample[]): Proposal {
  const ofExport = fromRedcap(samples);
  const notes = [...(samples.at(0)?.remarks ?? [])];
  if (ofExport) return { ...ofExport, notes: [...notes, ...ofExport.notes, ...limitNotes(ofExport.endpoints)] };
  const { subjects, id, entry } = subjectsAmong(samples);
  const arm = find(subjects, 'TRT01P', 'ARM', 'TRTP', 'treatment', 'group') ?? '';
  const all = valuesOf(subjects, arm);
  const arms = all.filter((name) => !NOT_RANDOMISED.test(name));
  const population = flagged(subjects, notes, 'ITTFL', 'RANDFL', 'FASFL');
  const where = Object.keys(population).length === 0 && arms.length < all.length ? { [arm]: arms } : population;
  const compared = armsOf(arms, notes);
  if (!entry) notes.push(`Say which column of ${subjects.name} has the date of entry.`);
  const endpoints = Object.fromEntries(samples.flatMap((sample) => endpointsOf(sample, notes)));
  if (Object.keys(endpoints).length > 0) notes.push('Check which direction is better for each endpoint.');
  notes.push(...limitNotes(endpoints));
  const baseline = ['AGE', 'SEX', 'RACE'].map((name) => find(subjects, name)).filter((name) => name !== undefined);
  const events = samples.find(isEvents);
  return {
    subjects: { table: subjects.name, id, arm, entry, ...filter(where) },
    arms: compared,
    endpoints,
    ...(baseline.length > 0 && { baseline }),
    ...(events && { safety: safetyOf(events, subjects, notes) }),
    notes,
  };
}
