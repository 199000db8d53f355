// Proposes laboratory values and vital signs, from ADaM's ADLB and ADVS or SDTM's LB and VS.
import { series } from '../../base/words.ts';
import { listed, quote } from '../../data/findings.ts';
import type { LaboratoryPlan, TableMapping } from '../../plan/schema.ts';
import { NAME_COLUMNS, TEST_COLUMNS, VALUE_COLUMNS } from './clues.ts';
import { filter, find, findFilled, isNamed, type Note, noteOn, type Proposal, type Sample } from './sample.ts';

const DOMAINS = { laboratory: 'LB', vitals: 'VS' } as const;
type Key = keyof typeof DOMAINS;

const holds = (sample: Sample, key: Key) =>
  Boolean(find(sample, ...TEST_COLUMNS) && find(sample, ...VALUE_COLUMNS)) &&
  (isNamed(sample, `ad${DOMAINS[key]}`) ||
    find(sample, ...['TESTCD', 'SEQ', 'STRESN'].map((ending) => DOMAINS[key] + ending)) !== undefined);

export const holdsMeasurements = (sample: Sample) => holds(sample, 'laboratory') || holds(sample, 'vitals');

/** By code, and failing that by name. */
const LIVER = {
  alt: [/^(alt|alat|sgpt|altsi)$/i, /^alanine (amino)?trans\w+ ?(\([^()]*\))?$/i],
  ast: [/^(ast|asat|sgot|astsi)$/i, /^aspartate (amino)?trans\w+ ?(\([^()]*\))?$/i],
  bilirubin: [
    /^(t?bili?|bilitot|bilisi)$/i,
    /^(total bilirubin|bilirubin(,? total)?) ?(\((?!.*(direct|conj))[^()]*\))?$/i,
  ],
};

function liverTestsOf({ clues }: Sample): Partial<Record<keyof typeof LIVER, string>> {
  const tests = clues?.tests ?? [];
  const found = Object.entries(LIVER).map(([key, [byCode, byName]]) => [
    key,
    (tests.find(({ code }) => byCode.test(code)) ?? tests.find(({ name }) => byName.test(name.slice(0, 100))))?.code,
  ]);
  return Object.fromEntries(found.filter(([, code]) => code)) as Record<string, string>;
}

function liverOf(sample: Sample, high: string | undefined, note: Note): LaboratoryPlan['liver'] {
  const { bilirubin, ...transaminases } = liverTestsOf(sample);
  if (high && bilirubin && Object.keys(transaminases).length > 0) return { ...transaminases, bilirubin };
  note(
    high
      ? 'could not tell which tests are a transaminase and total bilirubin. Name them in laboratory.liver, or there will be no liver plot.'
      : 'without an upper limit there can be no liver plot.',
  );
  return undefined;
}

/** Rows that are no measurement of their own: those with a DTYPE, and the pilot study's changes, such as "_ALT". */
function observedRows(sample: Sample, test: string, key: Key, note: Note) {
  const derivation = find(sample, 'DTYPE');
  const codes = sample.clues?.tests?.map(({ code }) => code) ?? [];
  const measured = codes.filter((code) => !(code.startsWith('_') && codes.includes(code.slice(1))));
  const hasChanges = measured.length < codes.length;
  if (hasChanges)
    note(
      `tests that start with "_" are taken for derived ones, so ${key}.where lists the others. Add any new test there.`,
    );
  return filter({ ...(derivation && { [derivation]: [''] }), ...(hasChanges && { [test]: measured }) });
}

/** A recoding, since a filter would have to list every visit still to come. */
function withoutCopies(sample: Sample, note: Note): TableMapping | undefined {
  const { copied = [], own = [] } = Object.groupBy(sample.clues?.lastVisits ?? [], (one) =>
    one.copied ? 'copied' : 'own',
  );
  const named = (visits: typeof own) => listed(visits.map(({ visit }) => quote(visit)));
  if (own.length > 0) note(`rows of the visit ${named(own)} are kept, since some of their values are in no other row.`);
  const column = find(sample, 'AVISIT');
  if (!column || copied.length === 0) return undefined;
  note(`rows of the visit ${named(copied)} only repeat other rows, so tables.${sample.name}.recode leaves them out.`);
  return { recode: { [column]: Object.fromEntries(copied.map(({ visit }) => [visit, null])) } };
}

function measurementsOf(sample: Sample, key: Key, note: Note): LaboratoryPlan | undefined {
  const domain = DOMAINS[key];
  const [test = '', value = ''] = [TEST_COLUMNS, VALUE_COLUMNS].map((names) => find(sample, ...names));
  const date = findFilled(sample, 'ADT', 'ADTM', `${domain}DTC`);
  if (!date) {
    note(`could not tell which column has the date of a value, so "${key}" is not proposed.`);
    return undefined;
  }
  const [low, high] = ['LO', 'HI'].map((end) => findFilled(sample, `ANR${end}`, `A1${end}`, `${domain}STNR${end}`));
  if (key === 'laboratory' && !(low && high))
    note('could not tell both limits of the normal range. Name them in laboratory.low and laboratory.high.');
  return {
    table: sample.name,
    ...observedRows(sample, test, key, note),
    test,
    label: findFilled(sample, ...NAME_COLUMNS),
    value,
    // ADaM's PARAM has the unit in it.
    unit: findFilled(sample, 'PARAM') ? undefined : findFilled(sample, 'AVALU', `${domain}STRESU`),
    date,
    low,
    high,
    ...(key === 'laboratory' && { liver: liverOf(sample, high, note) }),
  };
}

/** The table that can give the liver plot comes first, then ADaM's, then the one with most tests. */
function bestFirst(samples: Sample[]): Sample[] {
  const merits = (sample: Sample) => [
    Object.keys(liverTestsOf(sample)).length,
    Number(find(sample, 'AVAL') !== undefined),
    sample.clues?.tests?.length ?? 0,
  ];
  return samples.toSorted(
    (a, b) =>
      merits(b)
        .map((merit, at) => merit - merits(a)[at])
        .find(Boolean) ?? 0,
  );
}

export function proposeMeasurements(samples: Sample[], notes: string[]): Pick<Proposal, Key | 'tables'> {
  const proposed: Pick<Proposal, Key | 'tables'> = {};
  for (const key of ['laboratory', 'vitals'] as const) {
    const found = bestFirst(samples.filter((sample) => holds(sample, key)));
    if (found.length === 0) continue;
    const [sample, ...others] = found;
    const note = noteOn(sample.name, notes);
    const part = measurementsOf(sample, key, note);
    if (!part) continue;
    proposed[key] = part;
    if (others.length > 0)
      note(
        `"${key}" reads one table, so ${series(others.map(({ name }) => name))} will not be shown unless sent in it.`,
      );
    if (find(sample, 'AVISITN'))
      note(`a safety review shows "${key}" by arm. Leave any test of efficacy out with ${key}.where.`);
    const mapping = withoutCopies(sample, note);
    if (mapping) proposed.tables = { ...proposed.tables, [sample.name]: mapping };
  }
  return proposed;
}
