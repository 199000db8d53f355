// The progress of reading files in the window, which the service knows nothing of.
import { shallowRef } from 'vue';
import type { Progress } from '../core/base/compute.ts';
import type { Watch } from './files.ts';

/** Quicker reading shows nothing, so that the page does not jump. */
const QUIET_MS = 300;

export function useReading() {
  const reading = shallowRef<Progress & { cancel: () => void }>();
  async function watched<T>(work: (watch: Watch) => Promise<T>): Promise<T> {
    const [controller, start] = [new AbortController(), performance.now()];
    const onProgress = (progress: Progress) => {
      if (performance.now() - start > QUIET_MS) reading.value = { ...progress, cancel: () => controller.abort() };
    };
    try {
      return await work({ signal: controller.signal, onProgress });
    } finally {
      reading.value = undefined;
    }
  }
  return { reading, watched };
}
