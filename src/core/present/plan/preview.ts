// What the plan editor shows while a plan is being written.
import { fixed, series, significant } from '../../base/words.ts';
import { type AnyRule, type BoundaryRule, familyOf, writtenIn } from '../../boundaries/families/index.ts';
import { judgeAll, type Judged } from '../../boundaries/monitor.ts';
import { independentIncrements } from '../../boundaries/recursion.ts';
import type { Split } from '../../boundaries/split.ts';
import { validate } from '../../keys/parse.ts';
import type { Problem } from '../../keys/problems.ts';
import { designSteps, foreseenLooks, rulesOf } from '../../plan/test-rules.ts';
import { admissionFaults } from '../../plan/admission.ts';
import { inconsistencies } from '../../plan/consistency.ts';
import { asDesigned, isInGraph } from '../../plan/graph.ts';
import { plannedCases, stepsAtCases } from '../../plan/planned-cases.ts';
import { graphOfDraft, trialOfTest } from '../../plan/draft.ts';
import { type Plan, planSchema, type Test } from '../../plan/schema.ts';
import { statedLevels, whereForeseen } from '../../plan/stated-level.ts';
import { directionOf, nullValueOf } from '../../plan/statistics.ts';
import { planWarnings } from '../../plan/warnings.ts';
import { traitsOf } from '../../statistics/index.ts';
import { axisAround } from '../charts/axes.ts';
import { casesCharts, lookAxis, zChart } from '../charts/boundary-charts.ts';
import type { ChartSpec } from '../charts/spec.ts';
import { type Block, figure, note, type Section } from '../common/document.ts';
import { treatmentName } from '../common/names.ts';
import { alphaText, plannedGraph } from './graph-figure.ts';
import { planSections } from './plan.ts';
import { hasForeseenZ, protocolTables, tellsEffects } from './protocol-table.ts';

export interface PlanPreview {
  problems: Problem[];
  /** What bars a new plan, though a trial that is under way may keep it. */
  faults: Problem[];
  warnings: Problem[];
  /** The plan in words, once it is valid. */
  sections: Section[];
  /** By test: its boundaries as a table, and charts of them and of the spending. */
  charts: Block[][];
  /** The picture of the graph. */
  graph: Block[];
  /** By key: what stated values come to. */
  remarks: Record<string, string>;
}

function spendingChart(looks: Judged[], alpha: number): ChartSpec {
  return {
    title: 'Alpha spent',
    description: 'Cumulative alpha at each look.',
    x: lookAxis(looks[looks.length - 1].look),
    y: axisAround('Alpha', [0, alpha, ...looks.map(({ alphaSpent }) => alphaSpent)]),
    series: [
      {
        points: looks.map(({ look, alphaSpent }) => ({ x: look, y: alphaSpent })),
        style: 0,
        line: 'straight',
        markers: true,
      },
    ],
  };
}

function splitBlocks(plan: Plan, test: Test, split: Split): Block[] {
  const totals = plannedCases(test, split, plan.plannedLooks);
  if (!totals)
    return [note('The boundaries are counts of cases. To see them here, plan a number of events or give a design.')];
  const designed =
    test.design && test.boundary.spendingTime?.scale === 'calendar'
      ? designSteps(plan, test, test.design.information)
      : [];
  const steps = stepsAtCases(split, totals).map((step, index) => ({
    ...step,
    spendingTime: designed.at(index)?.spendingTime ?? step.spendingTime,
  }));
  const looks = judgeAll(rulesOf(plan, test, independentIncrements, 1), [], steps);
  const [treatment, { alpha }] = [treatmentName(plan, test), test.boundary];
  const counts = series(looks.map(({ cases }, index) => `${cases?.boundary ?? 'no count'} of ${totals[index]}`));
  const level = significant(looks[looks.length - 1].alphaSpent, 3);
  const values = `Boundaries as the most cases on ${treatment}: ${counts}. They attain a level of ${level}.`;
  return [
    ...protocolTables(plan, test, looks),
    figure(values, [...casesCharts(treatment, looks, []), spendingChart(looks, alpha)]),
  ];
}

/** The chart's z is against the margin, and that for harm against control. A line whose place is not known is left out. */
function charted(plan: Plan, test: Test, looks: Judged[]): Judged[] {
  const { harm, futility } = test.boundary;
  const margin = directionOf(test.statistic, plan.endpoints[test.endpoint].better) * nullValueOf(test.statistic);
  const placesHarm = hasForeseenZ(test, harm?.rule) && (margin === 0 || tellsEffects(test));
  const placesFutility = hasForeseenZ(test, futility?.rule);
  return looks.map(({ harmBoundary, futilityBoundary, ...look }) => ({
    ...look,
    harmBoundary: placesHarm && harmBoundary !== null ? harmBoundary - margin * Math.sqrt(look.information) : null,
    futilityBoundary: placesFutility ? futilityBoundary : null,
  }));
}

function foreseenBlocks(plan: Plan, test: Test): Block[] {
  const { split } = traitsOf(test.statistic);
  if (split) return splitBlocks(plan, test, split);
  const looks = foreseenLooks(plan, test);
  const { sides, rule, alpha } = test.boundary;
  if (!hasForeseenZ(test, rule)) return protocolTables(plan, test, looks);
  const level = isInGraph(plan, test) ? ` and a level of ${significant(alpha, 6)}` : '';
  const attained = writtenIn(rule)
    ? ` They attain a level of ${significant(looks[looks.length - 1].alphaSpent, 4)}.`
    : '';
  const values = `Boundaries ${whereForeseen(test)}${level}: ${series(looks.map(({ boundary }) => fixed(boundary, 3)))}.${attained}`;
  const blocks = [
    ...protocolTables(plan, test, looks),
    figure(values, [
      { ...zChart(charted(plan, test, looks), [], sides === 2, values), title: 'Boundary' },
      spendingChart(looks, alpha),
    ]),
  ];
  const { twin } = familyOf(rule);
  if (sides === 1 || !twin) return blocks;
  const [other] = foreseenLooks(plan, {
    ...test,
    boundary: { ...test.boundary, rule: { family: twin.family } as BoundaryRule },
  });
  return [
    ...blocks,
    note(
      `O'Brien-Fleming type spending has two forms when two-sided. Spending ${twin.spends}, the first boundary would be ${fixed(other.boundary, 3)}.`,
    ),
  ];
}

function statedRemarks(plan: Plan, test: Test, index: number): [string, string][] {
  const { rule, harm, futility } = test.boundary;
  if (![rule, harm?.rule, futility?.rule].some((own) => writtenIn(own))) return [];
  const [looks, keyOf] = [foreseenLooks(plan, test), (key: string) => `tests[${index}].boundary.${key}.values`];
  const byLook = (key: string, of: (look: Judged) => [z: number | null, spent?: number]) =>
    looks.flatMap((look): [string, string][] => {
      const [z, spent] = of(look);
      const level = spent === undefined ? '' : `; level so far ${alphaText(spent)}`;
      return z === null ? [] : [[`${keyOf(key)}[${look.look - 1}]`, `z = ${fixed(z, 3)}${level}`]];
    });
  const isForeseen = (own?: AnyRule) => writtenIn(own) && hasForeseenZ(test, own);
  return [
    ...(isForeseen(rule) ? byLook('rule', (look) => [look.boundary, look.alphaSpent]) : []),
    ...(isForeseen(harm?.rule) ? byLook('harm.rule', (look) => [look.harmBoundary, look.harmAlphaSpent]) : []),
    ...(isForeseen(futility?.rule) ? byLook('futility.rule', (look) => [look.futilityBoundary]) : []),
    ...statedLevels(plan, test).map(({ key, attained, alpha }): [string, string] => [
      keyOf(key),
      `Level attained: ${alphaText(attained)} of ${alpha}, ${whereForeseen(test)}.`,
    ]),
  ];
}

/** A test gets its chart as soon as it is sound itself, whatever else is still missing. */
export function previewPlan(value: unknown): PlanPreview {
  const { data: plan, problems } = validate(value, planSchema, inconsistencies);
  const draft = (typeof value === 'object' && value !== null ? value : {}) as Partial<Record<string, unknown>>;
  const sound = (Array.isArray(draft.tests) ? draft.tests : []).map((test, index) => {
    const own = plan ?? trialOfTest(draft, test).data;
    return own && { plan: own, test: asDesigned(own, own.tests[plan ? index : 0]) };
  });
  const drawn = graphOfDraft(draft);
  const shown = {
    problems,
    charts: sound.map((own) => (own ? foreseenBlocks(own.plan, own.test) : [])),
    graph: drawn ? plannedGraph(drawn) : [],
    remarks: Object.fromEntries(sound.flatMap((own, index) => (own ? statedRemarks(own.plan, own.test, index) : []))),
  };
  if (!plan) return { ...shown, faults: [], warnings: [], sections: [] };
  const faults = admissionFaults(plan);
  const warnings = planWarnings(plan).filter(({ key }) => !faults.some((fault) => fault.key === key));
  return { ...shown, faults, warnings, sections: planSections(plan) };
}
