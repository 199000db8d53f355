// The questions from which the service works out a test's size and information.
import type { Size, Sizing } from '../../core/plan/sizing.ts';
import { type Draft, type Field, listAt, setAt, textAt, valueAt } from './fields.ts';
import type { Answers, Begun } from './state.ts';

const SIZED: Record<string, Size['unit'] | undefined> = {
  rank: 'events',
  'cox-score': 'events',
  'cox-wald': 'events',
  'fine-gray': 'events',
  'case-split': 'events',
  means: 'subjects',
};

const at = (index: number, key: string) => ['tests', index, ...key.split('.')];

/** Undefined where a formula does not give the test's size. */
export function unitOfSize(plan: Draft, index: number): Size['unit'] | undefined {
  const unit = SIZED[textAt(plan, at(index, 'statistic.kind'))];
  const others = ['scores', 'treatments', 'looks', 'statistic.rho', 'statistic.gamma', 'statistic.weight'];
  const scale = textAt(plan, at(index, 'boundary.spendingTime.scale')) || unit;
  return scale === unit && !others.some((key) => valueAt(plan, at(index, key))) ? unit : undefined;
}

export const sizeOf = (plan: Draft, index: number) =>
  JSON.stringify([
    plan.plannedLooks,
    ...['boundary.spendingTime', 'design.information'].map((key) => valueAt(plan, at(index, key))),
  ]);

export function answersOf({ plan, sizing }: Begun, index: number): Answers {
  const [kept, agreed] = [sizing.at(index), sizeOf(plan, index)];
  if (kept?.agreed === agreed) return kept;
  const given = listAt(plan, at(index, 'design.information')).map(Number);
  const count = Math.min(50, Number(plan.plannedLooks) || 1);
  const steps = given.length > 0 ? given : Array.from({ length: count }, (_, look) => look + 1);
  const looks = steps.slice(0, -1).map((own) => Number(((100 * own) / steps[steps.length - 1]).toPrecision(4)));
  const stillAsked = kept && given.length === 0 && (kept.looks?.length ?? 0) + 1 === count;
  return {
    ...kept,
    ...(stillAsked ? { looksIn: kept.looksIn } : { looksIn: 'percent', looks }),
    total: valueAt(plan, at(index, 'boundary.spendingTime.planned')),
    due: false,
    agreed,
  };
}

export function answer(state: Begun, index: number, given: Partial<Answers> = {}): void {
  const next = { ...answersOf(state, index), ...given, due: true };
  state.sizing = listAt(state.plan, ['tests']).map((_, place) =>
    place === index ? next : (state.sizing.at(place) ?? null),
  );
}

export function applySize(state: Begun, index: number, { unit, counts, information }: Size): void {
  const [{ plan }, answers] = [state, answersOf(state, index)];
  plan.plannedLooks = counts.length;
  setAt(plan, at(index, 'boundary.spendingTime'), { scale: unit, planned: counts.at(-1) });
  setAt(plan, at(index, 'design.information'), information);
  state.sizing[index] = { ...answers, due: false, agreed: sizeOf(plan, index) };
}

export function sizeText({ unit, needed, counts, power }: Size): string {
  const planned = counts[counts.length - 1];
  const asked = needed === planned || needed === null ? '' : ` The power that you asked for needs ${needed}.`;
  return `${planned} ${unit} give a power of ${(100 * power).toFixed(1)}%.${asked}`;
}

export function sizeFields(state: Begun, index: number, sizing?: Sizing): Field[] {
  const [unit, answers] = [unitOfSize(state.plan, index), answersOf(state, index)];
  if (!unit) return [];
  const ask = (key: keyof Answers, label: string, kind: Field['kind'], rest: Partial<Field>): Field => ({
    path: at(index, `sizing.${key}`),
    label,
    kind,
    own: { value: answers[key], set: (next) => answer(state, index, { [key]: next }) },
    ...rest,
  });
  const allocation = ask('allocation', 'Subjects on treatment for each on control', 'number', {
    absent: '1',
    help: '2 for an allocation of 2 to 1.',
  });
  const deviation = ask('deviation', 'Standard deviation', 'number', {
    help: 'Of the measurement, between subjects of one arm.',
  });
  const information = String(valueAt(state.plan, at(index, 'design.information')));
  const isSettled = answers.due || String(sizing?.size?.information) === information;
  const anew: Field = {
    path: at(index, 'sizing.anew'),
    label: 'From these answers',
    kind: 'actions',
    help: 'Replaces the number of looks, the planned total and the information.',
    actions: [{ label: 'Work out the size', run: () => answer(state, index) }],
  };
  return [
    ...(unit === 'subjects' ? [deviation] : []),
    ...(textAt(state.plan, at(index, 'statistic.kind')) === 'case-split' ? [] : [allocation]),
    ask('total', `How many ${unit}?`, 'number', {
      absent: sizing?.size?.needed ? `the ${sizing.size.needed} needed` : 'as many as needed',
      help: "The charter's number, if it has one.",
    }),
    ask('looksIn', 'Looks are given as', 'choice', {
      options: [
        ['percent', `Percentages of the ${unit}`],
        ['count', `Numbers of ${unit}`],
      ],
      required: true,
      help: 'As the charter gives them.',
    }),
    ask('looks', 'Interim looks at', 'numbers', {
      subject: 'The looks',
      help: 'One box for each. The final analysis is added for you.',
    }),
    ...(isSettled || (sizing && !sizing.size) ? [] : [anew]),
  ];
}
