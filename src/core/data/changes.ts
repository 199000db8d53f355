import { counted, type Finding, listed } from './findings.ts';
import type { EndpointData, Snapshot } from './snapshot.ts';
import { tied } from './times.ts';

/** Each subject's event times, by id. */
function eventTimes({ ids }: Snapshot, data: EndpointData): Map<string, number[]> {
  const times = new Map<string, number[]>();
  if (data.kind === 'repeated') return times;
  data.subject.forEach((subject, row) => {
    if (data.kind === 'time-to-event' && !data.event[row]) return;
    times.set(ids[subject], [...(times.get(ids[subject]) ?? []), data.time[row]]);
  });
  return times;
}

function isKept(earlier: number[], later: number[]): boolean {
  let found = 0;
  for (const time of later) if (found < earlier.length && tied(earlier[found], time)) found++;
  return found === earlier.length;
}

/** What the last look saw and these data contradict. No arm is named. */
export function changesSince(previous: Snapshot, current: Snapshot): Finding[] {
  const now = new Map(current.ids.map((id, index) => [id, index]));
  const changed = (key: 'arm' | 'entry') =>
    previous.ids.filter((id, index) => {
      const subject = now.get(id);
      return subject !== undefined && current[key][subject] !== previous[key][index];
    });
  const groups: [string, string[]][] = [
    ['Gone', previous.ids.filter((id) => !now.has(id))],
    ['Arm changed', changed('arm')],
    ['Entry date changed', changed('entry')],
  ];
  for (const [endpoint, data] of Object.entries(previous.endpoints)) {
    const later = eventTimes(current, current.endpoints[endpoint]);
    const lost = [...eventTimes(previous, data)].filter(
      ([id, times]) => now.has(id) && !isKept(times, later.get(id) ?? []),
    );
    groups.push([`${endpoint}: event withdrawn or moved`, lost.map(([id]) => id)]);
  }
  return groups
    .filter(([, ids]) => ids.length > 0)
    .map(([what, ids]) => ({
      level: 'change',
      message: `${what} since the last look: ${counted(ids.length, 'subject')} (${listed(ids)}).`,
    }));
}
