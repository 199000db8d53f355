// The fields of a REDCap export that could be endpoints.
import { EVENT, type Field, nameList, namesOf, type Redcap, unrepeated } from './fields.ts';
import { scheduleOf } from './schedule.ts';

export const VISITS = 'visits';
const MOST_ENDPOINTS = 12;

const isBinary = ({ kind, codes }: Field) => kind === 'code' && codes.every((code) => code === '0' || code === '1');

type Note = (text: string) => void;

function noteOthers(others: Field[], note: Note): void {
  const [repeating, rest] = [true, false].map((repeats) => others.filter((field) => field.repeats === repeats));
  if (rest.length > 0)
    note(
      `Other candidates for endpoints: ${nameList(rest)}. An "outcome" needs its "window" or "date", and codes need their "levels".`,
    );
  if (repeating.length > 0)
    note(
      `These repeat, and an instance tells only their order: ${nameList(repeating)}. A "repeated" endpoint needs a column of planned times.`,
    );
}

/** `entry` are the events in which subjects enter, and `fields` those that have no other use. */
export function endpointsIn(redcap: Redcap, fields: Field[], entry: string[], note: Note) {
  const candidates = fields.filter(({ kind }) => kind === 'measurement' || kind === 'code');
  if (!redcap.structure.includes(EVENT)) {
    noteOthers(candidates, note);
    return { endpoints: {}, used: [], times: {} };
  }
  const { unit, times } = scheduleOf(redcap.events, entry, note);
  const visitsOf = ({ events }: Field) => events.filter((event) => times.get(event) !== null);
  const followed = candidates.filter((field) => field.repeats || visitsOf(field).some((own) => !entry.includes(own)));
  const windowOf = (field: Field) => (visitsOf(field).length === 1 ? times.get(visitsOf(field)[0]) : undefined);
  const used = [...followed.filter(({ kind }) => kind === 'measurement'), ...followed.filter(isBinary)]
    .filter((field) => visitsOf(field).length > 1 || windowOf(field))
    .slice(0, MOST_ENDPOINTS);
  const endpoints = used.map((field): [string, object] => {
    const window = windowOf(field);
    const where = { ...unrepeated(redcap), ...(window && { [EVENT]: [window] }) };
    const keys = window ? { window, ...(isBinary(field) && { levels: [0, 1] }) } : { visit: EVENT };
    return [
      field.name,
      {
        kind: window ? 'outcome' : 'repeated',
        table: VISITS,
        ...(Object.keys(where).length > 0 && { where }),
        value: field.name,
        ...keys,
        unit: unit ?? 'days',
        better: 'lower',
      },
    ];
  });
  const untold = redcap.events.filter((event) => !times.has(event));
  if (untold.length > 0)
    note(
      `Only the order of these events is known: ${untold.join(', ')}. In tables.${VISITS}.recode.${EVENT}, give each that an endpoint uses its time since entry in ${unit ?? 'days'}, or null to leave it out, under its full name, such as ${namesOf(redcap, untold[0])[0]}.`,
    );
  if (used.length > 0)
    note(
      'The endpoints are only candidates: keep those of the protocol, and check which direction is better for each. A visit is taken as made at its planned time, unless you give its "date".',
    );
  noteOthers(
    followed.filter((field) => !used.includes(field)),
    note,
  );
  return {
    endpoints: Object.fromEntries(endpoints),
    used,
    times: Object.fromEntries([...times].flatMap(([event, time]) => namesOf(redcap, event).map((own) => [own, time]))),
  };
}
