// What the plan says of safety and conduct, in words.
import { series } from '../../base/words.ts';
import { codesText, whereText } from '../../endpoints/common-keys.ts';
import type { Where } from '../../keys/values.ts';
import type { LaboratoryPlan, Plan, SafetyFlag, SafetyPlan } from '../../plan/schema.ts';
import { type Block, facts, heading } from '../common/document.ts';

type Part = string | undefined;

const inColumn = (what: string, column?: string) => column && `${what} in ${column}`;

const flagText = (name: string, flag?: SafetyFlag) =>
  flag &&
  `${name} where ${flag.column} is ${codesText(flag.values)}${flag.no ? `, and not where it is ${codesText(flag.no)}` : ''}`;

function sourceText({ table, where }: { table?: string; where?: Where }, parts: Part[]): string {
  const source = `${table ? `Table ${table}` : 'The subjects table'}${where ? ` where ${whereText(where)}` : ''}`;
  return [source, parts.filter(Boolean).join('; ')].filter(Boolean).join(': ');
}

const eventsText = (safety: SafetyPlan) =>
  sourceText(safety, [
    ...(['date', 'term', 'system', 'severity'] as const).map((name) => inColumn(name, safety[name])),
    safety.grades && `grades in the order ${safety.grades.join(', ')}`,
    flagText('serious', safety.serious),
    flagText('fatal', safety.fatal),
    flagText('related to treatment', safety.related),
    flagText('ended treatment', safety.discontinued),
    safety.arm && `treatment received in the subjects' ${safety.arm}`,
  ]);

const measurementsText = (part: LaboratoryPlan) =>
  sourceText(part, [
    inColumn('test', part.test),
    inColumn('its name', part.label),
    inColumn('value', part.value),
    inColumn('unit', part.unit),
    inColumn('date', part.date),
    inColumn('lower limit', part.low),
    inColumn('upper limit', part.high),
    part.shown && `the main report draws ${series(part.shown.map(String))}`,
  ]);

const liverText = ({ alt, ast, bilirubin }: NonNullable<LaboratoryPlan['liver']>) =>
  series(
    Object.entries({ ALT: alt, AST: ast, bilirubin }).flatMap(([name, code]) =>
      code ? `${name} is the test ${JSON.stringify(code)}` : [],
    ),
  );

function groupBlocks(groups: SafetyPlan['groups'] = {}): Block[] {
  const rows = Object.entries(groups).map(([name, terms]): [string, string] => [name, terms.join('; ')]);
  return rows.length > 0 ? [heading('Events of special interest'), facts(rows)] : [];
}

export function safetyPlanBlocks({ safety, laboratory, vitals, sites, screening, deviations }: Plan): Block[] {
  if (!(safety ?? laboratory ?? vitals ?? sites ?? screening ?? deviations)) return [];
  const { exposure, deaths, groups } = safety ?? {};
  return [
    heading('Data on safety and conduct'),
    facts([
      ['Adverse events', safety && eventsText(safety)],
      ['Exposure', exposure && `From the subjects' ${exposure.start} to ${exposure.end} or the cut-off, if sooner`],
      ['Deaths', deaths && sourceText(deaths, [inColumn('date', deaths.date), inColumn('cause', deaths.cause)])],
      ['Laboratory values', laboratory && measurementsText(laboratory)],
      ['Liver tests', laboratory?.liver && liverText(laboratory.liver)],
      ['Vital signs', vitals && measurementsText(vitals)],
      ['Sites', sites && `In the subjects' ${sites}`],
      [
        'Screening',
        screening &&
          sourceText(screening, [
            inColumn('date', screening.date),
            inColumn('reason for not being randomised', screening.reason),
          ]),
      ],
      [
        'Protocol deviations',
        deviations &&
          sourceText(deviations, [
            inColumn('date', deviations.date),
            inColumn('category', deviations.category),
            flagText('important', deviations.important),
          ]),
      ],
    ]),
    ...groupBlocks(groups),
  ];
}
