import type { PooledSummary } from '../../look/summaries/pooled.ts';
import type { Plan } from '../../plan/schema.ts';
import { withFileLabels } from '../../plan/tables.ts';
import { type Meeting, meetingName } from '../../rules/meetings.ts';
import { type Block, facts, figures, heading, note, table, text, words } from '../common/document.ts';
import { countOf, percent, whole } from '../common/format.ts';
import { endpointName } from '../common/names.ts';
import { baselineBlocks, DISPOSITION_WITHHELD, enrolmentBlocks } from '../meeting/conduct.ts';
import { framing, type Report } from './reports.ts';

/** Built from pooled data and from parts of the plan that name no arm. */
export function openReport(plan: Plan, meeting: Meeting, pooled: PooledSummary, fromCheck = false): Report {
  const { subjects, left, upToDate, events, findings, withheld } = pooled;
  const conduct: Block[] = [
    ...(fromCheck ? [note(`Made from a check of the data, before ${meetingName(meeting)}.`)] : []),
    ...enrolmentBlocks(plan, pooled.enrolment),
    ...(left === null
      ? []
      : [
          heading('Disposition'),
          text(`${countOf(left, subjects)} of the subjects have ended follow-up, for any reason.`),
        ]),
    ...(withheld.disposition ? [heading('Disposition'), note(DISPOSITION_WITHHELD)] : []),
    ...baselineBlocks(withFileLabels(plan, pooled.labels), [{ arm: 'All', ...pooled }], withheld.baseline),
  ];
  const quality = [
    table('Follow-up that is up to date', upToDate, [
      words('Endpoint', ({ endpoint }) => endpointName(plan, endpoint)),
      figures('Up to date', ({ share }) => percent(share)),
    ]),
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
  return {
    title: `Open report: ${meetingName(meeting)}`,
    ...framing(plan.trial, meeting, pooled.cutoff),
    confidentiality: 'For the open session: pooled over the arms',
    sections: [
      { title: 'Conduct', blocks: conduct },
      { title: 'Data quality', blocks: quality },
      ...(counts ? [{ title: 'Pooled counts', blocks: [counts] }] : []),
    ],
  };
}
