import type { InjectionKey, Ref } from 'vue';

/** What the preview has to say beside a value, by its key. */
export const REMARKS: InjectionKey<Ref<Record<string, string | undefined>>> = Symbol('remarks');
