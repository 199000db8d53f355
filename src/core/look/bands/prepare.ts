// Everything about a band at one look that comes before its critical value.
import type { CurveShape } from '../../bands/arm-curve.ts';
import { Contrast, type ContrastPoint } from '../../bands/contrast.ts';
import { clipDomain, pointsOn, selectLargest } from '../../bands/domains.ts';
import { limitsFor } from '../../bands/limits.ts';
import { buildProcess, type Choice, type EarlierLook, type Process } from '../../bands/process.ts';
import { criticalValueToContain } from '../../bands/statistic.ts';
import { cumulativeAlpha, nothingToSpend, shareOf, spendingTimeOf } from '../../boundaries/spending.ts';
import { kindOf } from '../../endpoints/index.ts';
import { eventSubjects, type Snapshot } from '../../endpoints/snapshot.ts';
import { largest } from '../../numerics/arrays.ts';
import { type Component, componentsOf, curveShapeOf, plannedDomain } from '../../plan/components.ts';
import type { Declaration } from '../../plan/declaration.ts';
import type { Band, PlannedDomain } from '../../plan/schema.ts';
import { dropAmong, DROPPED, droppedBefore, dropReason } from '../dropped.ts';
import type { BandResult, ComponentResult, LookInput } from '../result.ts';
import { riskTable } from '../summaries/endpoints.ts';

export interface PreparedComponent extends Pick<
  ComponentResult,
  'domain' | 'dropped' | 'silence' | 'selection' | 'atRisk'
> {
  component: Component;
  shape: CurveShape;
  unit: string;
  points: ContrastPoint[];
}

export interface PreparedBand {
  id: string;
  spendingTime: number | null;
  spent: number;
  cumulative: number;
  components: PreparedComponent[];
  /** The p-value at which the band's test first rejected, if it has. */
  earlierPValue: number | null;
  notes: string[];
  /** Absent where the band can say nothing, and so spends nothing. */
  question?: { process: Process; share: number; floor: number; observed: number | null };
}

interface PastLook {
  result: BandResult;
  contrasts: Contrast[];
}

/** The domain that holds for a look: the plan's, unless a declaration replaced it or the component was dropped. */
export function wantedDomain(
  planned: PlannedDomain,
  id: string,
  declarations: Declaration[],
  previous?: ComponentResult,
): PlannedDomain {
  if (previous?.dropped || 'dropped' in planned || declarations.some(({ drop }) => drop?.includes(id)))
    return { dropped: true };
  return declarations.findLast(({ domain, component = id }) => domain && component === id)?.domain ?? planned;
}

export function contrastOf(component: Component, snapshot: Snapshot): Contrast {
  const { endpoint, arms, estimator, hazardRatio } = component;
  const data = snapshot.endpoints[endpoint];
  const { curve } = kindOf(data);
  const curves = arms.map((arm) => curve.of(snapshot, data, arm, estimator));
  return new Contrast(
    component,
    curveShapeOf(data, component),
    curves,
    hazardRatio && curve.logHazardRatio?.(snapshot, data, arms, hazardRatio),
  );
}

/** Events are counted once for each endpoint and arm, however many components share them. */
function accruedBy(components: Component[], snapshot: Snapshot) {
  const armsOf = (some: Component[]) => new Set(some.flatMap(({ arms }) => arms));
  const involved = armsOf(components);
  let events = 0;
  for (const [id, data] of Object.entries(snapshot.endpoints)) {
    const arms = armsOf(components.filter(({ endpoint }) => endpoint === id));
    events += eventSubjects(data).filter((subject) => arms.has(snapshot.arm[subject])).length;
  }
  return {
    cutoff: snapshot.cutoff,
    events,
    subjects: snapshot.arm.filter((arm) => involved.has(arm)).length,
    information: NaN,
  };
}

/** The last time that any look's domain can reach, so that all looks share one axis. */
function horizonOf({ domains }: Component, band: Band): number {
  const ends = domains.flatMap((domain) =>
    'to' in domain ? [domain.to] : 'at' in domain ? domain.at : 'among' in domain ? domain.among : [],
  );
  return largest([0, ...ends, band.mayDeclare?.domain?.to ?? 0]);
}

function prepareComponent(
  band: Band,
  contrast: Contrast,
  index: number,
  past: PastLook[],
  input: LookInput,
): PreparedComponent {
  const [component, { shape }] = [componentsOf(input.plan, band)[index], contrast];
  const previous = past.at(-1);
  const { unit } = input.plan.endpoints[component.endpoint];
  const atRisk = riskTable(input.plan, shape, component.arms, contrast.arms, horizonOf(component, band));
  const drop = dropAmong(input.plan, component.arms, droppedBefore(past.length + 1, input.dropped));
  if (drop ?? input.overrun) {
    const [dropped, silence] = drop
      ? [true, dropReason(drop)]
      : [false, 'Bands have no sound form for overrunning data.'];
    return { component, shape, unit, atRisk, dropped, silence, domain: null, selection: null, points: [] };
  }
  const wanted = wantedDomain(
    plannedDomain(component, past.length + 1, input.final),
    component.id,
    input.declarations.filter((declaration) => declaration.band === band.id),
    previous?.result.components[index],
  );
  const selection = 'rule' in wanted && previous ? selectLargest(previous.contrasts[index], wanted.among) : null;
  const fixed = 'rule' in wanted ? { at: selection ? [selection.chosen] : wanted.among } : wanted;
  const domain = 'dropped' in fixed ? null : clipDomain(contrast, fixed);
  const prepared = {
    component,
    shape,
    unit,
    domain,
    dropped: 'dropped' in fixed,
    selection,
    points: domain ? pointsOn(contrast, domain) : [],
    atRisk,
  };
  return { ...prepared, silence: whySilent(prepared) ?? null };
}

function earlierLooks(past: PastLook[]): EarlierLook[] {
  return past.flatMap(({ result: { criticalValue, components }, contrasts }) => {
    if (criticalValue === null) return [];
    const parts = components.flatMap(({ domain }, index) =>
      domain ? [{ contrast: contrasts[index], points: pointsOn(contrasts[index], domain) }] : [],
    );
    return [{ criticalValue, parts }];
  });
}

/** Every choice so far, this look's included. Look l chose on the curve of look l − 1. */
function choicesMade(past: PastLook[], current: PreparedComponent[]): Choice[] {
  return [...past.map(({ result }) => result.components), current].flatMap((components, look) =>
    components.flatMap(({ selection }, index) =>
      selection ? [{ contrast: past[look - 1].contrasts[index], selection }] : [],
    ),
  );
}

/** The critical value at which the band would just touch the value that it is tested against. */
function observedStatistic(components: PreparedComponent[]): number | null {
  const sizes = components.flatMap(({ component: { limits, nullValue }, shape, points }) =>
    nullValue === null || points.length === 0
      ? []
      : [criticalValueToContain(points, limitsFor(limits, shape), nullValue)],
  );
  return sizes.length > 0 ? largest(sizes) : null;
}

function whySilent({
  component,
  shape,
  domain,
  dropped,
  points,
}: Omit<PreparedComponent, 'silence'>): string | undefined {
  if (dropped) return DROPPED;
  if (!domain) {
    return `Nowhere in its domain does each arm have ${component.minAtRisk} ${shape === 'mean' ? 'measurements' : 'subjects at risk'}.`;
  }
  if (points.some(({ standardError }) => standardError > 0)) return undefined;
  if (component.hazardRatio) return 'No interval of its domain has events in both arms.';
  const eventless = shape !== 'mean' && points.every(({ arms }) => arms.every((arm) => arm.cumulative?.mean === 0));
  return eventless
    ? 'There are no events up to the end of its domain.'
    : 'The data do not vary within any arm in its domain, so there is no standard error.';
}

export function prepareBand({ band, input }: { band: Band; input: LookInput }): PreparedBand {
  const planned = componentsOf(input.plan, band);
  const contrastsAt = (snapshot: Snapshot) => planned.map((component) => contrastOf(component, snapshot));
  const past = input.earlier.flatMap(({ snapshot, result }) =>
    result.bands.filter(({ id }) => id === band.id).map((own) => ({ result: own, contrasts: contrastsAt(snapshot) })),
  );
  const contrasts = contrastsAt(input.snapshot);
  const components = contrasts.map((contrast, index) => prepareComponent(band, contrast, index, past, input));

  const spent = past.at(-1)?.result.alphaSpent ?? 0;
  const spendingTime = spendingTimeOf(band, accruedBy(planned, input.snapshot));
  const declared = input.declarations.findLast((entry) => entry.band === band.id && entry.alpha !== undefined)?.alpha;
  const cumulative =
    declared === undefined || input.final
      ? cumulativeAlpha(band, 2, { look: past.length + 1, final: input.final, spendingTime })
      : Math.min(band.alpha, spent + declared);
  const share = shareOf(cumulative, spent);

  const silences = components.map(({ silence }) => silence);
  const notes = silences.flatMap((why, index) => (why ? [band.components ? `${planned[index].id}: ${why}` : why] : []));
  if (share === 0) notes.push(nothingToSpend(band, spent));
  const earlierPValue = past.find(({ result }) => result.test?.rejected)?.result.test?.pValue ?? null;
  const prepared = { id: band.id, spendingTime, spent, cumulative, components, earlierPValue, notes };
  if (share === 0 || silences.every(Boolean)) return prepared;

  const parts = components.flatMap(({ domain, points }, index) =>
    domain ? [{ contrast: contrasts[index], points }] : [],
  );
  const process = buildProcess(earlierLooks(past), choicesMade(past, components), parts);
  const question = {
    process,
    share: share / (1 - spent),
    floor: band.replicates,
    observed: observedStatistic(components),
  };
  return { ...prepared, question };
}
