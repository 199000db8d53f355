import { onMounted, onUnmounted } from 'vue';

/** Shortcuts for as long as a component is on show, by names such as "F9" or "Alt+Digit1". */
export function useKeys(actions: Record<string, () => unknown>): void {
  function onKey(event: KeyboardEvent): void {
    const name = (event.altKey ? 'Alt+' : '') + event.code;
    if (!Object.hasOwn(actions, name) || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    actions[name]();
  }
  onMounted(() => window.addEventListener('keydown', onKey));
  onUnmounted(() => window.removeEventListener('keydown', onKey));
}
