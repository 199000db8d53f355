import { onMounted, onUnmounted } from 'vue';
import { call } from './desk.ts';

const IDLE_MS = 10 * 60_000;
const CHECK_MS = 5000;
const ACTIVITY = ['pointermove', 'pointerdown', 'keydown', 'wheel'];

/** By the clock and not by a timer, so that time spent asleep counts. A running computation is left to finish. */
export function onIdle(action: () => void): void {
  let last = Date.now();
  const isIdle = () => Date.now() - last >= IDLE_MS;
  const touch = () => isIdle() || (last = Date.now());
  async function check(): Promise<void> {
    if (await call('progress', {})) last = Date.now();
    else if (isIdle()) action();
  }
  const timer = setInterval(() => void check(), CHECK_MS);
  onMounted(() => ACTIVITY.forEach((type) => window.addEventListener(type, touch, true)));
  onUnmounted(() => {
    clearInterval(timer);
    ACTIVITY.forEach((type) => window.removeEventListener(type, touch, true));
  });
}
