// Proposes a plan's mapping from sample tables, by CDISC ADaM's or REDCap's conventions where they are followed.
import { recommendedLimits } from '../../bands/limits.ts';
import { flagMeaning } from '../../data/flags.ts';
import { fold } from '../../data/table.ts';
import { type EndpointKind, shapeOf } from '../../endpoints/index.ts';
import { censoringCodes, flagged } from './codes.ts';
import { holdsDeviations, proposeConduct } from './conduct.ts';
import { holdsMeasurements, proposeMeasurements } from './measurements.ts';
import { proposeFromRedcap } from './redcap/mapping.ts';
import { safetyOf } from './safety.ts';
import { armsOf, columnOf, type Filter, filter, find, noteOn, type Proposal, type Sample, valuesOf } from './sample.ts';
import { timeKeys, type Timing, visitUnit } from './times.ts';

export type { Proposal, Sample };

const NOT_RANDOMISED = /screen|not assigned|not randomi[sz]ed|not treated/i;
/** A wide table's parameters are better chosen one by one. */
const MOST_PARAMETERS = 12;

const hasAll = (sample: Sample, ...names: string[]) => names.every((name) => find(sample, name));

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
  const candidates = samples.filter(
    (sample) => !isEvents(sample) && !find(sample, 'AVAL') && !holdsDeviations(sample) && !holdsMeasurements(sample),
  );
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
  const saysNo = (flag: string) => valuesOf(subjects, find(subjects, flag)).some((cell) => flagMeaning(cell) === 'no');
  const screened = arms.length < all.length || saysNo('RANDFL');
  return {
    subjects: { table: subjects.name, id, arm, entry, ...filter(where) },
    arms: compared,
    endpoints,
    ...(baseline.length > 0 && { baseline }),
    ...(events && { safety: safetyOf(events, subjects, notes) }),
    ...proposeMeasurements(samples, notes),
    ...proposeConduct(samples, subjects, screened, notes),
    notes,
  };
}
