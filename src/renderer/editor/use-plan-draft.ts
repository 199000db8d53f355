// The editor's state as a kept draft, whose discarding can be undone.
import { computed, shallowRef } from 'vue';
import { useDraft } from '../drafts.ts';
import { type EditorState, stateOf } from './state.ts';

export function usePlanDraft(text: () => string | undefined) {
  const state = useDraft('plan', () => stateOf(text()));
  const { changed, restored, discard: forget } = state;
  const discarded = shallowRef<string>();
  return {
    state,
    changed,
    restored,
    /** The plan is no longer the one that the draft was begun from. */
    outdated: computed(() => state.value.base !== (text() ?? '')),
    discarded,
    discard(): void {
      discarded.value = JSON.stringify(state.value);
      forget();
    },
    bringBack(): void {
      if (discarded.value) state.value = JSON.parse(discarded.value) as EditorState;
      discarded.value = undefined;
    },
  };
}
