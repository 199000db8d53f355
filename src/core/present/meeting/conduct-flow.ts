// The flow of subjects from screening to analysis. In each box, the parts add up to the line above them.
import { capitalised, NONE, series } from '../../base/words.ts';
import type { Screening } from '../../data/conduct.ts';
import { counted } from '../../data/findings.ts';
import type { TestResult } from '../../look/result.ts';
import type { Conduct, Treatment } from '../../look/summaries/conduct.ts';
import type { PooledSummary } from '../../look/summaries/pooled.ts';
import { CAUSES } from '../../look/tests/omissions.ts';
import { sum } from '../../numerics/arrays.ts';
import type { Plan, Test } from '../../plan/schema.ts';
import { mentionsDeath } from '../../transfer/safety-codes.ts';
import type { FlowLine, FlowSpec } from '../charts/spec.ts';
import { type Block, detail, figure, figures, heading, note, table, words } from '../common/document.ts';
import { countOf, whole } from '../common/format.ts';
import { endpointName, quotedTest } from '../common/names.ts';
import { sideBySide } from './conduct-tables.ts';
import { testsInOrder } from './order.ts';
import { byArmText } from './test-sentences.ts';

const TITLE = 'Flow of subjects';
const MOST_PARTS = 5;

/** A count is null for an arm to which the line does not apply. */
interface Part {
  label: string;
  counts: (number | null)[];
}

interface Total extends Part {
  parts?: Part[];
}

const totalOf = ({ counts }: Part) => sum(counts.map((count) => count ?? 0));
const isSome = (part: Part) => totalOf(part) > 0;
const commonestFirst = (parts: Part[]) => parts.filter(isSome).sort((a, b) => totalOf(b) - totalOf(a));

const together = (label: string, parts: Part[], like: Part['counts'] = parts[0].counts): Total => ({
  label,
  counts: like.map((own, column) => (own === null ? null : sum(parts.map(({ counts }) => counts[column] ?? 0)))),
  parts,
});

function linesOf({ label, counts, parts = [] }: Total): FlowLine[] {
  const written = (own: Part['counts']) => own.map((count) => (count === null ? NONE : whole(count)));
  const rest = parts.slice(MOST_PARTS - 1);
  const shown =
    rest.length > 1 ? [...parts.slice(0, MOST_PARTS - 1), together(`${rest.length} other reasons`, rest)] : parts;
  return [
    { label, counts: written(counts) },
    ...shown.map((own) => ({ label: own.label, counts: written(own.counts), part: true })),
  ];
}

/** Those screened, and then those of them who are not among the subjects. */
function screeningTotals({ notRandomised, waiting, filteredOut }: Screening, subjects: number): Total[] {
  const reasons = notRandomised.map(({ reason, people }) => ({ label: reason, counts: [people] }));
  const aside = [
    together('Not randomised', reasons, [0]),
    { label: 'In screening at the cut-off', counts: [waiting] },
    { label: 'Given an arm, but left out by the plan', counts: [filteredOut] },
  ].filter(isSome);
  return [{ label: 'Screened', counts: [subjects + sum(aside.map(totalOf))] }, ...aside];
}

const flatten = (totals: Total[]): Part[] =>
  totals.flatMap(({ parts = [], ...own }) => [
    own,
    ...parts.map((part) => ({ ...part, label: `${own.label}: ${part.label}` })),
  ]);

/** The diagram, and in the appendix the whole of screening. */
function diagramBlocks(
  caption: string,
  { subjects, screening }: Pick<PooledSummary, 'subjects' | 'screening'>,
  arms: string[],
  stages: Total[][],
): Block[] {
  const before = screening ? screeningTotals(screening, subjects) : [];
  // Those whom the plan leaves out were randomised too.
  const randomised = { label: screening?.filteredOut ? 'Randomised and kept' : 'Randomised', counts: [subjects] };
  const flow: FlowSpec = {
    ...(screening && { screening: { screened: linesOf(before[0])[0], aside: before.slice(1).flatMap(linesOf) } }),
    randomised: linesOf(randomised)[0],
    arms,
    stages: stages.map((stage) => stage.flatMap(linesOf)),
  };
  const said = [...before, randomised, ...stages.flat()].map(
    ({ label, counts }) => `${label}: ${counts.map((count) => whole(count)).join(', ')}.`,
  );
  const description = [arms.length > 0 ? `${TITLE} in ${series(arms)}.` : `${TITLE}.`, ...said].join(' ');
  const axis = { label: '', min: 0, max: 1 };
  const screened = table('Everyone screened by the cut-off', flatten([...before, randomised]), [
    words('Outcome', ({ label }) => label),
    figures('People', (row) => countOf(totalOf(row), totalOf(before[0] ?? row))),
  ]);
  return [
    heading(TITLE),
    figure(caption, [{ title: '', description, x: axis, y: axis, series: [], flow }]),
    ...(screening ? detail(heading('Screening'), screened) : []),
  ];
}

/** It goes beside every result. */
export function filteredOutNotes({ filteredOut, arms }: Conduct): Block[] {
  if (!filteredOut) return [];
  const byArm = byArmText(arms.map(({ arm }, index) => ({ arm, subjects: filteredOut[index] })));
  return [
    note(
      `The plan's filter drops from every analysis ${counted(sum(filteredOut), 'subject')} with an arm of the plan and an entry date by the cut-off (${byArm}).`,
    ),
  ];
}

const TREATMENTS: [keyof Treatment, string][] = [
  ['asRandomised', 'Treated as randomised'],
  ['another', 'Given another treatment'],
  ['none', 'Not treated'],
  ['notStarted', 'Not started by the cut-off'],
];

function allocation(plan: Plan, { arms }: Conduct): Total {
  const parts = TREATMENTS.map(([key, label]) => ({
    // Without a column for it, nothing says which treatment was given.
    label: key === 'asRandomised' && !plan.safety?.arm ? 'Started treatment' : label,
    counts: arms.map(({ treated }) => treated?.[key] ?? 0),
  }));
  return { label: 'Randomised', counts: arms.map(({ subjects }) => subjects), parts: parts.filter(isSome) };
}

function followUp(subjects: number[], left: Total): Total[] {
  return [{ label: 'Still followed', counts: subjects.map((own, column) => own - (left.counts[column] ?? 0)) }, left];
}

const ENDED = 'Ended follow-up';

function disposition({ all, arms }: Conduct): Total[] {
  if (!all.left) return [];
  const subjects = arms.map((own) => own.subjects);
  const reasons = all.left.map(({ reason }, place) => ({
    label: reason,
    counts: arms.map(({ left }) => left?.[place].subjects ?? 0),
  }));
  // However few, deaths are not put among the other reasons.
  const ordered = commonestFirst(reasons).sort(
    (a, b) => Number(mentionsDeath(b.label)) - Number(mentionsDeath(a.label)),
  );
  return followUp(subjects, together(ENDED, ordered, subjects));
}

/** Each arm by the first test of the primary endpoint that compares it. A look stored without `byArm` cannot say. */
function analysis(plan: Plan, { arms }: Conduct, results: TestResult[]): { totals: Total[]; tests: Test[] } {
  const ordered = testsInOrder(plan);
  const primary = ordered.filter(({ endpoint }) => endpoint === ordered[0].endpoint);
  const found = arms.map(({ arm, subjects }) =>
    primary
      .flatMap((test) => {
        const { byArm = [], leftOut = [] } = results.find(({ id }) => id === test.id) ?? {};
        const analysed = byArm.find((own) => own.arm === arm)?.subjects;
        if (analysed === undefined) return [];
        const omitted = new Map<string, number>(
          leftOut.map(({ cause, arms: counts }) => [
            CAUSES[cause],
            counts.find((own) => own.arm === arm)?.subjects ?? 0,
          ]),
        );
        omitted.set("outside the test's population", subjects - analysed - sum([...omitted.values()]));
        return { test, analysed, omitted };
      })
      .at(0),
  );
  const tests = primary.filter((test) => found.some((own) => own?.test === test));
  if (tests.length === 0) return { totals: [], tests };
  const causes = [...new Set(found.flatMap((own) => [...(own?.omitted.keys() ?? [])]))].map((cause) => ({
    label: capitalised(cause),
    counts: found.map((own) => (own ? (own.omitted.get(cause) ?? 0) : null)),
  }));
  const counts = found.map((own) => own?.analysed ?? null);
  return { totals: [{ label: 'Analysed', counts }, together('Not analysed', commonestFirst(causes), counts)], tests };
}

export function flowBlocks(plan: Plan, conduct: Conduct, results: TestResult[]): Block[] {
  const { all, arms, screening, withheld } = conduct;
  const { totals, tests } = analysis(plan, conduct, results);
  const stages = [[allocation(plan, conduct)], disposition(conduct), totals].filter(({ length }) => length > 0);
  const caption = [
    'Subjects by randomised arm, at the cut-off.',
    tests.length === 1 && `The analysis is that of ${quotedTest(plan, tests[0].id)}.`,
    tests.length > 1 && `Each arm's analysis is its first test of “${endpointName(plan, tests[0].endpoint)}”.`,
    totals[0]?.counts.includes(null) && 'A dash marks an arm that is in no such test.',
    plan.screening && !screening && 'The data do not give the number screened.',
    !all.left && !withheld?.disposition && 'The plan does not say where the data record leaving the trial.',
  ];
  const groups = [...arms, { arm: 'All', ...all }].map(({ arm, subjects }, column) => ({ arm, subjects, column }));
  const rows = flatten(stages.flat())
    .slice(1)
    .map((line) => ({
      label: line.label,
      cell({ subjects, column }: (typeof groups)[number]) {
        const count = column < arms.length ? line.counts[column] : totalOf(line);
        return count === null ? NONE : countOf(count, subjects);
      },
    }));
  return [
    ...diagramBlocks(
      caption.filter(Boolean).join(' '),
      { subjects: all.subjects, screening },
      arms.map(({ arm }) => arm),
      stages,
    ),
    ...(rows.length > 0
      ? detail(
          heading(TITLE),
          sideBySide('Where subjects stand at the cut-off, by randomised arm', 'Subjects', rows, groups),
        )
      : []),
  ];
}

export function openFlowBlocks(pooled: PooledSummary): Block[] {
  const { subjects, left, screening } = pooled;
  if (left === null && !screening) return [];
  const stages = left === null ? [] : [followUp([subjects], { label: `${ENDED}, for any reason`, counts: [left] })];
  return diagramBlocks('Subjects in all arms together, at the cut-off.', pooled, [], stages);
}
