// A message that came or went while a button was down would move whatever was being clicked.
import { onScopeDispose } from 'vue';

/** A list that is opened and dismissed sends no release. */
const LONGEST_PRESS_MS = 1000;

/** Gives the way to take a step at once, or when the click that is under way has ended. */
export function useAfterPress() {
  let waiting: (() => void)[] | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  function endIn(delay: number): void {
    clearTimeout(timer);
    timer = setTimeout(() => {
      const steps = waiting ?? [];
      waiting = undefined;
      for (const step of steps) step();
    }, delay);
  }
  function press(): void {
    waiting ??= [];
    endIn(LONGEST_PRESS_MS);
  }
  const listening = new AbortController();
  const options = { capture: true, signal: listening.signal };
  addEventListener('pointerdown', press, options);
  for (const type of ['pointerup', 'pointercancel', 'keydown']) addEventListener(type, () => endIn(0), options);
  // A list's change ends its press. A text field's comes as the press elsewhere begins.
  addEventListener('change', ({ target }) => target instanceof HTMLSelectElement && endIn(0), options);
  onScopeDispose(() => listening.abort());
  return (step: () => void) => void (waiting ? waiting.push(step) : step());
}
