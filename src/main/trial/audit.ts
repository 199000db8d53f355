import type { Responses, TrailEntry } from '../../core/api.ts';
import { trailTable } from '../../core/present/trail.ts';
import { type Action, ACTIONS, type Role } from '../../core/roles.ts';
import type { TrialFile } from '../store/trial-file.ts';
import type { Session } from './session.ts';

/** The file has been verified, so its actions, roles and JSON are what the service wrote. */
export function trailOf(file: TrialFile): TrailEntry[] {
  return file
    .trail()
    .map(({ entry, time, user, role, action, meeting, detail, writes, software, hash, signature }) => ({
      entry,
      time,
      user,
      role: role as Role | null,
      action: action as Action,
      label: ACTIONS[action as Action].label,
      meeting,
      detail: JSON.parse(detail) as TrailEntry['detail'],
      writes: JSON.parse(writes) as TrailEntry['writes'],
      software,
      hash,
      signature,
    }));
}

/** The trail holds no result, so an archived, read-only file can show it without an entry. */
export function readTrail(session: Session): Responses['audit'] {
  session.require('trail-viewed');
  if (session.file.writable) session.commit({ action: 'trail-viewed' });
  const entries = trailOf(session.file);
  return { entries, table: trailTable(entries) };
}
