import { onMounted, onUnmounted } from 'vue';

const isMac = () => navigator.platform.startsWith('Mac');

/** What to tell the user of a shortcut such as "Alt+1". On a Mac, Option types characters, so Command stands in for it. */
export const shortcutLabel = (keys: string) => (isMac() ? keys.replace('Alt+', '⌘') : keys);

export const isTextField = (target: EventTarget | null) =>
  target instanceof Element &&
  target.matches('textarea, input:not([type=checkbox], [type=radio], [type=file], [type=range])');

/** Undefined for a key that is typing, or that belongs to the system. */
function nameOf(event: KeyboardEvent): string | undefined {
  const [modified, foreign] = isMac() ? [event.metaKey, event.altKey] : [event.altKey, event.metaKey];
  // Windows may report AltGr as Ctrl and Alt.
  if (foreign || event.ctrlKey || event.getModifierState('AltGraph') || event.isComposing) return undefined;
  // A dialog is not to be swept away by a change of the screen behind it.
  if (modified) return document.querySelector(':modal') ? undefined : `Alt+${event.code}`;
  return event.key.length === 1 && isTextField(event.target) ? undefined : event.code;
}

/** Shortcuts for as long as a component is on show, by names such as "F9" or "Alt+Digit1". */
export function useKeys(actions: Record<string, () => unknown>): void {
  function onKey(event: KeyboardEvent): void {
    const name = nameOf(event);
    if (name === undefined || !Object.hasOwn(actions, name)) return;
    event.preventDefault();
    actions[name]();
  }
  onMounted(() => window.addEventListener('keydown', onKey));
  onUnmounted(() => window.removeEventListener('keydown', onKey));
}

const BROWSING = /^(F5|Browser(Back|Forward|Refresh|Home|Search))$/;

/** Whether a browser would answer it by reloading, or by going to another page. */
export function leavesThePage(event: KeyboardEvent): boolean {
  const { key, code, altKey, ctrlKey, metaKey, target } = event;
  if (BROWSING.test(key)) return true;
  // On a layout without Latin letters, a browser goes by the key's place.
  const letter = /^[ -~]$/.test(key) ? key.toLowerCase() : code.replace('Key', '').toLowerCase();
  if (isMac())
    return metaKey && (/^[ro[\]]$/.test(letter) || (/^Arrow(Left|Right)$/.test(key) && !isTextField(target)));
  // With the number pad, Alt types a character by its code.
  if (altKey) return !ctrlKey && /^(ArrowLeft|ArrowRight|Home)$/.test(code);
  return ctrlKey && /^[ro]$/.test(letter);
}
