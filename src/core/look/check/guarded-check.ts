// The check as it may be shown. A count over only some arms is a by-arm result, and to see one is to take a look.
import { type Finding, findingText } from '../../data/findings.ts';
import { PART_NAMES } from '../../data/laboratory.ts';
import { fold, type Table } from '../../data/table.ts';
import type { Snapshot } from '../../endpoints/snapshot.ts';
import { componentKeys } from '../../plan/components.ts';
import { endpointReading, resultColumnOf } from '../../plan/outcome-columns.ts';
import type { Plan } from '../../plan/schema.ts';
import { endpointsOfTest } from '../../plan/statistics.ts';
import { type Unpooled, unpooledParts } from '../../transfer/pooling.ts';
import { endpointsOf, spendersOf } from '../level/choices.ts';
import type { PooledProgress } from '../level/progress.ts';
import { checkTransfer, type Occasion, type PooledCheck } from './check.ts';

export interface GuardedCheck {
  check: PooledCheck;
  /** All of them, to be stored with the meeting. */
  findings: Finding[];
  snapshot?: Snapshot;
  progress: PooledProgress[];
}

const NAMES = { safety: 'adverse events', ...PART_NAMES, deviations: 'protocol deviations' };

function without(plan: Plan, { endpoints, parts }: Unpooled): Plan {
  const stays = (id = '') => !endpoints.includes(id);
  return {
    ...plan,
    endpoints: Object.fromEntries(Object.entries(plan.endpoints).filter(([id]) => stays(id))),
    tests: plan.tests.filter((test) => endpointsOfTest(test).every(stays)),
    bands: plan.bands.filter((band) => componentKeys(band).every(({ endpoint }) => stays(endpoint))),
    baseline: plan.baseline.filter((column) => stays(endpointReading(plan, column))),
    ...Object.fromEntries(parts.map((part) => [part, undefined])),
  };
}

/** Errors and changes have to be seen to be mended. But an error for every row with some code would count that code. */
function blocking(plan: Plan, { endpoints }: Unpooled, findings: Finding[]): Finding[] {
  const results = new Set(endpoints.flatMap((id) => resultColumnOf(plan.endpoints[id]) ?? []).map(fold));
  const told = new Set<string>();
  return findings.filter(({ level, file, column = '' }) => {
    if (level !== 'error' || !results.has(fold(column))) return level === 'error' || level === 'change';
    const place = JSON.stringify([file, column]);
    return !told.has(place) && told.add(place);
  });
}

export function guardedCheck(occasion: Occasion, read: { tables: Table[]; findings: Finding[] }): GuardedCheck {
  const { plan, cutoff } = occasion;
  const { check, snapshot, progress } = checkTransfer(occasion, read);
  const unpooled = unpooledParts(plan, read.tables, cutoff);
  if (!unpooled) return { check, findings: check.findings, snapshot, progress };

  const parts = [...unpooled.endpoints, ...unpooled.parts.map((part) => NAMES[part])];
  if (snapshot && unpooled.parts.includes('deviations')) snapshot.deviationsByArm = true;
  const warning: Finding = {
    level: 'warning',
    message: `Counts would not be pooled over all the arms, since ${unpooled.causes.join(', and ')}. So the data check gives no counts or warnings for: ${parts.join(', ')}. The closed report has them.`,
    unpooled: unpooled.endpoints,
  };
  const rest = checkTransfer({ ...occasion, plan: without(plan, unpooled) }, read).check;
  // Leaving a part out must add no finding of its own.
  const found = new Set(check.findings.map(findingText));
  const isAdvice = ({ level }: Finding) => level === 'warning' || level === 'information';
  const advice = rest.findings.filter((finding) => isAdvice(finding) && found.has(findingText(finding)));
  return {
    check: {
      ...check,
      endpoints: snapshot ? rest.endpoints : [],
      codes: rest.codes.filter(({ key }) => key !== 'disposition.reason'),
      findings: [...blocking(plan, unpooled, check.findings), warning, ...advice],
    },
    findings: [...check.findings.filter((finding) => !isAdvice(finding)), warning, ...check.findings.filter(isAdvice)],
    snapshot,
    progress: progress.map((own, index) =>
      endpointsOf(plan, spendersOf(plan)[index]).some((id) => unpooled.endpoints.includes(id))
        ? { ...own, spendingTime: null, exact: false }
        : own,
    ),
  };
}
