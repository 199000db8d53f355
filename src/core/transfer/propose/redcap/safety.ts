// Adverse events from a repeating instrument.
import { bestNamed, type Field, INSTRUMENT, nameList, type Redcap } from './fields.ts';

export const ADVERSE_EVENTS = 'adverse_events';

const FORM = /adverse|(^|_)s?aes?(_|$)/;
const NEGATED = /(^|_)(non|not?_|not(serious|fatal))/;

/** Undefined where no repeating instrument is named for them. */
export function safetyIn({ fields, structure }: Redcap, note: (text: string) => void) {
  const forms = [...new Set(fields.filter(({ form }) => FORM.test(form)).map(({ form }) => form))];
  // The filter on the instrument's name would miss any other row.
  const isInOwnRows = ({ events, repeatsWithEvent }: Field) => events.length === 0 && !repeatsWithEvent;
  const repeating = forms.filter((form) => fields.filter((field) => field.form === form).every(isInOwnRows));
  const form = structure.includes(INSTRUMENT)
    ? (repeating.find((own) => !/serious|sae/.test(own)) ?? repeating.at(0))
    : undefined;
  const unread = forms.filter((own) => own !== form);
  if (unread.length > 0) note(`safety: not proposed, and so not counted: the instrument ${unread.join(', ')}.`);
  if (form === undefined) return undefined;
  const ofKind = (...kinds: Field['kind'][]) =>
    fields.filter((field) => field.form === form && [...kinds, 'empty'].includes(field.kind));
  function choose(key: string, what: string, found: Field[]): Field | undefined {
    if (found.length === 1) return found[0];
    note(`Say in safety.${key} ${what}.${found.length > 0 ? ` It may be ${nameList(found)}.` : ''}`);
    return undefined;
  }
  // A field of other codes, such as 1 and 2, does not say which is yes.
  const flags = ofKind('code', 'checkbox').filter(
    ({ name, codes }) => !NEGATED.test(name) && codes.every((code) => /^[01]$/.test(code)),
  );
  const date = choose(
    'date',
    'which field has the date of onset',
    bestNamed(ofKind('date'), /onset|^s?ae_?(start|stdt|stdat)/, /start|stdt|stdat|^s?ae_?(date|dt)$/),
  );
  const term = choose(
    'term',
    "which field has the event's coded term. Reports print it, so typed text must first be checked for anything that identifies a person",
    bestNamed(ofKind('text', 'code', 'measurement'), /decod|preferred|(^|_)pt$/),
  );
  const grades = bestNamed(ofKind('code'), /sev|grade|toxgr/);
  const severity = grades.length > 0 ? choose('severity', 'which field has the severity', grades) : undefined;
  const serious = choose(
    'serious',
    'which events are serious, or none will be counted',
    bestNamed(flags, /serious$|(^|_)(ae)?ser$|(^|_)sae$/),
  );
  const fatal = choose(
    'fatal',
    'which events are deaths, or none will be counted',
    bestNamed(flags, /fatal|death|died|sdth/),
  );
  const used = [date, term, severity, serious, fatal].filter((field) => field !== undefined);
  note(`safety: taken from the instrument ${form}, by its fields' names. Check them, and that 1 means yes in a flag.`);
  if (!fields.some((field) => field.form === form && field.repeats))
    note(`safety: the sample has no row of ${form}. Check that it is a repeating instrument, or none will be counted.`);
  const flag = ({ name }: Field) => ({ column: name, values: [1], no: [0] });
  return {
    form,
    used,
    safety: {
      table: ADVERSE_EVENTS,
      where: { [INSTRUMENT]: [form] },
      date: date?.name ?? '',
      term: term?.name ?? '',
      ...(severity && { severity: severity.name }),
      ...(serious && { serious: flag(serious) }),
      ...(fatal && { fatal: flag(fatal) }),
    },
  };
}
