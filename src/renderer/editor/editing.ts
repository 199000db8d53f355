// What a field needs of the editor around it.
import { computed, inject, type InjectionKey, ref, type Ref } from 'vue';
import type { Draft } from './fields.ts';

export interface Editing {
  /** Fields of any other draft, such as a scenario's, are none of its business. */
  plan(): Draft | null;
  typed(): Record<string, unknown>;
  enter(key: string): void;
  leave(key: string): void;
}

export const EDITING: InjectionKey<Editing> = Symbol('editing');

/** Given by each field to its inputs. */
export const KEEPER: InjectionKey<(name: string) => Ref<unknown>> = Symbol('keeper');

export const keeperOf = (editing: Editing | undefined, key: string) => (name: string) =>
  editing
    ? computed({
        get: () => editing.typed()[key + name],
        set: (value) =>
          void (value === undefined
            ? Reflect.deleteProperty(editing.typed(), key + name)
            : (editing.typed()[key + name] = value)),
      })
    : ref<unknown>();

export const useKept = <Value>(name: string) =>
  inject(KEEPER, () => ref<unknown>())(`/${name}`) as Ref<Value | undefined>;
