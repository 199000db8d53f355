// The fields of a statistic, a boundary and a band.
import type { Catalogue } from '../../core/service/api.ts';
import { catalogue, statisticsFor } from './catalogue.ts';
import { chosenFields, type Offers, optionsOf } from './declared-fields.ts';
import { type Draft, type Field, fieldsUnder, type Path, textAt, valueAt } from './fields.ts';
import { type Role, statedField } from './look-fields.ts';

const ruleFields = (draft: Draft, path: Path, label: string, families: keyof Catalogue['families']) =>
  chosenFields(draft, path, ['family', label], catalogue.value.families[families]);

function clockFields(draft: Draft, path: Path, scales: string[], lenders: string[] = []): Field[] {
  const [field, scale] = [fieldsUnder(path), textAt(draft, [...path, 'scale'])];
  const dates = [
    field('start', 'From', 'text', { example: 'YYYY-MM-DD' }),
    field('end', 'Until', 'text', { example: 'YYYY-MM-DD' }),
  ];
  const lender = field('test', 'Borrowed from', 'choice', {
    options: lenders,
    help: "It spends as that test's events, subjects or time accrue.",
  });
  const borrowed: Field['options'] = lenders.length > 0 || scale === 'test' ? [['test', "another test's time"]] : [];
  return [
    field('scale', 'Spend by', 'choice', { options: [...scales, ...borrowed], resets: true }),
    ...({ '': [], calendar: dates, test: [lender] }[scale] ?? [field('planned', `Planned ${scale}`, 'number')]),
  ];
}

interface Setting {
  /** The tests whose spending time it may borrow. */
  others?: string[];
  inGraph?: boolean;
}

export function boundaryFields(draft: Draft, path: Path, { others, inGraph }: Setting = {}): Field[] {
  const field = fieldsUnder(path);
  const has = (key: string) => valueAt(draft, [...path, key]) !== undefined;
  function rule(role: Role, label: string): Field[] {
    const own = [...path, ...(role === 'efficacy' ? [] : [role]), 'rule'];
    const fields = ruleFields(draft, own, label, role === 'futility' ? 'futility' : 'boundary');
    const [family, scale, values] = fields;
    if (fields.at(-1)?.kind !== 'grid') return fields;
    // Values on one scale mean nothing on another.
    const scaled = { ...scale, label: `Scale for ${role}`, help: 'What the charter states.', resets: ['values'] };
    const asked = [scale, values].some((key) => valueAt(draft, key.path) !== undefined);
    return [family, scaled, ...(asked ? [statedField(draft, path.slice(0, -1), own, role)] : [])];
  }
  const futility = rule('futility', 'Futility boundary');
  const needsBeta =
    valueAt(draft, [...path, 'futility', 'beta']) !== undefined ||
    textAt(draft, [...path, 'futility', 'rule', 'family']) !== 'typed';
  const [efficacy, harm] = [rule('efficacy', 'Boundary'), rule('harm', 'Harm boundary')];
  /** A grid takes a whole line, so it comes after the fields that go with it. */
  const gridLast = (fields: Field[]) =>
    fields.toSorted((one, other) => Number(Boolean(one.grid)) - Number(Boolean(other.grid)));
  return [
    ...(inGraph && !has('alpha') ? [] : [field('alpha', 'Alpha, over both sides', 'number')]),
    field('sides', 'Sides', 'choice', {
      options: [
        [1, 'One, for benefit'],
        [2, 'Two'],
      ],
    }),
    ...efficacy,
    ...clockFields(draft, [...path, 'spendingTime'], ['events', 'information', 'subjects', 'calendar'], others),
    field('afterOverrule', 'If a crossing is overruled', 'choice', {
      options: [
        ['keep', 'Keep the boundaries'],
        ['retrieve', 'Retrieve the alpha'],
      ],
    }),
    ...gridLast([
      ...futility,
      ...(has('futility') && needsBeta ? [field('futility.beta', 'Beta', 'number')] : []),
      ...(has('futility') ? [field('futility.binding', 'Futility is binding', 'flag')] : []),
    ]),
    ...gridLast([...harm, ...(has('harm') ? [field('harm.alpha', 'Alpha for harm', 'number')] : [])]),
  ];
}

/** A statistic that does not suit the endpoint keeps its fields, so that they can be mended. */
export function statisticFields(draft: Draft, path: Path, endpoint: string, offers?: Offers): Field[] {
  const [kind, ...own] = chosenFields(draft, path, ['kind', 'Statistic'], catalogue.value.statistics, offers);
  return [{ ...kind, options: optionsOf(statisticsFor(endpoint)) }, ...own];
}

export const designFields = (path: Path): Field[] => {
  const field = fieldsUnder([...path, 'design']);
  return [
    field('effect', 'Design effect (log of a ratio)', 'number'),
    field('power', 'Design power', 'number'),
    field('information', 'Information at each look', 'numbers'),
  ];
};

export function curveFields(path: Path, looks: number, endpoints: string[], arms: string[]): Field[] {
  const field = fieldsUnder(path);
  const domains = Array.from({ length: looks }, (_, look): Field => ({
    path: [...path, 'domains', look],
    label: `Domain at look ${look + 1}`,
    kind: 'domain',
    example: ['0 to 180', 'at 90, 180', 'largest of 90, 180'][look % 3],
  }));
  return [
    field('endpoint', 'Endpoint', 'choice', { options: endpoints }),
    field('treatment', 'Treatment compared with control', 'choice', { options: arms.slice(1) }),
    field('arm', 'Or one arm alone', 'choice', { options: arms }),
    ...domains,
    field('minAtRisk', 'Least at risk', 'number', { example: '10' }),
    field('limits', 'Limits', 'choice'),
    field('estimator', 'Survival estimator', 'choice', { options: ['kaplan-meier', 'nelson-aalen', 'aalen-johansen'] }),
    field('weight', 'Width from each time', 'steps', { example: '0: 1.3; 180: 1' }),
    field('margin', 'Margin', 'number', { example: '0' }),
    field('hazardRatio.intervals', 'Or a hazard ratio on intervals from', 'numbers', { example: '0, 180, 365' }),
  ];
}

export function bandFields(draft: Draft, path: Path): Field[] {
  const field = fieldsUnder(path);
  return [
    field('alpha', 'Alpha', 'number'),
    ...ruleFields(draft, [...path, 'rule'], 'Spending', 'spending'),
    ...clockFields(draft, [...path, 'spendingTime'], ['events', 'subjects', 'calendar']),
    field('replicates', 'Replicates', 'number'),
    field('seed', 'Seed', 'number'),
  ];
}
