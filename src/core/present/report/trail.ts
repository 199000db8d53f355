import { ROLE_NAMES } from '../../rules/roles.ts';
import type { TrailEntry } from '../../service/api.ts';
import { figures, table, type TableBlock, words } from '../common/document.ts';
import { capitalised, NONE, timestamp } from '../common/format.ts';

const detailText = ({ detail, reason }: TrailEntry) =>
  Object.entries({ ...detail, ...(reason && { reason }) })
    .map(([key, value]) => `${key}: ${String(value)}`)
    .join('; ');

export const trailTable = (entries: TrailEntry[], withProof = false): TableBlock =>
  table('Audit trail', entries, [
    figures('Entry', ({ entry }) => String(entry)),
    words('Time', ({ time }) => timestamp(time)),
    words('User', ({ user }) => user ?? NONE),
    words('Role', ({ role }) => (role ? ROLE_NAMES[role] : NONE)),
    words('Action', ({ label }) => label),
    words('Meeting', ({ meeting }) => capitalised(meeting ?? '')),
    words('Detail', detailText),
    ...(withProof
      ? (['software', 'hash', 'signature'] as const).map((key) =>
          words<TrailEntry>(capitalised(key), (entry) => entry[key] ?? ''),
        )
      : []),
  ]);
