// A corrected look beside the versions that it replaces.
import { fixed, NONE } from '../../base/words.ts';
import type { Look } from '../../rules/meetings.ts';
import { type Block, figures, table, words } from '../common/document.ts';
import { whole } from '../common/format.ts';
import { testName } from '../common/names.ts';
import { boundaryText, crossingsText } from './test-sentences.ts';

function rowsOf({ plan, result, revision }: Look) {
  return [
    ...result.tests.map((test, index) => ({
      name: testName(plan, plan.tests[index]),
      revision,
      subjects: test.subjects,
      events: test.events,
      statistic: test.z,
      boundary: boundaryText(plan.tests[index], test),
      crossed: crossingsText(test),
    })),
    ...result.bands.map(({ id, test, criticalValue }) => ({
      name: `Band ${id}`,
      revision,
      subjects: null,
      events: null,
      statistic: test?.statistic ?? null,
      boundary: fixed(criticalValue, 3),
      crossed: test ? (test.rejected ? 'yes' : 'no') : NONE,
    })),
  ];
}

/** `versions` are one look's, oldest first. */
export function versionsBlocks(versions: Look[]): Block[] {
  const rows = [...Map.groupBy(versions.flatMap(rowsOf), ({ name }) => name).values()].flat();
  if (versions.length < 2 || rows.length === 0) return [];
  return [
    table(`Look ${versions[0].meeting.number} before and after correction`, rows, [
      words('Of', ({ name }) => name),
      words('Version', ({ revision }) => `${revision}${revision < versions.length ? ', replaced' : ''}`),
      figures('Subjects', ({ subjects }) => whole(subjects)),
      figures('Events', ({ events }) => whole(events)),
      figures('z', ({ statistic }) => fixed(statistic, 3)),
      figures('Boundary', ({ boundary }) => boundary),
      words('Crossed', ({ crossed }) => crossed),
    ]),
  ];
}
