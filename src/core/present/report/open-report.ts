import type { PooledSummary } from '../../look/summaries/pooled.ts';
import type { Plan } from '../../plan/schema.ts';
import { withFileLabels } from '../../plan/tables.ts';
import { type Meeting, meetingName } from '../../rules/meetings.ts';
import { type Block, facts, figures, note, table, words } from '../common/document.ts';
import { percent, whole } from '../common/format.ts';
import { endpointName } from '../common/names.ts';
import { enrolmentBlocks, withheldNotes } from '../meeting/conduct.ts';
import { baselineBlocks } from '../meeting/conduct-baseline.ts';
import { deviationBlocks } from '../meeting/conduct-deviations.ts';
import { openFlowBlocks } from '../meeting/conduct-flow.ts';
import { openSiteBlocks } from '../meeting/conduct-sites.ts';
import { withAppendix } from './appendix.ts';
import { framing, type Report } from './reports.ts';

/** Built from pooled data and from parts of the plan that name no arm. */
export function openReport(plan: Plan, meeting: Meeting, pooled: PooledSummary, fromCheck = false): Report {
  const { upToDate, events, findings, withheld } = pooled;
  const [labelled, everyone] = [withFileLabels(plan, pooled.labels), [{ arm: 'All', ...pooled }]];
  const measured = upToDate.filter(({ share }) => share !== null).map(({ endpoint }) => endpoint);
  const conduct: Block[] = [
    ...(fromCheck ? [note(`Made from a check of the data, before ${meetingName(meeting)}.`)] : []),
    ...openFlowBlocks(pooled),
    ...enrolmentBlocks(plan, pooled.enrolment),
    ...(pooled.sites ? openSiteBlocks(plan, pooled.sites, measured) : []),
    ...deviationBlocks(everyone),
    ...baselineBlocks(labelled, everyone),
    ...withheldNotes(labelled, withheld),
  ];
  const quality = [
    ...(upToDate.length > 0
      ? [
          table('Follow-up that is up to date', upToDate, [
            words('Endpoint', ({ endpoint }) => endpointName(plan, endpoint)),
            figures('Up to date', ({ share }) => percent(share)),
          ]),
        ]
      : []),
    facts([
      ['Warnings in the data check', String(findings.warnings)],
      ['Contradictions of earlier data', String(findings.changes)],
    ]),
  ];
  const counts =
    events &&
    table('Events in all arms together', events, [
      words('Endpoint', ({ endpoint }) => endpointName(plan, endpoint)),
      figures('Events', (row) => (row.events === null ? 'Withheld: not from every arm' : whole(row.events))),
    ]);
  return withAppendix({
    title: `Open report: ${meetingName(meeting)}`,
    ...framing(plan.trial, meeting, pooled.cutoff),
    confidentiality: 'For the open session: pooled over the arms',
    sections: [
      { title: 'Conduct', blocks: conduct },
      { title: 'Data quality', blocks: quality },
      ...(counts ? [{ title: 'Pooled counts', blocks: [counts] }] : []),
    ],
  });
}
