// The open trial and the screen on show, for every component inside the trial's window.
import { computed, inject, type InjectionKey, provide, ref, shallowRef } from 'vue';
import { type Meeting, meetingName } from '../core/rules/meetings.ts';
import { type Action, may } from '../core/rules/roles.ts';
import type { MeetingView, Paper, Request, TrialStatus } from '../core/service/api.ts';
import { call } from './desk.ts';
import { makeSaving } from './saving.ts';
import { makeTransfer } from './transfer.ts';

export type Purpose = NonNullable<Request<'check'>['purpose']>;

export interface Saved {
  file: string;
  appendix?: { file: string };
}

export type Screen =
  | { name: 'overview' | 'plan' | 'people' | 'trail' }
  | { name: 'transfer'; purpose: Purpose }
  /** A meeting that has just been committed comes with its view. */
  | { name: 'meeting'; meeting: Meeting; view?: MeetingView };

export const screenKey = (screen: Screen) =>
  screen.name === 'meeting' ? meetingName(screen.meeting) : screen.name === 'transfer' ? screen.purpose : screen.name;

function makeTrial(initial: TrialStatus) {
  const status = shallowRef(initial);
  const screen = shallowRef<Screen>({ name: 'overview' });
  /** What was last done, shown until the next screen. */
  const news = shallowRef<{ text: string; file?: string }>();
  const saving = makeSaving();
  const saved = ({ file, appendix }: Saved) => {
    news.value = { text: `Saved as ${file}${appendix ? `, with its appendix as ${appendix.file}` : ''}`, file };
  };
  return {
    status,
    screen,
    news,
    /** Whether meetings are shown with their arms coded. It holds from one meeting to the next. */
    coded: ref(false),
    transfer: makeTransfer(() => status.value.meetings.length),
    looks: computed(() => status.value.meetings.filter(({ meeting }) => meeting.kind === 'look').length),
    /** Only to hide what the service would refuse. */
    can: (action: Action) => may(status.value.user.role, action),
    go: (next: Screen) => {
      [screen.value, news.value] = [next, undefined];
    },
    saving,
    saved,
    /** For an export that needs no signature. Nothing is written if the user cancels. */
    exportAs: async (paper: Paper, write: (out: string) => Promise<Saved>) => {
      const destination = await saving.choose(paper);
      if (destination) saved(await write(destination.path));
    },
    refresh: async () => {
      status.value = await call('status', {});
    },
  };
}

type Trial = ReturnType<typeof makeTrial>;

const KEY: InjectionKey<Trial> = Symbol('trial');

export function provideTrial(initial: TrialStatus): Trial {
  const trial = makeTrial(initial);
  provide(KEY, trial);
  return trial;
}

export function useTrial(): Trial {
  const trial = inject(KEY);
  if (!trial) throw new Error('No trial is open.');
  return trial;
}
