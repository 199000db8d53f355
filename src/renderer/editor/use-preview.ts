// What the service makes of the draft, asked again at each edit.
import { computed, ref, shallowRef, watch } from 'vue';
import { messageOf } from '../../core/base/errors.ts';
import type { Problem } from '../../core/keys/problems.ts';
import type { PlanPreview, Responses } from '../../core/service/api.ts';
import { call } from '../desk.ts';
import { type Draft, valueAt } from './fields.ts';
import { useAfterPress } from './presses.ts';
import { answersOf, applySize, unitOfSize } from './size-fields.ts';
import { type Begun, placesOfTests } from './state.ts';
import { templateNamed } from './templates.ts';

/** Only the answer to the latest question is taken, and no question waits behind one that is out of date. */
function follow<Question, Answer>(
  question: () => Question,
  ask: (question: Question) => Promise<Answer>,
  take: (answer: Answer) => void,
  fail: (message: string) => void,
) {
  const json = computed(() => JSON.stringify(question()));
  const afterPress = useAfterPress();
  let busy = false;
  async function catchUp(): Promise<void> {
    if (busy) return;
    busy = true;
    const asked = json.value;
    try {
      const answer = await ask(JSON.parse(asked) as Question);
      await new Promise<void>(afterPress);
      if (asked === json.value) {
        fail('');
        take(answer);
      }
    } catch (failure) {
      if (asked === json.value) fail(messageOf(failure));
    }
    busy = false;
    if (asked !== json.value) await catchUp();
  }
  watch(json, catchUp, { immediate: true });
}

/** With the keys that the full form has for them. */
const sizeProblems = (index: number, problems: Problem[] = []) =>
  problems.map((own) => ({ ...own, key: own.key.replace(/^sizing\./, `tests[${index}].sizing.`) }));

export function usePreview(state: () => Begun) {
  const preview = shallowRef<PlanPreview>();
  const sizings = shallowRef(new Map<number, Responses['sizeTest']>());
  const failures = ref(['', '']);
  const sized = () =>
    placesOfTests(state()).filter((index) => state().sizing[index] && unitOfSize(state().plan, index));
  const due = computed(() => sized().filter((index) => answersOf(state(), index).due));

  follow(
    () => state().plan,
    (plan) => call('previewPlan', { plan }),
    (next) => {
      // Charts that have not changed are kept, so that a keystroke does not draw every test's again.
      const charts = next.charts.map((blocks, index) => {
        const shown = preview.value?.charts.at(index);
        return shown && JSON.stringify(shown) === JSON.stringify(blocks) ? shown : blocks;
      });
      preview.value = { ...next, charts };
    },
    (message) => (failures.value[0] = message),
  );

  /** Without what a size does not rest on, so that typing a title asks nothing. */
  const designOf = ({ tests, endpoints, arms, graph }: Draft) => ({ tests, endpoints, arms, graph });
  follow(
    () => sized().map((test) => ({ plan: designOf(state().plan), test, answers: { ...answersOf(state(), test) } })),
    (requests) => Promise.all(requests.map(async (own) => [own.test, await call('sizeTest', own)] as const)),
    (all) => {
      sizings.value = new Map(all);
      for (const [index, { size }] of all) if (size && due.value.includes(index)) applySize(state(), index, size);
    },
    (message) => (failures.value[1] = message),
  );

  /** A template that is made for a margin must not pass for a test of superiority. */
  function marginProblems(): Problem[] {
    const statistic = valueAt(state().plan, ['tests', 0, 'statistic']) as Draft | undefined;
    const { margin, primary } = templateNamed(state().template) ?? {};
    const lacks = margin && statistic?.kind === primary?.statistic.kind && statistic?.margin === undefined;
    return lacks ? [{ key: 'tests[0].statistic.margin', message: 'is required' }] : [];
  }

  const problems = computed(() => {
    const isWorkedOut = ({ key }: Problem) =>
      due.value.some((index) =>
        ['design.information', 'boundary.spendingTime'].some((own) => key.startsWith(`tests[${index}].${own}`)),
      );
    const all = [
      ...(preview.value?.problems ?? []).filter((own) => !isWorkedOut(own)),
      ...due.value.flatMap((index) => sizeProblems(index, sizings.value.get(index)?.problems)),
    ];
    const lacking = marginProblems();
    // An effect can be judged only against its margin.
    const judged = all.filter(({ message }) => lacking.length === 0 || !message.startsWith('must favour'));
    return [...new Map([...judged, ...lacking].map((own) => [own.key + own.message, own])).values()];
  });
  const failure = computed(() => failures.value.filter(Boolean).join('\n'));
  return { preview, sizings, due, problems, failure };
}
