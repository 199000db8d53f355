// The plans that a new one starts from. What only the charter can say, such as the effect, is left empty.
import type { Draft } from './fields.ts';
import { sizeOf } from './size-fields.ts';
import { type Begun, stateOf } from './state.ts';

interface Template {
  name: string;
  summary: string;
  /** With the interim looks, in percent. */
  primary?: { endpoint: Draft; statistic: Draft; boundary: Draft; effect?: number; looks: number[] };
  /** Its charter states a margin. */
  margin?: boolean;
}

const oneSided = { alpha: 0.025, sides: 1, rule: { family: 'obrien-fleming' } };
const twoSided = { ...oneSided, alpha: 0.05, sides: 2 };
const timed = { kind: 'time-to-event', importance: 'primary', better: 'later' };

export const TEMPLATES: Template[] = [
  {
    name: 'Oncology',
    summary: 'Overall or progression-free survival, by a one-sided logrank test.',
    primary: { endpoint: timed, statistic: { kind: 'rank' }, boundary: oneSided, looks: [50, 75] },
  },
  {
    name: 'Outcomes trial',
    summary: 'The first of several dated events, such as death, stroke or infarction, by a two-sided logrank test.',
    primary: { endpoint: { ...timed, first: [{}] }, statistic: { kind: 'rank' }, boundary: twoSided, looks: [50, 75] },
  },
  {
    name: 'Non-inferiority',
    summary: "A hazard ratio against a margin, by the score test of Cox's model.",
    primary: { endpoint: timed, statistic: { kind: 'cox-score' }, boundary: oneSided, effect: 0, looks: [50, 75] },
    margin: true,
  },
  {
    name: 'Vaccine',
    summary: 'Efficacy against a lower limit, by an exact test of how the cases divide between the arms.',
    primary: { endpoint: timed, statistic: { kind: 'case-split' }, boundary: oneSided, looks: [50, 75] },
    margin: true,
  },
  {
    name: 'Continuous endpoint',
    summary: 'One measurement for each subject, by a two-sided comparison of means.',
    primary: {
      endpoint: { kind: 'outcome', importance: 'primary' },
      statistic: { kind: 'means' },
      boundary: twoSided,
      looks: [50],
    },
  },
  { name: 'Safety only', summary: 'Adverse events by arm at each meeting, with no test of efficacy.' },
];

export const templateNamed = (name?: string) => TEMPLATES.find((own) => own.name === name);

const emptyPlan = (): Draft => ({ format: 1, trial: {}, plannedLooks: 3, subjects: {}, arms: {}, endpoints: {} });

/** Without a name, an empty plan. */
export function begin(name?: string): Begun {
  const [state, template] = [{ ...stateOf(), plan: emptyPlan(), template: name }, templateNamed(name)];
  if (!template) return state;
  if (!template.primary) return { ...state, plan: { ...state.plan, plannedLooks: 1, safety: {} } };
  const { endpoint, statistic, boundary, effect, looks } = structuredClone(template.primary);
  const test = { id: 'primary', endpoint: 'primary', statistic, boundary, design: { effect, power: 0.9 } };
  const plan = { ...state.plan, plannedLooks: looks.length + 1, endpoints: { primary: endpoint }, tests: [test] };
  return { ...state, plan, sizing: [{ looksIn: 'percent', looks, due: true, agreed: sizeOf(plan, 0) }] };
}
