import { capitalised, NONE } from '../../base/words.ts';
import { counted, type Finding, placeOf, quote, shortened } from '../../data/findings.ts';
import type { Currency } from '../../endpoints/definition.ts';
import { CURRENT_WITHIN_DAYS } from '../../endpoints/source.ts';
import type { PooledCheck } from '../../look/check/check.ts';
import { sum } from '../../numerics/arrays.ts';
import type { Plan } from '../../plan/schema.ts';
import { alert, type Block, figures, note, table, text, words } from '../common/document.ts';
import { longDate, percent, whole } from '../common/format.ts';
import { endpointName } from '../common/names.ts';
import { forecastTexts } from './forecast.ts';

export const CURRENCY_NOTE = `Up to date: subjects awaiting an event who were followed to within ${CURRENT_WITHIN_DAYS} days of the cut-off, or visits due by then that were made.`;

export const currencyText = ({ expected, current }: Currency) =>
  expected > 0 ? `${whole(current)} of ${whole(expected)} (${percent(current / expected)})` : NONE;

export function findingsBlock(findings: Finding[]): Block {
  if (findings.length === 0) return text('The check has no findings.');
  return table('Findings', findings, [
    words('Level', ({ level }) => capitalised(level)),
    words('Where', placeOf),
    words('Finding', ({ message }) => message),
  ]);
}

const countsTable = (plan: Plan, check: PooledCheck) =>
  table(`Pooled counts. ${CURRENCY_NOTE}`, check.endpoints, [
    words('Endpoint', ({ id }) => endpointName(plan, id)),
    figures('Subjects', ({ subjects }) => whole(subjects)),
    figures('Events', ({ events }) => whole(events)),
    figures('Planned events', ({ reached, plannedEvents }) =>
      plannedEvents
        ? `${whole(plannedEvents)}${reached === null ? ' in the tested arms' : ` (${percent(reached)} reached)`}`
        : NONE,
    ),
    figures('Up to date', currencyText),
    ...(check.endpoints.some(({ measurements }) => measurements !== null)
      ? [figures<PooledCheck['endpoints'][number]>('Measurements', ({ measurements }) => whole(measurements))]
      : []),
  ]);

/** A longer list is for the JSON. */
const MOST_CODES = 40;

function codesBlocks({ codes }: PooledCheck): Block[] {
  const rows = codes.flatMap(({ key, column, values }) => {
    const rest = values.slice(MOST_CODES);
    const shown = values
      .slice(0, MOST_CODES)
      .map((own) => ({ ...own, value: own.value === '' ? '(empty)' : quote(own.value) }));
    const others = {
      value: `${counted(rest.length, 'other value')}`,
      rows: sum(rest.map((own) => own.rows)),
      reading: '',
    };
    return [...shown, ...(rest.length > 0 ? [others] : [])].map((own) => ({ key, column, ...own }));
  });
  if (rows.length === 0) return [];
  return [
    table('How each code was read, over all arms', rows, [
      words('Plan key', ({ key }) => key),
      words('Column', ({ column }) => column),
      words('Value', ({ value }) => value),
      figures('Rows', ({ rows: count }) => whole(count)),
      words('Read as', ({ reading }) => shortened(reading)),
    ]),
  ];
}

function levelForecast({ level, mustBeFinal }: PooledCheck): Block[] {
  if (!level) return [];
  const [interim, final] = [level.interim, level.final].map(forecastTexts);
  if (mustBeFinal) return final.map(level.final.held === false ? alert : note);
  const ifFinal = final
    .filter((own) => !interim.includes(own))
    .map((own) => note(`If this look is taken as the final one, ${own.replace(/^R/, 'r')}`));
  return [...interim.map(level.interim.held === false ? alert : note), ...ifFinal];
}

export function checkBlocks(plan: Plan, check: PooledCheck): Block[] {
  if (check.subjects === null)
    return [
      alert('The data have errors, which block the look. Mend them and check again.'),
      findingsBlock(check.findings),
      ...codesBlocks(check),
    ];
  return [
    text(
      `${whole(check.subjects)} subjects had entered by ${longDate(check.cutoff)}.${check.endpoints.length > 0 || !check.findings.some(({ unpooled }) => unpooled) ? ' All counts are pooled over the arms.' : ''}`,
    ),
    ...(check.mustBeFinal ? [alert(`Under the plan, look ${check.look} must be the final look.`)] : []),
    ...levelForecast(check),
    ...(check.endpoints.length > 0 ? [countsTable(plan, check)] : []),
    findingsBlock(check.findings),
    ...codesBlocks(check),
  ];
}
