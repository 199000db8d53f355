// The codes that a sample's flags really use.
import { listed, quote } from '../../data/findings.ts';
import { flagMeaning } from '../../data/flags.ts';
import { fold } from '../../data/table.ts';
import type { Codes } from '../../keys/values.ts';

interface Coded {
  name: string;
  values: string[];
}

type Note = (text: string) => void;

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
