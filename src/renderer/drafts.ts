// What has been typed and not yet committed. Each change goes to the service at once, so it outlives its screen or
// dialog, a lock, quitting and a crash. The window itself stores nothing.
import { computed, type MaybeRefOrGetter, type Ref, ref, shallowReactive, toValue, watch } from 'vue';
import { messageOf } from '../core/base/errors.ts';
import type { Responses } from '../core/service/api.ts';
import { call } from './desk.ts';

/** Why drafts could not be read, or are not being kept. */
export const draftProblem = ref('');

const UNKEPT = 'What you type is not being kept, and will be lost when the window locks or closes.';

/** The drafts of one owner, as JSON. */
function makeShelf({ owner, drafts }: Omit<Responses['readDrafts'], 'problem'>) {
  const texts = shallowReactive(new Map(drafts));
  const unsent = new Set<string>();
  let [underWay, closed] = [0, false];

  async function send(): Promise<void> {
    if (unsent.size === 0 || closed) return;
    const names = [...unsent];
    unsent.clear();
    underWay++;
    try {
      await call('keepDrafts', { owner, changes: names.map((name) => [name, texts.get(name) ?? null]) });
      if (draftProblem.value.startsWith(UNKEPT)) draftProblem.value = '';
    } catch (failure) {
      // They are tried again with the next change.
      for (const name of names) unsent.add(name);
      draftProblem.value = `${UNKEPT} ${messageOf(failure)}`;
      return;
    } finally {
      underWay--;
    }
    await send();
  }

  return {
    texts,
    send,
    put(name: string, text: string | undefined): void {
      if (texts.get(name) === text) return;
      if (text === undefined) texts.delete(name);
      else texts.set(name, text);
      unsent.add(name);
      queueMicrotask(() => void (underWay === 0 && send()));
    },
    close(): void {
      void send();
      closed = true;
    },
  };
}

let beforeATrial = makeShelf({ owner: null, drafts: [] });
let shelf = beforeATrial;

/** Before the screens of whoever is now signed in, or the start screen, are shown. It never fails. */
export async function openDrafts(): Promise<void> {
  const { problem, ...read } = await call('readDrafts', {}).catch((failure: Error) => ({
    // No owner has this name, so nothing typed in a trial can be taken for a new trial's.
    owner: '',
    drafts: [],
    problem: failure.message,
  }));
  shelf = makeShelf(read);
  if (read.owner === null) beforeATrial = shelf;
  draftProblem.value = problem ? `Your earlier drafts could not be read. ${problem}` : '';
}

/** Just before signing out. The service takes requests in order, so the last keystrokes are sealed before the keys go. */
export function closeDrafts(): void {
  if (shelf !== beforeATrial) shelf.close();
  shelf = beforeATrial;
}

export const flushDrafts = () => shelf.send();

export const hasDraft = (name: string) => shelf.texts.has(name);

export const discardDraft = (name: string) => shelf.put(name, undefined);

/** Whether any draft's name starts so. It is reactive. */
export const hasDraftUnder = (prefix: string) => [...shelf.texts.keys()].some((name) => name.startsWith(prefix));

/** For once the trial that they were for has been created. */
export function discardNewTrialDrafts(): void {
  for (const name of [...beforeATrial.texts.keys()]) beforeATrial.put(name, undefined);
}

export type Draft<Value> = Ref<Value> & {
  /** It differs from its initial value, and so is being kept. */
  changed: Readonly<Ref<boolean>>;
  /** It began with what was typed earlier, and has not been discarded since. */
  restored: Readonly<Ref<boolean>>;
  /** Back to the initial value. Call it when the work is committed; it works after the component has gone, too. */
  discard: () => void;
};

/**
 * A deep ref that is kept, right or wrong, for as long as it differs from `initial`.
 *
 *     const reason = useDraft(`${meetingName(meeting)} reason`, '');
 *     const plan = useDraft('plan', () => formOf(text));
 *     const { restored, discard } = plan; // a template unwraps `plan`, so take these out first
 *
 * - The value must survive JSON, and must never hold a passphrase, a password or a recovery key.
 * - A draft belongs to the trial and the user already. Its name must say the rest, such as the meeting or the plan's
 *   version. Refs of one name share their value. The name may be a getter.
 * - While nothing is changed, the value follows `initial`, if that is a getter.
 * - On the start screen there is no key, so drafts are not encrypted: put no subjects' data in them. They are all
 *   discarded when a new trial is created.
 */
export function useDraft<Value>(name: MaybeRefOrGetter<string>, initial: Value | (() => Value)): Draft<Value> {
  const own = shelf;
  const jsonOf = (value: unknown) => (value === undefined ? '' : JSON.stringify(value));
  const valueOf = (json: string) => (json === '' ? undefined : JSON.parse(json)) as Value;
  const untouched = computed(() => jsonOf(toValue(initial)));
  const kept = () => own.texts.get(toValue(name));
  const wanted = () => kept() ?? untouched.value;
  const draft = ref(valueOf(wanted())) as Ref<Value>;
  const changed = computed(() => wanted() !== untouched.value);
  const restored = ref(changed.value);
  const sync = { flush: 'sync' } as const;

  watch(
    () => jsonOf(draft.value),
    (json) => json === wanted() || own.put(toValue(name), json === untouched.value ? undefined : json),
    sync,
  );
  watch(wanted, (json) => json === jsonOf(draft.value) || (draft.value = valueOf(json)), sync);
  watch(
    () => toValue(name),
    () => (restored.value = changed.value),
    sync,
  );
  watch(changed, (still) => (restored.value &&= still), sync);
  return Object.assign(draft, { changed, restored, discard: () => own.put(toValue(name), undefined) });
}
