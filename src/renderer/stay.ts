// The window is an application, but its host is a browser, with many ways to leave a page.
import { isTextField, leavesThePage } from './keys.ts';

const [BACK_BUTTON, FORWARD_BUTTON] = [3, 4];

function refuse<Type extends keyof WindowEventMap>(type: Type, when: (event: WindowEventMap[Type]) => boolean): void {
  window.addEventListener(type, (event) => when(event) && event.preventDefault());
}

export function stayOnThePage(): void {
  // A file dropped beside its target would otherwise replace the window.
  refuse('dragover', () => true);
  refuse('drop', () => true);
  refuse('mouseup', ({ button }) => button === BACK_BUTTON || button === FORWARD_BUTTON);
  refuse('keydown', leavesThePage);
  // The page's own menu has Back and Reload; that of a field or a selection has not.
  refuse('contextmenu', ({ target }) => !isTextField(target) && getSelection()?.isCollapsed !== false);
  // A swipe cannot be refused, so it is given a step to go back to that changes nothing.
  history.pushState(null, '');
  window.addEventListener('popstate', () => history.forward());
}
