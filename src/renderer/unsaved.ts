// Drafts of one text each, by name.
import { discardDraft, flushDrafts, useDraft } from './drafts.ts';

export const useUnsaved = () => ({
  field: (name: string) => useDraft(name, ''),
  forget: (name: string) => Promise.resolve(name).then(discardDraft),
});

export const provideUnsaved = () => ({ keep: flushDrafts, restore: () => Promise.resolve() });
