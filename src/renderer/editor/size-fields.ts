// The questions from which the service works out a test's size and information.
import type { Size, Sizing } from '../../core/plan/sizing.ts';
import { BEYOND_FORMULA, impliedAllocation } from './allocation.ts';
import { sizedBy } from './catalogue.ts';
import { type Draft, type Field, listAt, setAt, textAt, valueAt } from './fields.ts';
import type { Answers, Begun } from './state.ts';

const at = (index: number, key: string) => ['tests', index, ...key.split('.')];

/** Undefined where a formula does not give the test's size. */
export function unitOfSize(plan: Draft, index: number): Size['unit'] | undefined {
  const counted = sizedBy(textAt(plan, at(index, 'statistic.kind')));
  const unit = counted === 'cases' ? 'events' : counted;
  const others = ['treatments', ...BEYOND_FORMULA];
  const scale = textAt(plan, at(index, 'boundary.spendingTime.scale')) || unit;
  return scale === unit && !others.some((key) => valueAt(plan, at(index, key))) ? unit : undefined;
}

export const sizeOf = (plan: Draft, index: number) =>
  JSON.stringify([
    plan.plannedLooks,
    ...['boundary.spendingTime', 'design.information'].map((key) => valueAt(plan, at(index, key))),
  ]);

/** From the plan as it was stored, since a total that is changed by hand leaves the information behind. */
function storedAllocation({ base, plan }: Begun, index: number): number | undefined {
  const tests = base ? listAt(JSON.parse(base), ['tests']) : [];
  return impliedAllocation(tests.find((own) => textAt(own, ['id']) === textAt(plan, at(index, 'id'))) ?? tests.at(0));
}

export function answersOf(state: Begun, index: number): Answers {
  const { plan, sizing } = state;
  const [kept, agreed] = [sizing.at(index), sizeOf(plan, index)];
  if (kept?.agreed === agreed) return kept;
  const given = listAt(plan, at(index, 'design.information')).map(Number);
  const count = Math.min(50, Number(plan.plannedLooks) || 1);
  const steps = given.length > 0 ? given : Array.from({ length: count }, (_, look) => look + 1);
  const total = valueAt(plan, at(index, 'boundary.spendingTime.planned'));
  // With digits enough to give the same counts again.
  const digits = Math.max(4, String(Math.round(Number(total))).length + 1);
  const percentOf = (own: number, all: number) => Number(((100 * own) / all).toPrecision(digits));
  const looks = steps.slice(0, -1).map((own) => percentOf(own, steps[steps.length - 1]));
  const stillAsked = kept && given.length === 0 && (kept.looks?.length ?? 0) + 1 === count;
  return {
    ...(kept ?? { allocation: storedAllocation(state, index) }),
    ...(stillAsked ? { looksIn: kept.looksIn } : { looksIn: 'percent', looks, read: true }),
    total,
    due: false,
    agreed,
  };
}

export function answer(state: Begun, index: number, given: Partial<Answers> = {}): void {
  const next = { ...answersOf(state, index), ...given, ...('looks' in given && { read: false }), due: true };
  state.sizing = listAt(state.plan, ['tests']).map((_, place) =>
    place === index ? next : (state.sizing.at(place) ?? null),
  );
}

/** Looks that were read from the plan are only shown in the other way. Those that were typed are meant in it. */
function giveLooksIn(state: Begun, index: number, looksIn: Answers['looksIn']): void {
  const { total, read, due } = answersOf(state, index);
  if (!read || due || typeof total !== 'number') return answer(state, index, { looksIn });
  const inPercent = answersOf({ ...state, sizing: [] }, index).looks;
  const shown = looksIn === 'percent' ? inPercent : inPercent?.map((own) => Math.round((Number(own) * total) / 100));
  answer(state, index, { looksIn, looks: shown });
  state.sizing[index] = { ...answersOf(state, index), read, due };
}

export function applySize(state: Begun, index: number, { unit, counts, information }: Size): void {
  const [{ plan }, answers] = [state, answersOf(state, index)];
  plan.plannedLooks = counts.length;
  setAt(plan, at(index, 'boundary.spendingTime'), { scale: unit, planned: counts.at(-1) });
  setAt(plan, at(index, 'design.information'), information);
  state.sizing[index] = { ...answers, due: false, agreed: sizeOf(plan, index) };
}

const holds = (plan: Draft, index: number, size?: Size) =>
  String(size?.information) === String(valueAt(plan, at(index, 'design.information')));

export function sizeText(state: Begun, index: number, size: Size): string {
  const { unit, needed, counts, power } = size;
  const planned = counts[counts.length - 1];
  const asked = needed === planned || needed === null ? '' : ` The power that you asked for needs ${needed}.`;
  const text = `${planned} ${unit} give a power of ${(100 * power).toFixed(1)}%.${asked}`;
  return answersOf(state, index).due || holds(state.plan, index, size)
    ? text
    : `The plan's size, shown below, does not follow from these answers. By them, ${text} To take that size, click “Work out the size”.`;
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
    help: `2 for an allocation of 2 to 1.${state.base && ' A stored plan holds it only through its information.'}`,
  });
  const deviation = ask('deviation', 'Standard deviation', 'number', {
    help: 'Of the measurement, between subjects of one arm.',
  });
  const isSettled = answers.due || holds(state.plan, index, sizing?.size);
  const anew: Field = {
    path: at(index, 'sizing.anew'),
    label: 'From these answers',
    kind: 'actions',
    help: 'Replaces the number of looks, the planned total and the information.',
    actions: [{ label: 'Work out the size', run: () => answer(state, index) }],
  };
  return [
    ...(unit === 'subjects' ? [deviation] : []),
    ...(sizedBy(textAt(state.plan, at(index, 'statistic.kind'))) === 'cases' ? [] : [allocation]),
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
      own: { value: answers.looksIn, set: (next) => giveLooksIn(state, index, next as Answers['looksIn']) },
      help: 'As the charter gives them.',
    }),
    ask('looks', 'Interim looks at', 'numbers', {
      subject: 'The looks',
      help: 'One box for each. The final analysis is added for you.',
    }),
    ...(isSettled || (sizing && !sizing.size) ? [] : [anew]),
  ];
}
