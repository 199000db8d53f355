// Text that was typed and not yet saved. It outlives its dialog or tab, and locking keeps it sealed in the trial file.
import { computed, inject, type InjectionKey, provide, reactive } from 'vue';
import { call } from './desk.ts';

function makeUnsaved() {
  const texts = reactive(new Map<string, string>());
  const asJson = () => JSON.stringify([...texts]);
  let kept = new Map<string, string>();

  async function keep(): Promise<void> {
    if (asJson() === JSON.stringify([...kept])) return;
    kept = new Map(texts);
    await call('keepUnsaved', { texts: Object.fromEntries(texts) });
  }

  return {
    keep,
    has: (key: string) => texts.has(key),
    hasUnder: (prefix: string) => [...texts.keys()].some((key) => key.startsWith(prefix)),
    /** For a field, which shows `saved` until something else is typed. */
    field: (key: string, saved = () => '') =>
      computed({
        get: () => texts.get(key) ?? saved(),
        set: (text) => void (text === saved() ? texts.delete(key) : texts.set(key, text)),
      }),
    async forget(...keys: string[]): Promise<void> {
      for (const key of keys) texts.delete(key);
      if (keys.some((key) => kept.has(key))) await keep();
    },
    async restore(): Promise<void> {
      kept = new Map(Object.entries(await call('readUnsaved', {})));
      for (const [key, text] of kept) texts.set(key, text);
    },
  };
}

type Unsaved = ReturnType<typeof makeUnsaved>;

const KEY: InjectionKey<Unsaved> = Symbol('unsaved');

export function provideUnsaved(): Unsaved {
  const unsaved = makeUnsaved();
  provide(KEY, unsaved);
  return unsaved;
}

export const useUnsaved = () => inject(KEY, makeUnsaved, true);
