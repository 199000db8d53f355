import { capitalised, NONE } from '../../base/words.ts';
import { type Action, type Role, ROLE_NAMES } from '../../rules/roles.ts';
import { figures, table, type TableBlock, words } from '../common/document.ts';
import { timestamp } from '../common/format.ts';

export interface TrailEntry {
  entry: number;
  time: string;
  user: string | null;
  role: Role | null;
  action: Action;
  label: string;
  meeting: string | null;
  detail: Record<string, string | number | boolean>;
  /** Free text, which only those with the data key can read. */
  reason?: string;
  writes: Record<string, string | null>;
  software: string;
  hash: string;
  signature: string | null;
}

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
