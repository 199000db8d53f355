// The check's findings for the data manager, who must stay blind.
import { capitalised } from '../../base/words.ts';
import type { Finding } from '../../data/findings.ts';
import { lookAlike } from '../../data/spellings.ts';
import { fold } from '../../data/table.ts';
import { armNames } from '../../plan/arms.ts';
import type { Plan } from '../../plan/schema.ts';
import { figures, table, type TableBlock, words } from '../common/document.ts';

const HIDDEN = '[withheld]';

/** A short or numeric name is an ordinary word too, so it is hidden only where it is quoted as a cell. */
function hider(arms: string[]): (text: string) => string {
  const patterns = arms
    .toSorted((a, b) => b.length - a.length)
    .map((arm) => {
      const name = arm
        .trim()
        .replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')
        .replace(/\s+/g, '\\s+');
      return arm.length > 2 && /\p{L}/u.test(arm)
        ? `(?<![\\p{L}\\p{N}])${name}(?![\\p{L}\\p{N}])`
        : `(?<=")${name}(?=")`;
    });
  const pattern = new RegExp(patterns.join('|'), 'giu');
  return (text) => text.replace(pattern, HIDDEN);
}

export function blindFindings(plan: Plan, findings: Finding[]): TableBlock {
  const hide = hider(armNames(plan));
  const armColumns = [plan.subjects.arm, plan.safety?.arm].flatMap((name) => (name ? [fold(name)] : []));
  // A misspelt arm is no name of the plan's, and still tells the arm.
  const quotesAnArm = (message: string) =>
    [...message.matchAll(/"([^"]*)"/g)].some(([, cell]) =>
      armNames(plan).some((arm) => fold(cell) !== fold(arm) && lookAlike(cell, arm)),
    );
  const isOfArms = ({ column = '', message }: Finding) =>
    quotesAnArm(message) || armColumns.some((name) => fold(column) === name || fold(message).startsWith(`"${name}" `));
  return table(
    'Findings',
    findings.filter(({ unpooled }) => !unpooled),
    [
      words('Level', ({ level }) => capitalised(level)),
      words('File or table', (finding) => hide(finding.file ?? finding.table ?? '')),
      figures('Row', ({ row }) => String(row ?? '')),
      words('Column', ({ column = '' }) => hide(column)),
      words('Finding', (finding) =>
        isOfArms(finding)
          ? 'A value in a column of arms needs attention. The unblinded statistician has the details.'
          : hide(finding.message),
      ),
    ],
  );
}
