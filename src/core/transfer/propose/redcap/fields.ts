// What a raw REDCap export says of its events and fields. An event is known by its name less its arm, so nothing here
// relates an arm to an outcome.
import { isMissingCell, type Table } from '../../../data/table.ts';

export const [EVENT, INSTRUMENT, INSTANCE] = [
  'redcap_event_name',
  'redcap_repeat_instrument',
  'redcap_repeat_instance',
];

export interface Field {
  name: string;
  /** Empty where no `_complete` column follows it. */
  form: string;
  kind: 'date' | 'measurement' | 'code' | 'checkbox' | 'text' | 'empty';
  /** The events in which it has a value, outside any repeat. A classic project has one, named "". */
  events: string[];
  repeats: boolean;
  /** Whether it has a value in a repeat of a whole event, whose row names no instrument. */
  repeatsWithEvent: boolean;
  /** Of a code or checkbox. */
  codes: string[];
  /** The missing data codes that it uses. */
  missing: string[];
}

export interface Redcap {
  /** Its name, without any folder or archive. */
  file: string;
  id: string;
  /** Those of EVENT, INSTRUMENT and INSTANCE that it has. */
  structure: string[];
  /** In the project's order. The second event to which REDCap gave one name is "week_2 (b)". */
  events: string[];
  /** The endings of the events' names, such as "_arm_1". */
  endings: string[];
  /** Whether some record has events in more than one arm. */
  changesArm: boolean;
  /** None that may identify a person. */
  fields: Field[];
}

const IDENTIFYING =
  /name|phone|e_?mail|addr|street|post_?code|postal|initials|signature|passport|birth|(^|_)(dob|brthdtc?|tel|mobile|cell|fax|zip|zipcode|city|ssn|mrn|nhs|kin|ip)(_|\d|$)/;
/** Measurements and outcomes that have one of those words. */
const CLINICAL = /birth_?(weight|wt|length)|(still|live|preterm)_?birth$|cell_count/;
/** REDCap's standard codes that say only that there is no value. */
const MISSING_CODES = new Set(['NI', 'UNK', 'NASK', 'ASKU', 'NAV', 'NAVU', 'MSK', 'NP', 'INV']);
const ARM_ENDING = /(_arm_\d+)([a-z]?)$/;
const MOST_CODES = 12;

export const mayIdentify = (name: string) => IDENTIFYING.test(name.replace(CLINICAL, ''));
const isStatus = (name: string) => name.endsWith('_complete');
const isCheckbox = (name: string) => /[a-z\d]___\w+$/.test(name);

/** Whether these are the headings of an export of labels, which has no names of fields. */
export const isLabelled = (columns: string[]) => columns.includes('Complete?');

function isRedcap({ columns, rows }: Table): boolean {
  if (columns.includes(EVENT) || columns.includes(INSTANCE)) return true;
  if (!columns.every((name) => /^[a-z][a-z\d_]*$/.test(name))) return false;
  const last = columns.length - 1;
  return columns.some(isCheckbox) || (isStatus(columns[last] ?? '') && rows.every((row) => /^[012]?$/.test(row[last])));
}

/** Undefined for numbers as long as a telephone's or a hospital record's. */
function kindOf(name: string, cells: string[]): Field['kind'] | undefined {
  const all = (pattern: RegExp) => cells.every((cell) => pattern.test(cell));
  if (isCheckbox(name)) return 'checkbox';
  if (cells.length === 0) return 'empty';
  // REDCap writes the year first, and Excel saves it again in its own order.
  if (all(/^(\d{4}[-/]\d\d[-/]\d\d|\d\d?[-/.]\d\d?[-/.](\d\d){1,2})( \d\d?:\d\d(:\d\d)?)?$/)) return 'date';
  if (cells.length <= MOST_CODES && all(/^(\d|-[19]|77|88|9[89]|999|[A-Z])$/)) return 'code';
  if (!all(/^-?(\d+([.,]\d*)?|[.,]\d+)$/)) return 'text';
  return all(/^\d{7,}$/) ? undefined : 'measurement';
}

/** A record's rows come in the project's order, but no one record need have every event. */
function eventOrder(ids: string[], events: string[]): string[] {
  const before = new Map(events.map((event) => [event, new Set<string>()]));
  for (const [row, event] of events.entries())
    if (ids[row] === ids[row - 1] && events[row - 1] !== event) before.get(event)?.add(events[row - 1]);
  const order = new Set<string>();
  while (order.size < before.size) {
    const left = [...before].filter(([event]) => !order.has(event));
    order.add((left.find(([, earlier]) => [...earlier].every((own) => order.has(own))) ?? left[0])[0]);
  }
  return [...order];
}

/** Undefined for any other table. */
export function redcapOf(table: Table): Redcap | undefined {
  if (!isRedcap(table)) return undefined;
  const { columns, rows, file } = table;
  const cellsOf = (name: string) => {
    const index = columns.indexOf(name);
    return rows.map((cells) => cells[index] ?? '');
  };
  const [ids, named, instruments, instances] = [columns[0], EVENT, INSTRUMENT, INSTANCE].map(cellsOf);
  const eventOf = named.map((event) => event.replace(ARM_ENDING, (_, __, letter: string) => letter && ` (${letter})`));
  const endingOf = named.map((event) => ARM_ENDING.exec(event)?.[1]);
  const lastEnding = new Map(ids.map((id, row) => [id, endingOf[row]]));
  const events = eventOrder(ids, eventOf);
  const fields = columns.flatMap((name, index): Field[] => {
    if (index === 0 || name.startsWith('redcap_') || isStatus(name) || name.endsWith('_timestamp')) return [];
    if (mayIdentify(name)) return [];
    const [values, missing, seenIn] = [new Set<string>(), new Set<string>(), new Set<string>()];
    let [repeats, repeatsWithEvent] = [false, false];
    for (const [row, { [index]: cell }] of rows.entries()) {
      if (isMissingCell(cell)) continue;
      (MISSING_CODES.has(cell) ? missing : values).add(cell);
      if (instances[row] === '') seenIn.add(eventOf[row]);
      else repeats = true;
      repeatsWithEvent ||= instances[row] !== '' && instruments[row] === '';
    }
    const kind = kindOf(name, [...values]);
    if (!kind) return [];
    return [
      {
        name,
        form: (columns.slice(index).find(isStatus) ?? '').replace(/_complete$/, ''),
        kind,
        events: events.filter((event) => seenIn.has(event)),
        repeats,
        repeatsWithEvent,
        codes: kind === 'code' || (kind === 'checkbox' && values.size <= 2) ? [...values].sort() : [],
        missing: [...missing].sort(),
      },
    ];
  });
  return {
    file,
    id: columns[0],
    structure: [EVENT, INSTRUMENT, INSTANCE].filter((name) => columns.includes(name)),
    events,
    endings: [...new Set(endingOf.filter((ending) => ending !== undefined))].sort(),
    changesArm: ids.some((id, row) => lastEnding.get(id) !== endingOf[row]),
    fields,
  };
}

export function partsOfEvent(event: string): [stem: string, letter: string] {
  return / \([a-z]\)$/.test(event) ? [event.slice(0, -4), event.slice(-2, -1)] : [event, ''];
}

/** An event's name in every arm, whether or not the sample has it there: that could tell in which arm it befell. */
export function namesOf({ endings }: Redcap, event: string): string[] {
  const [stem, letter] = partsOfEvent(event);
  return endings.length === 0 ? [event] : endings.map((ending) => stem + ending + letter);
}

/** The fields that match the first pattern that any of them matches. */
export const bestNamed = (fields: Field[], ...patterns: RegExp[]) =>
  patterns.map((pattern) => fields.filter(({ name }) => pattern.test(name))).find((found) => found.length > 0) ?? [];

export const nameList = (fields: Field[]) => fields.map(({ name }) => name).join(', ');

/** The filter for the rows that are no repeat. */
export const unrepeated = ({ structure }: Redcap): Record<string, string[]> =>
  structure.includes(INSTANCE) ? { [INSTANCE]: [''] } : {};
