// The codes that a sample's flags really use.
import { series } from '../../base/words.ts';
import { listed, quote } from '../../data/findings.ts';
import { flagMeaning } from '../../data/flags.ts';
import { fold } from '../../data/table.ts';
import type { Codes } from '../../keys/values.ts';
import type { SafetyFlag } from '../../plan/schema.ts';
import { columnOf, type Filter, find, findFilled, type Note, noteOn, type Sample, valuesOf } from './sample.ts';

interface Coded {
  name: string;
  values: string[];
}

/** For a sample in which nothing has happened yet. */
const YES_BESIDE = new Map(Object.entries({ n: 'Y', no: 'Yes', false: 'TRUE', f: 'T', 0: '1' }));

const isWhole = (cell: string) => /^\d{1,9}(\.0+)?$/.test(cell);

/** Each once, and a number as a number, so that 1 matches "1.0" in a later transfer. */
const codesOf = (cells: string[]): Codes => [
  ...new Map(
    cells.map((cell) => (isWhole(cell) ? [Number(cell), Number(cell)] : [fold(cell), cell])) as [
      unknown,
      Codes[number],
    ][],
  ).values(),
];

const untold = (name: string, cells: string[], what: string) =>
  `could not tell whether ${listed(cells.map(quote))} in ${name} means ${what}. List it if it does.`;

/** Empty, which no plan accepts, where no value is understood. */
export function yesCodes({ name, values }: Coded, note: Note): Codes {
  const { yes = [], no = [], unknown = [] } = Object.groupBy(values, (cell) => flagMeaning(cell) ?? 'unknown');
  if (unknown.length > 0) note(untold(name, unknown, 'yes'));
  if (yes.length > 0) return codesOf(yes);
  if (unknown.length > 0) return [];
  const codes = codesOf(no.flatMap((cell) => YES_BESIDE.get(String(codesOf([fold(cell)])[0])) ?? []));
  if (codes.length === 0) codes.push('Y');
  note(
    `${name} shows no yes in the sample. Check that it will be written ${codes.map((code) => JSON.stringify(code)).join(' or ')}.`,
  );
  return codes;
}

/** A filter on the first of the flags that the table has. */
export function flagged(sample: Sample, notes: string[], ...flags: string[]): Filter {
  const flag = find(sample, ...flags);
  return flag ? { [flag]: yesCodes(columnOf(sample, flag), noteOn(sample.name, notes)) } : {};
}

/** A question that a column answers in words of its own, or with yes and no. */
interface Question {
  key: string;
  /** What a yes means. */
  word: string;
  columns: string[];
  /** Tried first, so that "not related" is no yes. */
  no: RegExp;
  yes: RegExp;
  /** CDISC's word for yes, if it has one. */
  usual?: string;
}

export const RELATED: Question = {
  key: 'safety.related',
  word: 'related',
  columns: ['AREL', 'AEREL', 'RELGR1'],
  no: /^(none|remote(ly)?|doubtful(ly)?|unlikely|(definitely |probably )?(not |un|non.?)(related|suspected)|(definitely|probably) not|no reasonable possibility)( related)?$/,
  yes: /^((possibl[ey]|probabl[ey]|definite(ly)?|certain(ly)?|(very )?likely)( related)?|related|suspected|reasonable possibility)$/,
};

export const WITHDRAWN: Question = {
  key: 'safety.discontinued',
  word: 'that treatment ended',
  columns: ['AEACN', 'AACN'],
  no: /^(none|not applicable|(dose|drug) (not changed|(rate )?reduced|increased|interrupted|delayed))$/,
  yes: /^((study )?(drug|treatment) )?(permanently )?(withdrawn|discontinued)( permanently)?$/,
  usual: 'DRUG WITHDRAWN',
};

export const IMPORTANT: Question = {
  key: 'deviations.important',
  word: 'important',
  columns: ['DVIMPFL', 'IPDFL', 'DVCAT', 'DVSCAT', 'ASEV'],
  no: /^(minor|(not |non.?)(important|major|significant))( (protocol )?deviation)?$/,
  yes: /^(major|important|critical|significant)( (protocol )?deviation)?$/,
};

/** One note for all the optional keys under `part` that the sample does not give. */
export function noteAbsent(part: string, keys: Record<string, unknown>, notes: string[]): void {
  const absent = Object.keys(keys).flatMap((key) => (keys[key] ? [] : `${part}.${key}`));
  if (absent.length > 0) notes.push(`Could not tell ${series(absent)}. Add what the trial records.`);
}

/** From the first column with an answer that is understood. Where there is none, the key is left out, and not guessed. */
export function flagOf(
  sample: Sample,
  { key, word, columns, no, yes, usual }: Question,
  note: Note,
): SafetyFlag | undefined {
  const meaningOf = (cell: string) => {
    const text = fold(cell.slice(0, 100));
    // A scale's numbers, and its letters, are no yes or no.
    const plain = /^(y|n|\p{L}{2,})$/u.test(text) ? flagMeaning(text) : undefined;
    return no.test(text) ? 'no' : yes.test(text) ? 'yes' : (plain ?? 'unknown');
  };
  const filled = columns.flatMap((name) => findFilled(sample, name) ?? []);
  const column = filled.find((name) => valuesOf(sample, name).some((cell) => meaningOf(cell) !== 'unknown'));
  const { yes: said = [], no: denied = [], unknown = [] } = Object.groupBy(valuesOf(sample, column), meaningOf);
  const expected = usual && !denied.some(flagMeaning) ? [usual] : [];
  if (!column || said.length + expected.length === 0) {
    const names = columns.flatMap((name) => find(sample, name) ?? []);
    if (names.length > 0) note(`no value of ${names.join(' or ')} is known to mean ${word}.`);
    return undefined;
  }
  if (unknown.length > 0) note(untold(column, unknown, word));
  if (said.length === 0) note(`${column} shows no yes in the sample. Check that it will be written "${usual}".`);
  else if (!usual)
    note(
      `${key} counts ${listed(said.map(quote))} in ${column}${denied.length > 0 ? `, and not ${listed(denied.map(quote))}` : ''}. Check that against the protocol, and add any code still to come.`,
    );
  return { column, values: said.length > 0 ? codesOf(said) : expected };
}

/** For AEOUT. */
export function fatalCodes({ name, values }: Coded, note: Note): Codes {
  const fatal = values.filter((cell) => /^(\d+\W+)?(fatal|death|died|dead)\b/i.test(cell.slice(0, 100)));
  const unknown = values.filter((cell) => !fatal.includes(cell) && !/recover|resolv|ongoing|unknown/i.test(cell));
  if (unknown.length > 0) note(untold(name, unknown, 'death'));
  if (fatal.length > 0 || unknown.length > 0) return codesOf(fatal);
  note(`${name} shows no death in the sample. Check that it will be written "FATAL".`);
  return ['FATAL'];
}

/** ADaM's CNSR is 0 for an event and positive for a censoring. In words, it answers "censored?". */
export function censoringCodes({ name, values }: Coded, note: Note): { values: Codes; censored?: Codes } {
  if (values.every(isWhole)) {
    if (values.length > 0 && !values.some((cell) => Number(cell) === 0))
      note(`${name} shows no 0, which is ADaM's code for an event. Check its codes.`);
    return { values: [0] };
  }
  const meaning = (cell: string) => {
    if (isWhole(cell)) return Number(cell) === 0 ? 'no' : 'yes';
    if (/^(event|not censored|uncensored)$/.test(fold(cell))) return 'no';
    return fold(cell) === 'censored' ? 'yes' : (flagMeaning(cell) ?? 'unknown');
  };
  const { yes = [], no = [], unknown = [] } = Object.groupBy(values, meaning);
  if (unknown.length > 0) note(untold(name, unknown, 'an event'));
  note(`${name} does not hold ADaM's 0 and 1, and is read as "censored?". Check the event's codes.`);
  return { values: codesOf(no), ...(yes.length > 0 && { censored: codesOf(yes) }) };
}
