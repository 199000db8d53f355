// The coded columns of adverse events. No value is read as "no", or as a low grade, without being understood or told.
import { warnOfSpellings } from '../data/categories.ts';
import type { Column } from '../data/column.ts';
import { counted, listed, quote } from '../data/findings.ts';
import { flagMeaning, isListedOtherwise, isPlain } from '../data/flags.ts';
import { gradeOf, rankOf } from '../data/severity.ts';
import type { Sheet } from '../data/sheet.ts';
import { lookAlike } from '../data/spellings.ts';
import { fold } from '../data/table.ts';
import { type Codebook, entriesOf, entriesText, type Entry, rejectCode, vocabularyOf } from '../data/vocabulary.ts';
import type { Codes } from '../keys/values.ts';
import type { SafetyFlag } from '../plan/schema.ts';

export const isDeath = (text: string) =>
  /^(fatal|death|died|dead|deceased)\b/.test(fold(text).replace(/^[\d\s.,:=-]{1,6}/, ''));

/** As in "Subject died". It may not be the subject's own, or not this event's: "Ongoing at death". */
export const mentionsDeath = (text: string) =>
  /(?<!\b(non.?|not |no ))\b(fatal|death|died|dead|deceased)\b/.test(fold(text.slice(0, 200)));

const IN_DOUBT =
  /\b(or|not|unknown|spouse|partner|husband|wife|carer|care.?giver|relative|family|mother|father|parent|child|baby|f(o?)et(al|us)|investigator)\b|[a-z] ?\/ ?[a-z]|\?/;

/** Of a reason for leaving: "Death" and "Sudden death", but not "Death of carer" or "Progression or death". */
export const saysSubjectDied = (reason: string) =>
  mentionsDeath(reason) &&
  (/^(death|died|dead|deceased) ?[,:;(-]/.test(fold(reason)) ||
    !IN_DOUBT.test(fold(reason).replace(/unknown cause/, '')));

/** Besides yes and no. A death is also read from a column of outcomes, in CDISC's terms. */
const WORDS = {
  serious: { yes: (text: string) => /^(serious|sae)$/.test(text), no: /^(non.?|not )serious$/ },
  fatal: {
    yes: isDeath,
    no: /^(non.?|not )fatal$|^(not )?(recover|resolv)|^(ongoing|continuing|alive)$/,
  },
  related: {
    yes: (text: string) =>
      /^(related|suspected|(possibl|probabl)[ey]|(definite|certain)(ly)?|(very )?likely)( related)?$/.test(text),
    no: /^((definitely |probably )?(not |un|non.?)(related|suspected)|none|(unlikely|remote(ly)?|doubtful(ly)?)( related)?)$/,
  },
  discontinued: {
    yes: (text: string) =>
      /^(study )?(drug |treatment |medication )?(permanently )?(withdrawn|discontinued|stopped)( permanently)?$/.test(
        text,
      ),
    no: /^(none|no action( taken)?|no change|not applicable|(dose |drug |treatment )?(not changed|unchanged|(rate )?reduced|increased|interrupted|delayed))$/,
  },
};

/** What a flagged event is. */
const ADJECTIVES = { serious: 'serious', fatal: 'fatal', related: 'related', discontinued: 'treatment-ending' };

type FlagName = keyof typeof WORDS;
type Reading = 'yes' | 'no' | 'unlisted yes' | 'unknown';

/** Whether a cell agrees with the plan's own way of writing yes, if it is a yes or a no at all. */
function saysOf(cell: string, codes: Codes): 'yes' | 'no' | undefined {
  const [meaning, listed] = [flagMeaning(cell), codes.map((code) => fold(String(code)))];
  // F is as often "fatal" as "false", and beside an outcome's letter an O is "ongoing", not "oui".
  if (listed.includes('f') && !/^(t|true|false)$/.test(fold(cell))) return undefined;
  const meanings = listed.map(flagMeaning);
  if (meaning === 'yes' && !isPlain(cell) && !meanings.some(Boolean)) return undefined;
  // A column may ask the opposite question, such as whether the subject lived.
  return meaning && meanings.includes('no') ? (meaning === 'no' ? 'yes' : 'no') : meaning;
}

function readFlag(name: FlagName, { values, no }: SafetyFlag, column: Column, entry: Entry, all: Entry[]): Reading {
  const { value, row } = entry;
  if (column.matches(row, values)) return 'yes';
  if (no && column.matches(row, no)) return 'no';
  const [meaning, isWord] = [saysOf(value, values), column.numberIfAny(row) === undefined];
  if (isListedOtherwise(value, values) || (isWord && meaning === 'yes') || WORDS[name].yes(fold(value)))
    return 'unlisted yes';
  const isOfGravity = name === 'serious' || name === 'fatal';
  if (no || (isOfGravity && mentionsDeath(value))) return 'unknown';
  // Where only a yes is ever written, an empty cell is how the export says no.
  if (value === '')
    return all.length > 1 && all.every((own) => own === entry || column.matches(own.row, values)) ? 'no' : 'unknown';
  if (values.some((code) => lookAlike(value, String(code)))) return 'unknown';
  const [grade, listed] = [gradeOf(value), values.map((code) => gradeOf(String(code)) ?? NaN)];
  const lowerGrade = isOfGravity && grade !== undefined && Math.min(...listed) >= 3 && grade < Math.min(...listed);
  return meaning === 'no' || WORDS[name].no.test(fold(value)) || lowerGrade ? 'no' : 'unknown';
}

/** Whether each of the rows is flagged. */
export function readFlags(
  name: FlagName,
  flag: SafetyFlag | undefined,
  sheet: Sheet,
  rows: number[],
  book: Codebook,
): boolean[] {
  const [key, adjective] = [`safety.${name}`, ADJECTIVES[name]];
  const column = flag && sheet.column(flag.column, `${key}.column`);
  if (!flag || !column) return rows.map(() => false);
  const entries = entriesOf(column, rows);
  const readings = new Map(entries.map((entry) => [entry, readFlag(name, flag, column, entry, entries)]));
  const having = (wanted: Reading) => entries.filter((entry) => readings.get(entry) === wanted);
  const remedy = `List it in ${key}.values, or in ${key}.no.`;
  for (const entry of having('unlisted yes'))
    rejectCode(
      book,
      sheet,
      flag.column,
      entry,
      `${entriesText([entry])} looks as if it means ${adjective}, and the plan does not list it. ${remedy}`,
    );
  const unknown = having('unknown');
  if (flag.no) {
    for (const entry of unknown)
      rejectCode(book, sheet, flag.column, entry, `${entriesText([entry])} is in neither ${key}.values nor ${key}.no.`);
  } else if (unknown.length > 0) {
    sheet.note(
      'warning',
      `"${flag.column}" does not say whether an event is ${adjective} where it is ${entriesText(unknown)}. These are counted as not ${adjective}. ${remedy.replace(' it ', ' each ')}`,
    );
  }
  const said = {
    yes: adjective,
    no: `not ${adjective}`,
    'unlisted yes': 'not understood',
    unknown: `not understood; counted as not ${adjective}`,
  };
  book.vocabularies.push(vocabularyOf(key, flag.column, entries, (entry) => said[readings.get(entry) ?? 'unknown']));
  return rows.map((row) => column.matches(row, flag.values));
}

export function checkSeverities(
  name: string,
  grades: Codes | undefined,
  column: Column,
  sheet: Sheet,
  rows: number[],
  book: Codebook,
): void {
  const entries = entriesOf(column, rows);
  const rank = ({ value, row }: Entry) => rankOf(String(column.numberIfAny(row) ?? value), grades);
  const unknown = entries.filter((entry) => entry.value !== '' && rank(entry) === undefined);
  if (unknown.length > 0) {
    const source = grades ? 'is not in safety.grades' : 'is on no known scale';
    sheet.note(
      'warning',
      `The severity ${source} where "${name}" is ${entriesText(unknown)}. These are ranked above every known grade. List all the grades in safety.grades, lowest first.`,
    );
  }
  const missing = entries.find(({ value }) => value === '');
  if (missing)
    sheet.note('warning', `The severity (${quote(name)}) is missing for ${counted(missing.rows, 'adverse event')}.`);
  warnOfSpellings(sheet, name, column, entries);
  const ranked = entries.filter((entry) => entry.value !== '' && rank(entry) !== undefined);
  const twice = [...Map.groupBy(ranked, rank).values()].filter(
    (same) => new Set(same.map((own) => own.number() ?? fold(own.value))).size > 1,
  );
  if (twice.length > 0)
    sheet.note(
      'warning',
      `"${name}" writes one grade in more than one way, and the tables show them apart: ${listed(twice.map((same) => same.map(({ value }) => quote(value)).join(' and ')))}.`,
    );
  const readingOf = (entry: Entry) => {
    const place = rank(entry);
    if (place === undefined) return entry.value === '' ? 'not given' : 'not understood; ranked highest';
    return grades ? `grade ${place + 1} of ${grades.length}` : `grade ${place}`;
  };
  book.vocabularies.push(vocabularyOf('safety.severity', name, entries, readingOf));
}
