import { type Finding, placeOf } from '../data/findings.ts';
import type { PooledCheck } from '../look/check.ts';
import type { Plan } from '../plan/schema.ts';
import { alert, type Block, figures, table, text, words } from './document.ts';
import { capitalised, longDate, whole } from './format.ts';
import { endpointName } from './names.ts';

export function findingsBlock(findings: Finding[]): Block {
  if (findings.length === 0) return text('The check has no findings.');
  return table('Findings', findings, [
    words('Level', ({ level }) => capitalised(level)),
    words('Where', placeOf),
    words('Finding', ({ message }) => message),
  ]);
}

export function checkBlocks(plan: Plan, check: PooledCheck): Block[] {
  if (check.subjects === null)
    return [
      alert('The data have errors, which block the look. Mend them and check again.'),
      findingsBlock(check.findings),
    ];
  return [
    text(
      `${whole(check.subjects)} subjects had entered by ${longDate(check.cutoff)}. All counts are pooled over the arms.`,
    ),
    ...(check.mustBeFinal ? [alert(`Under the plan, look ${check.look} must be the final look.`)] : []),
    table('Pooled counts', check.endpoints, [
      words('Endpoint', ({ id }) => endpointName(plan, id)),
      figures('Subjects', ({ subjects }) => whole(subjects)),
      figures('Events', ({ events }) => whole(events)),
      ...(check.endpoints.some(({ measurements }) => measurements !== null)
        ? [figures<PooledCheck['endpoints'][number]>('Measurements', ({ measurements }) => whole(measurements))]
        : []),
    ]),
    findingsBlock(check.findings),
  ];
}
