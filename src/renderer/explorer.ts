import type { InjectionKey } from 'vue';
import type { Counted } from '../core/look/summaries/counted.ts';

/** Given where a count leads to its subjects. `title` says which cell it was. */
export const EXPLORER: InjectionKey<((counted: Counted, title: string) => void) | undefined> = Symbol('explorer');
