// The plan as a document for the board to approve.
import type { Plan } from '../../plan/schema.ts';
import type { Amendment, Signed } from '../../rules/meetings.ts';
import { alert, heading, type Section, text } from '../common/document.ts';
import { signedText } from '../common/format.ts';
import { testName } from '../common/names.ts';
import { capitalised } from '../../base/words.ts';
import { amendmentBlocks } from '../plan/amendments.ts';
import { planSections } from '../plan/plan.ts';
import { previewPlan } from '../plan/preview.ts';
import type { Report } from './reports.ts';

export interface PlanFile {
  plan: Plan;
  /** As it was written. */
  text: string;
  version: number;
  lock: Signed | null;
  amendments: Amendment[];
  simulations: Section[];
}

export function planReport({ plan, text: written, version, lock, amendments, simulations }: PlanFile): Report {
  const { charts } = previewPlan(JSON.parse(written));
  const boundaries = plan.tests.flatMap((test, index) => [
    heading(capitalised(testName(plan, test))),
    ...charts[index],
  ]);
  // A reason may speak of results, and this document holds none.
  const changes = amendments.flatMap((own) => amendmentBlocks({ ...own, reason: '', decidedBlind: undefined }));
  const standing = lock
    ? text(`Locked by ${signedText(lock)}.${version > 1 ? ` This is version ${version}, as amended since.` : ''}`)
    : alert('Draft. This plan is not locked, and may still change.');
  const approval = text(
    "A board member approves it by countersigning this document. The plan's SHA-256, at the end, is in every report made under it.",
  );
  const name = lock ? 'Monitoring plan' : 'Draft monitoring plan';
  return {
    title: name,
    subtitle: `${plan.trial.id}: ${plan.trial.title}`,
    runningTitle: `${plan.trial.id} · ${name}${lock ? `, version ${version}` : ''}`,
    confidentiality: 'Confidential: holds no results',
    sections: [
      { title: 'Status', blocks: [standing, approval] },
      ...planSections(plan),
      { title: 'Boundaries', blocks: boundaries },
      ...simulations,
      { title: 'Amendments', blocks: changes },
    ].filter(({ blocks }) => blocks.length > 0),
    ...(!lock && { watermark: 'DRAFT' }),
  };
}
