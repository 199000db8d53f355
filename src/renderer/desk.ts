// The window's one way to the service.
import { computed, isProxy, ref, toRaw } from 'vue';
import { messageOf } from '../core/base/errors.ts';
import type { Call, HostListener, WindowBridge } from '../core/service/api.ts';
import { prepareText } from './text.ts';

declare global {
  interface Window {
    dsmbCall: WindowBridge;
    dsmbListen?: (listener: HostListener) => void;
  }
}

/** Vue's proxies cannot cross to the main process. */
function plain(value: unknown): unknown {
  const raw: unknown = isProxy(value) ? toRaw(value) : value;
  if (Array.isArray(raw)) return raw.map(plain);
  if (typeof raw !== 'object' || raw === null || raw instanceof Uint8Array) return raw;
  return Object.fromEntries(Object.entries(raw).map(([key, item]) => [key, plain(item)]));
}

function unpacked(packed: string): Promise<unknown> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
  return new Response(new Response(bytes).body?.pipeThrough(new DecompressionStream('deflate'))).json();
}

export const call: Call = async (method, request) => {
  const reply = await window.dsmbCall(method, plain(request), true);
  if (!reply.ok)
    throw new Error(reply.kind === 'fault' ? `This is a fault of the program: ${reply.message}` : reply.message, {
      cause: reply.kind,
    });
  const value: unknown = 'packed' in reply ? await unpacked(reply.packed) : reply.value;
  await prepareText(value);
  return value as never;
};

/** Runs one piece of work at a time, and keeps its error for the screen. */
export function useWork() {
  const [unfinished, error] = [ref(0), ref('')];
  let queue = Promise.resolve();
  let isClicked = false;

  /** For what must never be passed over: loading a screen, a changed choice, a dropped file. */
  function runInTurn(work: () => Promise<unknown>): Promise<void> {
    async function attempt(): Promise<void> {
      try {
        await work();
      } catch (failure) {
        error.value = messageOf(failure);
      } finally {
        unfinished.value--;
      }
    }
    if (unfinished.value++ > 0) return (queue = queue.then(attempt));
    error.value = '';
    return (queue = attempt());
  }

  /** For a click. A second one is passed over until the first is done. */
  async function run(work: () => Promise<unknown>): Promise<void> {
    if (isClicked) return;
    isClicked = true;
    await runInTurn(work);
    isClicked = false;
  }

  return { busy: computed(() => unfinished.value > 0), error, run, runInTurn };
}
