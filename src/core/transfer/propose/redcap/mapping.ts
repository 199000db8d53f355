// Proposes a plan's mapping from a raw REDCap export, whose one file serves as several tables.
import type { TableMapping } from '../../../plan/schema.ts';
import { armsOf, filter, type Proposal, type Sample } from '../sample.ts';
import { endpointsIn, VISITS } from './endpoints.ts';
import { EVENT, type Field, mayIdentify, nameList, namesOf, type Redcap, unrepeated } from './fields.ts';
import { ADVERSE_EVENTS, safetyIn } from './safety.ts';
import { allocationIn, entryIn } from './subjects.ts';

const SUBJECTS = 'subjects';
const BASELINE = /^(age|sex|gender|race|ethnicity)$/;

/** REDCap names an export by the minute at which it was made. */
const patternOf = (file: string) => file.replace(/\d{4}-\d\d-\d\d_\d{4}/, '*');

export function proposeFromRedcap(redcap: Redcap, others: Sample[]): Proposal {
  const { id, fields, file, structure } = redcap;
  const notes = [
    `${file} is read as a raw REDCap export, whose first column, ${id}, is the record id. Fields that may identify a person, and typed text, are left out.`,
  ];
  const note = (text: string) => void notes.push(text);
  if (mayIdentify(id))
    note(`The record id, ${id}, may identify a person, and findings quote it. Ask for a study number.`);
  const entry = entryIn(redcap, note);
  const allocation = allocationIn(redcap, entry.events, others, note);
  const { list } = allocation;
  const arms = armsOf(allocation.arms, notes);
  for (const { name } of others) if (name !== list?.table) note(`Nothing is proposed from ${name}.`);

  const traits = fields.filter(({ name, kind }) => BASELINE.test(name) && (kind === 'code' || kind === 'measurement'));
  const baseline = traits.filter(({ events }) => events.some((event) => entry.events.includes(event)));
  const elsewhere = traits.filter((field) => !baseline.includes(field));
  if (elsewhere.length > 0) note(`Not in the row of entry, so not in "baseline": ${nameList(elsewhere)}.`);
  const categorical = baseline.filter(({ name }) => name !== 'age').map(({ name }) => name);
  if (categorical.length > 0)
    note(`Give the codes of ${categorical.join(', ')} their words in tables.${SUBJECTS}.recode.`);

  const adverse = safetyIn(redcap, note);
  const free = fields.filter(
    (field) => !traits.includes(field) && field !== allocation.field && field.form !== adverse?.form,
  );
  const { endpoints, used, times } = endpointsIn(redcap, free, entry.events, note);

  function view(read: Field[], events?: Record<string, string | number | null>): TableMapping {
    const coded = read.filter(({ missing }) => missing.length > 0);
    if (coded.length > 0) note(`REDCap's missing data codes are read as missing in ${nameList(coded)}.`);
    const blanks = coded.map(
      ({ name, missing }) => [name, Object.fromEntries(missing.map((code) => [code, '']))] as const,
    );
    const recode = { ...(events && { [EVENT]: events }), ...Object.fromEntries(blanks) };
    return { file: patternOf(file), ...(Object.keys(recode).length > 0 && { recode }) };
  }
  // `where` sees the cells as they are recoded.
  const entered = allocation.recode ? allocation.arms : entry.events.flatMap((event) => namesOf(redcap, event));
  if (structure.includes(EVENT))
    note(
      `A record is a subject only if it has the event ${entry.events.flatMap((event) => namesOf(redcap, event)).join(' or ')}. If the project has arms that the sample lacks, add theirs.`,
    );
  return {
    subjects: {
      table: SUBJECTS,
      id,
      arm: allocation.column,
      entry: entry.field?.name ?? '',
      ...filter({ ...(structure.includes(EVENT) && { [EVENT]: entered }), ...unrepeated(redcap) }),
      ...(list && { join: [list.table] }),
    },
    tables: {
      [SUBJECTS]: view(baseline, allocation.recode),
      ...(used.length > 0 && { [VISITS]: view(used, times) }),
      ...(adverse && { [ADVERSE_EVENTS]: view(adverse.used) }),
      ...(list && { [list.table]: { id: list.id } }),
    },
    arms,
    endpoints,
    ...(baseline.length > 0 && { baseline: baseline.map(({ name }) => name) }),
    ...(categorical.length > 0 && { categorical }),
    ...(adverse && { safety: adverse.safety }),
    notes,
  };
}
