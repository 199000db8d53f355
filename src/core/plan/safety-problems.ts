// What the keys for safety and conduct must satisfy.
import { fold } from '../data/table.ts';
import { type Problems, quoted, repeats } from '../keys/problems.ts';
import { armNames, isArmColumn } from './arms.ts';
import type { LaboratoryPlan, Plan } from './schema.ts';

const given = (...names: (string | undefined)[]) => names.filter((name) => name !== undefined);

function* flagProblems({ safety, deviations }: Plan): Problems {
  const flags = {
    'safety.serious': safety?.serious,
    'safety.fatal': safety?.fatal,
    'safety.related': safety?.related,
    'safety.discontinued': safety?.discontinued,
    'deviations.important': deviations?.important,
  };
  for (const [key, flag] of Object.entries(flags))
    if (flag?.no) yield* repeats(key, [...flag.values, ...flag.no].map(String));
}

function* adverseProblems({ safety }: Plan): Problems {
  if (!safety) return;
  const { grades, severity, exposure, groups = {}, deaths } = safety;
  if (grades && !severity) yield { key: 'safety.grades', message: 'needs a column in safety.severity' };
  yield* repeats('safety.grades', grades?.map(String) ?? []);
  yield* repeats('safety.exposure', given(exposure?.start, exposure?.end));
  yield* repeats('safety.deaths', given(deaths?.date, deaths?.cause));
  yield* repeats('safety.groups', Object.keys(groups));
  for (const [name, terms] of Object.entries(groups)) yield* repeats(`safety.groups.${name}`, terms.map(String));
}

function* measurementProblems(key: string, part?: LaboratoryPlan): Problems {
  if (!part) return;
  const { test, value, date, low, high, shown = [], liver } = part;
  yield* repeats(key, given(test, value, date, low, high));
  yield* repeats(`${key}.shown`, shown.map(String));
  if (!liver) return;
  if (!liver.alt && !liver.ast) yield { key: `${key}.liver`, message: 'needs a transaminase: "alt", "ast" or both' };
  if (!high) yield { key: `${key}.high`, message: 'is needed for the liver, whose values are multiples of it' };
  yield* repeats(`${key}.liver`, given(liver.alt, liver.ast, liver.bilirubin));
}

/** The columns whose values reports and the pooled check name or count, by plan key. */
const namedColumns = ({ safety, laboratory, vitals, sites, screening, deviations }: Plan) =>
  Object.entries({
    sites,
    'safety.related.column': safety?.related?.column,
    'safety.discontinued.column': safety?.discontinued?.column,
    'safety.deaths.cause': safety?.deaths?.cause,
    'laboratory.test': laboratory?.test,
    'laboratory.label': laboratory?.label,
    'laboratory.unit': laboratory?.unit,
    'vitals.test': vitals?.test,
    'vitals.label': vitals?.label,
    'vitals.unit': vitals?.unit,
    'screening.reason': screening?.reason,
    'deviations.category': deviations?.category,
    'deviations.important.column': deviations?.important?.column,
  }).filter((named): named is [string, string] => named[1] !== undefined);

/** What is counted for all arms together must not turn into a count of one. */
function* armProblems(plan: Plan): Problems {
  for (const [key, column] of namedColumns(plan))
    if (isArmColumn(plan, column)) yield { key, message: `must not be a column of arms: "${column}"` };
  const { laboratory, vitals, screening, deviations } = plan;
  const parts = { 'safety.deaths': plan.safety?.deaths, laboratory, vitals, screening, deviations };
  for (const [key, part] of Object.entries(parts))
    for (const [column, codes] of Object.entries(part?.where ?? {})) {
      const dropped = armNames(plan).filter((arm) => !codes.some((code) => fold(String(code)) === fold(arm)));
      if (isArmColumn(plan, column) && dropped.length > 0)
        yield { key: `${key}.where`, message: `must keep every arm, and leaves out ${quoted(dropped)}` };
    }
}

export function* safetyProblems(plan: Plan): Problems {
  yield* adverseProblems(plan);
  yield* flagProblems(plan);
  yield* measurementProblems('laboratory', plan.laboratory);
  yield* measurementProblems('vitals', plan.vitals);
  yield* armProblems(plan);
}
