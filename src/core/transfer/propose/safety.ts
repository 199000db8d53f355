// Proposes adverse events, exposure and deaths.
import { listed, quote } from '../../data/findings.ts';
import { flagMeaning } from '../../data/flags.ts';
import type { SafetyPlan } from '../../plan/schema.ts';
import { isDeath } from '../safety-codes.ts';
import { fatalCodes, flagged, flagOf, noteAbsent, RELATED, WITHDRAWN, yesCodes } from './codes.ts';
import { columnOf, filter, find, findFilled, type Note, noteOn, type Sample, valuesOf } from './sample.ts';

function groupsOf({ clues }: Sample, note: Note): SafetyPlan['groups'] {
  const queries = clues?.queries ?? [];
  if (queries.length === 0) return undefined;
  note(
    `safety.groups lists only the terms that the sample has under ${listed(queries.map(([name]) => quote(name)))}. Add the rest of each query's terms, or later events will be missed.`,
  );
  return Object.fromEntries(queries);
}

function exposureOf(subjects: Sample): SafetyPlan['exposure'] {
  const start = findFilled(subjects, 'TRTSDT', 'TR01SDT', 'RFXSTDTC');
  const end = find(subjects, 'TRTEDT', 'TR01EDT', 'RFXENDTC');
  return start && end ? { start, end } : undefined;
}

function deathsOf(subjects: Sample): SafetyPlan['deaths'] {
  const date = find(subjects, 'DTHDT', 'DTHDTC');
  return date ? { date, cause: find(subjects, 'DTHCAUS', 'DTHCGR1') } : undefined;
}

export function safetyOf(events: Sample, subjects: Sample, notes: string[]): object {
  const note = noteOn(events.name, notes);
  const flag = (name: string, codesOf: typeof yesCodes) => {
    const column = find(events, name);
    return column === undefined ? undefined : { column, values: codesOf(columnOf(events, column), note) };
  };
  const cellsOf = (name: string) => valuesOf(events, find(events, name));
  const byOutcome = cellsOf('AEOUT').some(isDeath) && !cellsOf('AESDTH').some((cell) => flagMeaning(cell) === 'yes');
  if (byOutcome && find(events, 'AESDTH')) note('AEOUT shows a death and AESDTH none, so deaths are taken from AEOUT.');
  const serious = flag('AESER', yesCodes);
  const fatal = (byOutcome ? undefined : flag('AESDTH', yesCodes)) ?? flag('AEOUT', fatalCodes);
  if (!serious) note('there is no AESER. Say in safety.serious which events are serious, or none will be counted.');
  if (!fatal)
    note('there is no AESDTH or AEOUT. Say in safety.fatal which events are deaths, or none will be counted.');
  const [related, discontinued] = [RELATED, WITHDRAWN].map((question) => flagOf(events, question, note));
  const [exposure, deaths] = [exposureOf(subjects), deathsOf(subjects)];
  noteAbsent('safety', { related, discontinued, exposure, [deaths ? 'deaths.cause' : 'deaths']: deaths?.cause }, notes);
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
    related,
    discontinued,
    exposure,
    groups: groupsOf(events, note),
    deaths,
  };
}
