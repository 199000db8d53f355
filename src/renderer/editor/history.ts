// Undoing and redoing. All that follows from one click, or from typing in one field, is one step.
import { computed, type Ref, shallowReactive, watch } from 'vue';

const MOST_STEPS = 200;

export function useHistory<Value>(state: Ref<Value>) {
  const [past, future] = [shallowReactive<string[]>([]), shallowReactive<string[]>([])];
  let present = JSON.stringify(state.value);
  let isNewStep = true;

  watch(
    () => JSON.stringify(state.value),
    (json) => {
      if (json === present) return;
      if (isNewStep) {
        past.push(present);
        past.splice(0, past.length - MOST_STEPS);
        future.length = 0;
      }
      [present, isNewStep] = [json, false];
    },
  );

  function move(from: string[], to: string[]): void {
    const json = from.pop();
    if (json === undefined) return;
    to.push(present);
    [present, isNewStep] = [json, false];
    state.value = JSON.parse(json) as Value;
  }

  return {
    beginStep: () => void (isNewStep = true),
    canUndo: computed(() => past.length > 0),
    canRedo: computed(() => future.length > 0),
    undo: () => move(past, future),
    redo: () => move(future, past),
  };
}
