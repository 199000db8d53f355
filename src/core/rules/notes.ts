// What people write about a meeting. Until its recommendation a text replaces the one before; afterwards it is added.
import type { Signed } from './meetings.ts';

export const SITTINGS = { open: 'Open session', closed: 'Closed session' };
export type Sitting = keyof typeof SITTINGS;

export const MINUTES_PARTS = {
  attendance: 'Attendance',
  conflicts: 'Conflicts of interest declared',
  minutes: 'Minutes',
};
export type MinutesPart = keyof typeof MINUTES_PARTS;

export interface Note extends Signed {
  /** A section's id, or a part of the minutes as `minutesTopic` names it. */
  topic: string;
  text: string;
  /** It was written after the recommendation, which therefore does not cover it. */
  late: boolean;
}

export interface Notes {
  /** How many times anything was saved for the meeting. */
  version: number;
  comments: Note[];
  /** The last comments on earlier versions of a corrected look. No report of this version shows them. */
  outdated: Note[];
  minutes: Note[];
}

export const NO_NOTES: Notes = { version: 0, comments: [], outdated: [], minutes: [] };

export const minutesTopic = (sitting: Sitting, part: MinutesPart) => `${sitting} ${part}`;

export const notesOn = (notes: Note[], topic?: string) => notes.filter((note) => note.topic === topic);

/** Of all that was written, oldest first: each topic's last text before the recommendation, and every addition. */
export function notesThatStand(written: Note[]): Note[] {
  const last = new Map(written.filter(({ late }) => !late).map((note) => [note.topic, note]));
  return [...last.values(), ...written.filter(({ late }) => late)].filter(({ text }) => text !== '');
}
