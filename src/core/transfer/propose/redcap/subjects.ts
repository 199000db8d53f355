// Which rows of a REDCap export are its subjects, and where their entry and arm are.
import { fold } from '../../../data/table.ts';
import type { Sample } from '../sample.ts';
import { bestNamed, EVENT, type Field, nameList, namesOf, type Redcap } from './fields.ts';

type Note = (text: string) => void;

export interface Allocation {
  column: string;
  arms: string[];
  field?: Field;
  /** From the events' names to the arms. */
  recode?: Record<string, string>;
  list?: { table: string; id: string };
}

const ARM =
  /^((rand[a-z]*|study|assigned|treatment|trt|tx)_?)?(arm|group|grp|trt|treatment|alloc[a-z]*|assignment)$|^(randomi[sz]ation|rand_result|trt01p)$/;

/** The field of entry dates, and the events in which subjects enter. */
export function entryIn({ fields, events }: Redcap, note: Note): { field?: Field; events: string[] } {
  const dates = fields.filter(
    ({ kind, name, repeats }) => !repeats && (kind === 'date' || (kind === 'empty' && /date|dt$/.test(name))),
  );
  const found = bestNamed(dates, /(^|_)rand/, /enrol|(^|_)entry|inclusion/);
  if (found.length === 1) {
    note(
      `Check that ${found[0].name} is the date of randomisation. If records without one were never randomised, leave them out with {"": null} in its "recode".`,
    );
    return { field: found[0], events: found[0].events.length > 0 ? found[0].events : events.slice(0, 1) };
  }
  const possible = found.length > 0 ? found : dates;
  note(
    possible.length > 0
      ? `Say in subjects.entry which field has the date of entry, and keep the subjects to its event. It may be ${nameList(possible)}.`
      : 'No field has a date of entry, which subjects.entry needs. Ask for one in the export, or in a joined list.',
  );
  return { events: events.slice(0, 1) };
}

function listAmong(others: Sample[], id: string, note: Note): Allocation | undefined {
  for (const { name: table, columns } of others) {
    const arm = columns.find(({ name }) => ARM.test(fold(name)));
    if (!arm) continue;
    const own = columns.find(({ name }) => [id, 'id', 'subject', 'subjid', 'record_id'].includes(fold(name)));
    note(
      `The arm is taken from ${arm.name} of ${table}. ${own ? `Check that its ${own.name} is` : `Say in tables.${table}.id which column has`} the record's ${id}.`,
    );
    return { column: arm.name, arms: arm.values, list: { table, id: own?.name ?? '' } };
  }
  return undefined;
}

/** From a separate list, a randomisation field or the project's own arms, in that order. */
export function allocationIn(redcap: Redcap, entry: string[], others: Sample[], note: Note): Allocation {
  const list = listAmong(others, redcap.id, note);
  if (list) return list;
  const found = redcap.fields.filter(({ name, kind }) => ARM.test(name) && kind !== 'date' && kind !== 'checkbox');
  const [field] = found;
  if (found.length === 1 && !field.repeats && field.events.every((event) => entry.includes(event))) {
    note(`Check that ${field.name} is the randomised arm. The export has its codes alone: name them in arms.labels.`);
    return { column: field.name, arms: field.codes, field };
  }
  const armOf = (name: string) => `Arm ${/(\d+)[a-z]?$/.exec(name)?.[1]}`;
  const arms = [...new Set(redcap.endings.map(armOf))];
  if (redcap.changesArm)
    note(
      "Some records have events in more than one of REDCap's arms, so those are not proposed as the trial's. If one of them follows from randomisation, this export is unblinded.",
    );
  else if (found.length === 0 && arms.length > 1) {
    note(
      "The arms are taken from the events' names. Check that REDCap's arms are the randomised ones, and not cohorts or sites. If they are, this export is unblinded.",
    );
    const names = entry.flatMap((event) => namesOf(redcap, event));
    return { column: EVENT, arms, recode: Object.fromEntries(names.map((name) => [name, armOf(name)])) };
  }
  note(
    `${found.length > 0 ? `The arm may be ${nameList(found)}, but must be one field in the row of entry.` : 'The export shows no arm.'} A look needs a separate randomisation list: give its table in subjects.join, its column in subjects.arm and its codes in "arms". A rehearsal needs only names for them.`,
  );
  return { column: '', arms: [] };
}
