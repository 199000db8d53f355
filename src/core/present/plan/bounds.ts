import { fixed, significant } from '../../base/words.ts';
import { normalTail } from '../../numerics/distributions.ts';
import type { Bounds, Design } from '../../plan/design-file.ts';
import type { GraphBounds } from '../../plan/graph-file.ts';
import { absenceText } from '../common/absent.ts';
import { type Block, facts, figures, table, words } from '../common/document.ts';
import { level, percent, pValue, range } from '../common/format.ts';
import { spendingName } from '../common/names.ts';

type Row = Bounds['looks'][number];

export function boundsBlocks(
  { alpha, sides, rule, futility, harm, level: confidence }: Design,
  bounds: Bounds,
): Block[] {
  const { looks, inference, absent, resize, conditionalPower: power } = bounds;
  const observed = bounds.repeatedPValues.length > 0;
  const boundaries = table(`Alpha ${alpha}, ${sides === 2 ? 'two' : 'one'}-sided; ${spendingName({ rule })}`, looks, [
    figures('Look', ({ look }) => String(look)),
    figures('Information', ({ information }) => significant(information, 6)),
    figures('Spending time', ({ spendingTime }) => fixed(spendingTime, 4)),
    figures('Boundary', ({ boundary }) => fixed(boundary, 5)),
    figures('Nominal p', ({ boundary }) => significant(boundary === null ? null : sides * normalTail(boundary), 4)),
    figures('Alpha spent', ({ alphaSpent }) => significant(alphaSpent, 4)),
    ...(futility ? [figures<Row>('Futility', ({ futilityBoundary }) => fixed(futilityBoundary, 5))] : []),
    ...(harm ? [figures<Row>('Harm', ({ harmBoundary }) => fixed(harmBoundary, 5))] : []),
    ...(observed
      ? [
          figures<Row>('z', ({ z }) => fixed(z, 3)),
          figures<Row>('Repeated p', ({ look }) => pValue(bounds.repeatedPValues.at(look - 1) ?? null)),
        ]
      : []),
  ]);
  const notes = looks.flatMap(({ look, reason }): [string, string][] => (reason ? [[`Look ${look}`, reason]] : []));
  const after = facts([
    ...notes,
    ['Repeated p-value', absenceText('none', absent.repeatedPValues)],
    ['Sequential p-value', bounds.sequentialPValue !== null && significant(bounds.sequentialPValue, 5)],
    [
      'Resizing',
      resize &&
        `Conditional power is ${percent(resize.conditionalPower, 1)}, in the ${resize.zone} zone; the total is ${resize.planned}. The last z is the weighted one`,
    ],
    ['Inference after stopping', absent.inference && `There is none, because ${absent.inference}.`],
    ['Stagewise p-value', inference && `${significant(inference.pValue, 5)}, at look ${inference.look}`],
    ['Median-unbiased θ', inference && significant(inference.estimate, 5)],
    [
      `${level(1 - confidence)} interval`,
      inference && range(significant(inference.interval[0], 5), significant(inference.interval[1], 5)),
    ],
    [
      'Conditional power',
      power &&
        `${percent(power.design, 1)} under the effect, ${percent(power.trend, 1)} under the trend, ${percent(power.null, 1)} under the null`,
    ],
    ['Predictive power', power && percent(power.predictive, 1)],
  ]);
  return observed || notes.length > 0 ? [boundaries, after] : [boundaries];
}

export function graphBoundsBlocks({ tests }: GraphBounds): Block[] {
  const rows = tests.flatMap(({ id, levels }) => levels.map((own) => ({ id, ...own })));
  type Test = GraphBounds['tests'][number];
  const boundaries = table('Boundaries on z, at every level that a test can reach', rows, [
    words('Test', ({ id }) => id),
    figures('Level', ({ alpha }) => significant(alpha, 5)),
    ...rows[0].boundaries.map((_, look) =>
      figures<(typeof rows)[number]>(`Look ${look + 1}`, (row) => fixed(row.boundaries[look], 4)),
    ),
  ]);
  const standing = table<Test>('After the last z', tests, [
    words('Test', ({ id }) => id),
    figures('Level', ({ alpha = null }) => significant(alpha, 5)),
    figures('Sequential p', ({ sequentialPValue = null }) => pValue(sequentialPValue)),
    figures('Adjusted p', ({ adjustedPValue = null }) => pValue(adjustedPValue)),
    words('Rejected', ({ rejectedAt }) => (rejectedAt ? `at look ${rejectedAt}` : 'no')),
  ]);
  return tests[0].alpha === undefined ? [boundaries] : [boundaries, standing];
}
