// The open trial and the screen on show, for every component inside the trial's window.
import { inject, type InjectionKey, provide, type ShallowRef, shallowRef } from 'vue';
import type { LookView, TrialStatus } from '../core/api.ts';
import { call } from './desk.ts';

export type Screen =
  | { name: 'overview' | 'plan' | 'next-look' | 'trail' }
  /** A look that has just been taken comes with its view. */
  | { name: 'look'; look: number; view?: LookView };

export interface Trial {
  status: ShallowRef<TrialStatus>;
  screen: ShallowRef<Screen>;
  go: (screen: Screen) => void;
  refresh: () => Promise<void>;
}

const KEY: InjectionKey<Trial> = Symbol('trial');

export function provideTrial(initial: TrialStatus): Trial {
  const status = shallowRef(initial);
  const screen = shallowRef<Screen>({ name: 'overview' });
  const trial: Trial = {
    status,
    screen,
    go: (next) => (screen.value = next),
    refresh: async () => {
      status.value = await call('status', {});
    },
  };
  provide(KEY, trial);
  return trial;
}

export function useTrial(): Trial {
  const trial = inject(KEY);
  if (!trial) throw new Error('No trial is open.');
  return trial;
}
