// A problem is shown once its field has been left, so that a form does not open in red or object to half a number.
import { computed, reactive, ref } from 'vue';
import { allFields, type Draft, type Group, holdsValue, keyOf } from './fields.ts';
import { useAfterPress } from './presses.ts';

export function useShownProblems(draft: () => Draft) {
  const [left, focused, revealed] = [reactive(new Set<string>()), ref<string>(), ref(false)];
  const soon = useAfterPress();

  function shown(groups: Group[], placed: Map<string, string[]>): Map<string, string[]> {
    if (revealed.value) return placed;
    const held = groups
      .flatMap(({ fields }) => allFields(fields))
      .filter((field) => holdsValue(draft(), field) || field.own?.value !== undefined);
    const filled = new Set(held.map(({ path }) => keyOf(path)));
    const isDue = (key: string, sentences: string[]) =>
      left.has(key) || (filled.has(key) && key !== focused.value && !sentences.join().endsWith('is required.'));
    return new Map([...placed].filter(([key, sentences]) => isDue(key, sentences)));
  }

  return {
    revealed: computed(() => revealed.value),
    reveal: () => void (revealed.value = true),
    shown,
    enter: (key: string) => soon(() => (focused.value = key)),
    leave: (key: string) =>
      soon(() => {
        left.add(key);
        if (focused.value === key) focused.value = undefined;
      }),
  };
}
