// A problem is shown once its field has been left, so that a form does not open in red or object to half a number.
import { computed, onScopeDispose, reactive, ref } from 'vue';
import { allFields, type Draft, type Group, holdsValue, keyOf } from './fields.ts';

export function useShownProblems(draft: () => Draft) {
  const [left, focused, revealed] = [reactive(new Set<string>()), ref<string>(), ref(false)];
  let waiting: (() => void)[] | undefined;

  // A message that appeared as the button went down would move whatever was being clicked.
  const press = () => void (waiting ??= []);
  const release = () =>
    setTimeout(() => {
      for (const step of waiting ?? []) step();
      waiting = undefined;
    });
  const soon = (step: () => void) => void (waiting ? waiting.push(step) : step());
  const listening = new AbortController();
  const options = { capture: true, signal: listening.signal };
  addEventListener('pointerdown', press, options);
  for (const type of ['pointerup', 'pointercancel', 'keydown', 'change']) addEventListener(type, release, options);
  onScopeDispose(() => listening.abort());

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
