import { capitalised, fixed, NONE, significant } from '../../base/words.ts';
import { shapeOf } from '../../endpoints/index.ts';
import type { BandResult, ComponentResult, CurvePoint, LookResult } from '../../look/result.ts';
import { distinctAscending, largest } from '../../numerics/arrays.ts';
import { type Component, componentsOf, isIncidence } from '../../plan/components.ts';
import type { Band, Plan } from '../../plan/schema.ts';
import { axisAround, countsUnder, timeAxis } from '../charts/axes.ts';
import type { ChartSpec } from '../charts/spec.ts';
import { alert, type Block, detail, figure, figures, heading, note, table, text, words } from '../common/document.ts';
import { level, longDate, pValue, whole } from '../common/format.ts';
import { componentName, curveName, domainName, timeText } from '../common/names.ts';
import { bandSentence, isOnSeparateTimes } from './band-sentences.ts';

type Row = BandResult & Pick<LookResult, 'look' | 'cutoff' | 'final'>;

/** One band at each look so far. */
const bandHistory = (id: string, results: LookResult[]): Row[] =>
  results.flatMap(({ look, cutoff, final, bands }) =>
    bands.filter((band) => band.id === id).map((band) => ({ ...band, look, cutoff, final })),
  );

type Marks = Pick<ChartSpec, 'series' | 'ribbon' | 'whiskers' | 'shades'>;

/** NaN leaves a gap in the line. */
const estimatesOf = (curve: CurvePoint[]) => curve.map(({ time, estimate }) => ({ x: time, y: estimate ?? NaN }));

function marksOnTimes({ curve, stretches }: ComponentResult, axis: ChartSpec['x']): Marks {
  const marked = curve.filter(({ time }) => stretches.some(({ from, to }) => from <= time && time <= to));
  return {
    series: [{ points: estimatesOf(curve), style: 0, line: 'none', markers: true }],
    whiskers: curve.flatMap(({ time: x, lower, upper }) =>
      lower === null || upper === null ? [] : [{ from: { x, y: lower }, to: { x, y: upper }, style: 0 }],
    ),
    shades: curve.some(({ lower }) => lower !== null)
      ? marked.map(({ time }) => ({ from: time, to: time, kind: 'marked' }))
      : [{ from: axis.min, to: axis.max, kind: 'silent' }],
  };
}

function marksOnInterval({ curve, stretches, domain }: ComponentResult, axis: ChartSpec['x']): Marks {
  const end = domain && 'to' in domain ? domain.to : axis.min;
  const held = [...curve, ...curve.slice(-1).map((last) => ({ ...last, time: end }))].flatMap((point, index, all) =>
    // A step must be drawn up to a gap.
    point.estimate === null && index > 0 ? [{ ...all[index - 1], time: point.time }, point] : [point],
  );
  const ribbon = held.map(({ time, lower, upper }) => ({
    x: time,
    limits: lower === null || upper === null ? null : ([lower, upper] satisfies [number, number]),
  }));
  const silent: [number, number][] = [];
  let spokenTo = axis.min;
  ribbon.forEach(({ x, limits }, index) => {
    if (!limits) return;
    silent.push([spokenTo, x]);
    spokenTo = ribbon.at(index + 1)?.x ?? x;
  });
  silent.push([spokenTo, axis.max]);
  return {
    series: [{ points: estimatesOf(held), style: 0, line: 'steps' }],
    ribbon,
    shades: [
      ...silent.filter(([from, to]) => from < to).map(([from, to]) => ({ from, to, kind: 'silent' as const })),
      ...stretches.map(({ from, to }) => ({ from, to, kind: 'marked' as const })),
    ],
  };
}

/** One panel a look, on common axes. */
function bandPanels(plan: Plan, component: Component, index: number, history: Row[]): ChartSpec[] {
  const endpoint = plan.endpoints[component.endpoint];
  const results = history.map(({ components }) => components[index]);
  const allTimes = results.map(({ atRisk }) => atRisk.times);
  const widest = allTimes.reduce((a, b) => ((b.at(-1) ?? 0) >= (a.at(-1) ?? 0) ? b : a));
  const reach = largest(
    results.map(({ domain, curve }) => (domain && 'to' in domain ? domain.to : (curve.at(-1)?.time ?? 0))),
  );
  // A little beyond the last of separate times, so that its whisker is whole.
  const end = (results.some((own) => isOnSeparateTimes(plan, component, own)) ? 1.03 : 1) * reach || undefined;
  const x = timeAxis(endpoint, shapeOf(endpoint) === 'mean' ? distinctAscending(allTimes.flat()) : widest, end);
  const values = results.flatMap(({ curve }) =>
    curve.flatMap(({ estimate, lower, upper }) => [lower ?? estimate ?? NaN, upper ?? estimate ?? NaN]),
  );
  const difference = isIncidence(component) ? 'Difference in incidence' : 'Difference';
  const label =
    component.arms.length === 2 && !component.hazardRatio ? difference : capitalised(curveName(plan, component));
  const y = axisAround(label, [...values, component.nullValue ?? NaN]);
  return history.map((row, look) => ({
    title: `Look ${row.look}, ${longDate(row.cutoff)}`,
    description: `Band at look ${row.look}. ${bandSentence(plan, component, results[look])}`,
    x,
    y,
    ...(isOnSeparateTimes(plan, component, results[look]) ? marksOnTimes : marksOnInterval)(results[look], x),
    reference: component.nullValue === null ? undefined : { axis: 'y', value: component.nullValue },
    counts: countsUnder(endpoint, results[look].atRisk, x.max),
  }));
}

function componentBlocks(plan: Plan, band: Band, component: Component, index: number, history: Row[]): Block[] {
  const now = history[history.length - 1];
  const { unit } = plan.endpoints[component.endpoint];
  const { caution } = now.components[index];
  const against = component.nullValue === 0 ? 'zero' : 'the margin';
  const caption = [
    `${capitalised(componentName(plan, component))}, with its repeated ${level(band.alpha)} band.`,
    'The band says nothing in grey areas or between separate times.',
    component.nullValue === null ? '' : `A thick bar on the time axis marks where it excludes ${against}.`,
  ];
  const selections = history.flatMap(({ look, components }) => {
    const { selection } = components[index];
    if (!selection) return [];
    const among = domainName({ at: selection.among }, unit);
    return [
      note(
        `Look ${look}: ${timeText(selection.chosen)} ${unit} had the largest standardised difference at the look before, among ${among}. The critical value allows for that choice.`,
      ),
    ];
  });
  const panels = bandPanels(plan, component, index, history);
  return [
    text(
      (band.components ? `${componentName(plan, component)}. ` : '') +
        bandSentence(plan, component, now.components[index]),
    ),
    ...(caution ? [alert(`Caution. ${caution}`)] : []),
    figure(caption.join(' ').trim(), panels.slice(-1)),
    ...selections,
    ...(panels.length > 1
      ? detail(figure(`${capitalised(componentName(plan, component))}: the band at each look.`, panels))
      : []),
  ];
}

export function bandBlocks(plan: Plan, band: Band, results: LookResult[], ended: boolean): Block[] {
  const history = bandHistory(band.id, results);
  const components = componentsOf(plan, band);
  const domains = (row: Row) =>
    row.components.map(({ id, domain, dropped }, index) => {
      const name = dropped ? 'dropped' : domainName(domain, plan.endpoints[components[index].endpoint].unit);
      return band.components ? `${id}: ${name}` : name;
    });
  const tested = components.some(({ nullValue }) => nullValue !== null);
  const concluded = ({ look }: Row) =>
    (ended && look === history.length) || history.some((row) => row.look <= look && row.test?.rejected);
  const testColumns = [
    words<Row>(components.every(({ nullValue }) => !nullValue) ? 'Excludes zero' : 'Excludes margin', ({ test }) =>
      test?.rejected ? 'yes' : 'no',
    ),
    figures<Row>('Stagewise p', (row) => (concluded(row) ? pValue(row.test?.pValue ?? null) : NONE)),
  ];
  const weighted = history.filter(({ method }) => method !== null && method !== 'simulation');
  const name = band.components ? `One joint band over ${components.length} curves` : componentName(plan, components[0]);
  const notesOf = ({ look, notes }: Row) => notes.map((content) => note(`Look ${look}: ${content}`));
  return [
    heading(name),
    ...detail(heading(`${name}, look by look`)),
    ...components.flatMap((component, index) => componentBlocks(plan, band, component, index, history)),
    ...history.slice(-1).flatMap(notesOf),
    ...detail(
      table('The band at each look', history, [
        figures('Look', ({ look }) => String(look)),
        words('Domain', (row) => domains(row).join('; ')),
        figures('Alpha spent', ({ alphaSpent }) => significant(alphaSpent, 3)),
        figures('Critical value', ({ criticalValue }) => fixed(criticalValue, 3)),
        figures('Monte Carlo error', ({ monteCarloError }) => fixed(monteCarloError, 3)),
        figures('Replicates', ({ replicates }) => whole(replicates)),
        ...(tested ? testColumns : []),
      ]),
      ...weighted.map(({ look, method }) =>
        note(
          `Look ${look}: the share of alpha is too small to simulate plainly, so the critical value is ${method === 'conservative-bound' ? 'a conservative bound' : 'by importance sampling'}.`,
        ),
      ),

      ...history.slice(0, -1).flatMap(notesOf),
    ),
  ];
}
