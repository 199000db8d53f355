// The progress of reading files in the window, which the service knows nothing of.
import { onScopeDispose, shallowRef } from 'vue';
import type { Progress } from '../core/base/compute.ts';
import { cancellation, messageOf } from '../core/base/errors.ts';
import type { Upload } from '../core/service/api.ts';
import { useWork } from './desk.ts';
import { type Chosen, uploadsOf, type Watch } from './files.ts';

/** Quicker reading shows nothing, so that the page does not jump. */
const QUIET_MS = 300;

/** Reading ends with the component that asked for it, so none goes on once the window is locked. */
export function useReading() {
  const reading = shallowRef<Progress & { cancel: () => void }>();
  let isGone = false;
  let stop: (() => void) | undefined;
  onScopeDispose(() => {
    isGone = true;
    stop?.();
  });

  /** `ifCancelled` is what the user is then told. */
  async function watched(work: (watch: Watch) => Promise<unknown>, ifCancelled: string): Promise<void> {
    const [controller, start] = [new AbortController(), performance.now()];
    const cancel = (stop = () => controller.abort(cancellation(ifCancelled)));
    const onProgress = (progress: Progress) => {
      if (performance.now() - start > QUIET_MS) reading.value = { ...progress, cancel };
    };
    if (isGone) cancel();
    try {
      await work({ signal: controller.signal, onProgress });
    } catch (error) {
      if (!controller.signal.aborted) throw error;
    } finally {
      reading.value = undefined;
    }
    controller.signal.throwIfAborted();
  }
  return { reading, watched };
}

const notLoaded = (chosen: Chosen[]) =>
  chosen.length > 1 ? `None of the ${chosen.length} files was loaded.` : `${chosen[0].file.name} was not loaded.`;

/** Loads what is dropped or chosen. What comes meanwhile waits its turn. */
export function useLoader(deliver: (uploads: Upload[]) => void) {
  const { reading, watched } = useReading();
  const { busy: loading, error, runInTurn } = useWork();

  const load = (chosen: Chosen[]) =>
    runInTurn(async () => {
      try {
        await watched(async (watch) => deliver(await uploadsOf(chosen, watch)), notLoaded(chosen));
      } catch (failure) {
        // Each names its own files, so none replaces another.
        error.value = `${error.value} ${messageOf(failure)}`.trim();
      }
    });
  return { reading, error, load, loading };
}

export type Loader = ReturnType<typeof useLoader>;
