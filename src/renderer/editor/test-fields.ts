// The fields of a statistic, a boundary and a band.
import { capitalised } from '../../core/base/words.ts';
import type { Catalogue } from '../../core/service/api.ts';
import { catalogue, measureOf, statisticsFor } from './catalogue.ts';
import { chosenFields, type Offers, optionsOf } from './declared-fields.ts';
import { type Draft, type Field, fieldsUnder, listAt, type Path, setAt, textAt, valueAt } from './fields.ts';
import { type Role, statedField } from './look-fields.ts';

const ruleFields = (draft: Draft, path: Path, label: string, families: keyof Catalogue['families'], help?: string) =>
  chosenFields(draft, path, ['family', label, help], catalogue.value.families[families]);

function clockFields(draft: Draft, path: Path, scales: string[], lenders: string[] = []): Field[] {
  const [field, scale] = [fieldsUnder(path), textAt(draft, [...path, 'scale'])];
  const dates = [
    field('start', 'From', 'text', { example: 'YYYY-MM-DD', help: 'Nothing is spent before it.' }),
    field('end', 'Until', 'text', { example: 'YYYY-MM-DD', help: 'All is spent by then.' }),
  ];
  const lender = field('test', 'Borrowed from', 'choice', {
    options: lenders,
    help: "It spends as that test's events, subjects or time accrue.",
  });
  const borrowed: Field['options'] = lenders.length > 0 || scale === 'test' ? [['test', "another test's time"]] : [];
  return [
    field('scale', 'Spend by', 'choice', {
      options: [...scales, ...borrowed],
      resets: true,
      help: 'What measures how far the trial has come.',
    }),
    ...({ '': [], calendar: dates, test: [lender] }[scale] ?? [
      field('planned', `Planned ${scale}`, 'number', { help: 'At the final analysis.' }),
    ]),
  ];
}

const RULE_HELP: Record<Role, string> = {
  efficacy: 'The spending function or rule that the charter names.',
  harm: 'A lower boundary, for a one-sided test.',
  futility: 'When going on is unlikely to show benefit.',
};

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
    const fields = ruleFields(draft, own, label, role === 'futility' ? 'futility' : 'boundary', RULE_HELP[role]);
    if (role !== 'efficacy') fields[0].absent = 'none';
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
    ...(inGraph && !has('alpha')
      ? []
      : [field('alpha', 'Alpha, over both sides', 'number', { help: 'Such as 0.025 one-sided, or 0.05 two-sided.' })]),
    field('sides', 'Sides', 'choice', {
      help: 'Two sides also stop for harm.',
      options: [
        [1, 'One, for benefit'],
        [2, 'Two'],
      ],
    }),
    ...efficacy,
    ...clockFields(draft, [...path, 'spendingTime'], ['events', 'information', 'subjects', 'calendar'], others),
    field('afterOverrule', 'If a crossing is overruled', 'choice', {
      absent: 'keep them',
      help: 'For when the board goes on past a boundary.',
      options: [
        ['keep', 'Keep the boundaries'],
        ['retrieve', 'Retrieve the alpha'],
      ],
    }),
    ...gridLast([
      ...futility,
      ...(has('futility') && needsBeta
        ? [field('futility.beta', 'Beta', 'number', { help: '0.1 for a power of 90%.' })]
        : []),
      ...(has('futility')
        ? [
            field('futility.binding', 'Futility is binding', 'flag', {
              help: 'The trial must then stop, or its level is lost.',
            }),
          ]
        : []),
    ]),
    ...gridLast([
      ...harm,
      ...(has('harm')
        ? [field('harm.alpha', 'Alpha for harm', 'number', { help: 'One-sided, and apart from that for benefit.' })]
        : []),
    ]),
  ];
}

/** Keys that mean the same to every statistic that has them. */
const SHARED_KEYS = ['margin', 'strata', 'covariates', 'categorical', 'visit'];

/** Effects of one scale can be carried from one statistic to another. */
const scaleOf = (statistic: unknown) =>
  measureOf(statistic)
    ?.name.replace(/^adjusted |^subdistribution /, '')
    .replace('rate ratio', 'hazard ratio');

/** A statistic that does not suit the endpoint keeps its fields, so that they can be mended. */
export function statisticFields(draft: Draft, path: Path, endpoint: string, offers?: Offers): Field[] {
  const help = 'How the arms are compared.';
  const [kind, ...own] = chosenFields(draft, path, ['kind', 'Statistic', help], catalogue.value.statistics, offers);
  const [before, test] = [{ ...(valueAt(draft, path) as Draft | undefined) }, path.slice(0, -1)];
  const { name = 'effect', ratio = false } = measureOf(before) ?? {};
  const margin: Partial<Field> = {
    label: `Margin for the ${name}`,
    kind: ratio ? 'ratio' : 'number',
    absent: ratio ? '1' : '0',
    help: `The value to be ruled out, ${ratio ? 'such as 1.3' : 'as treatment minus control, with its sign'}.`,
  };
  function choose(next: unknown): void {
    const keys = catalogue.value.statistics.find((one) => one.name === next)?.keys ?? [];
    const kept = Object.entries(before).filter(
      ([key]) => SHARED_KEYS.includes(key) && keys.some((one) => one.key === key),
    );
    setAt(draft, path, next === undefined ? undefined : { kind: next, ...Object.fromEntries(kept) });
  }
  const forget = (...at: Path) => valueAt(draft, at) !== undefined && setAt(draft, at, undefined);
  /** A figure would be read on another scale, or an effect without the margin that it went with. */
  function after(): void {
    const isRescaled = scaleOf(valueAt(draft, path)) !== scaleOf(before);
    const lostMargin = Boolean(before.margin) && valueAt(draft, [...path, 'margin']) === undefined;
    if (isRescaled || lostMargin) forget(...test, 'design', 'effect');
    if (!isRescaled) return;
    forget(...path, 'margin');
    for (const role of [[], ['harm'], ['futility']]) {
      const rule = [...test, 'boundary', ...role, 'rule'];
      if (textAt(draft, [...rule, 'scale']) === 'effect') forget(...rule, 'values');
    }
  }
  const choice = { ...kind, options: optionsOf(statisticsFor(endpoint)), own: { value: before.kind, set: choose } };
  return [choice, ...own].map((field) =>
    field.path.at(-1) === 'margin' ? { ...field, ...margin } : { ...field, after },
  );
}

export function designFields(path: Path, statistic?: unknown): Field[] {
  const [field, { name = 'effect', ratio = false } = {}] = [fieldsUnder([...path, 'design']), measureOf(statistic)];
  return [
    field('effect', `${capitalised(name)} the trial is powered for`, ratio ? 'ratio' : 'number', {
      example: ratio ? 'such as 0.7' : undefined,
      help: ratio ? 'Treatment over control.' : 'Treatment minus control.',
    }),
    field('power', 'Power, %', 'percent', { help: 'The chance of crossing under that effect.' }),
    field('information', 'Information at each look', 'numbers', {
      help: "One over the variance of the test's estimate.",
    }),
  ];
}

const DOMAINS = {
  from: { label: 'All times in a range', empty: { from: null, to: null } },
  at: { label: 'Chosen times', empty: { at: [] } },
  among: { label: 'The best of some times', empty: { rule: 'largest-standardised', among: [] } },
  dropped: { label: 'Dropped', empty: { dropped: true } },
};

function domainFields(draft: Draft, path: Path, look: number): Field[] {
  const [field, keys] = [fieldsUnder(path), Object.keys(valueAt(draft, path) ?? {})];
  const shape = (keys.includes('to') ? 'from' : Object.keys(DOMAINS).find((own) => keys.includes(own))) ?? '';
  /** An emptied part keeps its key, which tells the domain's shape. */
  const part = (key: string, label: string, kind: Field['kind'], help: string) =>
    field(key, `${label} at look ${look}`, kind, {
      help,
      own: {
        value: valueAt(draft, [...path, key]) ?? undefined,
        set: (next) => setAt(draft, [...path, key], next ?? (kind === 'numbers' ? [] : null)),
      },
    });
  const parts: Record<string, Field[] | undefined> = {
    from: [part('from', 'From', 'number', 'A time since entry.'), part('to', 'To', 'number', 'A later one.')],
    at: [part('at', 'Times', 'numbers', 'Since entry.')],
    among: [part('among', 'Times', 'numbers', 'The one with the largest standardised difference is taken.')],
  };
  const choice: Field = {
    path,
    label: `Domain at look ${look}`,
    kind: 'choice',
    options: Object.entries(DOMAINS).map(([name, { label }]) => [name, label]),
    help: 'The times that the band covers.',
    startsLine: true,
    own: {
      value: shape || undefined,
      set(next) {
        setAt(draft, path, structuredClone(valueAt(DOMAINS, [String(next), 'empty'])) ?? null);
        if (listAt(draft, path.slice(0, -1)).every((own) => !own)) setAt(draft, path.slice(0, -1), undefined);
      },
    },
  };
  return [choice, ...(parts[shape] ?? [])];
}

/** `band` is the one that a joint band's curve follows. */
export function curveFields(
  draft: Draft,
  path: Path,
  band: Path,
  looks: number,
  arms: string[],
  offers: Offers,
): Field[] {
  const field = fieldsUnder(path);
  const given = listAt(draft, [...path, 'domains']);
  const domains = Array.from({ length: looks }, (_, look) => domainFields(draft, [...path, 'domains', look], look + 1));
  const surplus = field('domains', 'Domains', 'actions', {
    help: 'There are more than there are looks.',
    actions: [{ label: 'Drop the last', run: () => setAt(draft, [...path, 'domains'], given.slice(0, -1)) }],
  });
  const steps = listAt(draft, [...path, 'weight']).map((_, index) => {
    const step = fieldsUnder([...path, 'weight', index]);
    return [
      step('from', 'From', 'number', { help: 'A time since entry.' }),
      step('value', 'Factor', 'number', { help: 'From 0.1 to 10.' }),
    ];
  });
  const ofRatio = [path, band].some((own) => valueAt(draft, [...own, 'hazardRatio']));
  const hasCovariates = valueAt(draft, [...path, 'hazardRatio']) !== undefined;
  const columns = { options: offers.subjectColumns };
  return [
    field('endpoint', 'Endpoint', 'choice', { options: offers.endpoints }),
    field('treatment', 'Treatment compared with control', 'choice', { options: arms.slice(1) }),
    field('arm', 'Or one arm alone', 'choice', { options: arms }),
    ...domains.flat(),
    ...(given.length > looks ? [surplus] : []),
    field('minAtRisk', 'Least at risk', 'number'),
    field('limits', 'Limits', 'choice'),
    field('estimator', 'Survival estimator', 'choice', { options: ['kaplan-meier', 'nelson-aalen', 'aalen-johansen'] }),
    field('margin', ofRatio ? 'Margin for the hazard ratio' : 'Margin', ofRatio ? 'ratio' : 'number', {
      absent: ofRatio ? '1' : '0',
      help: 'The value that the band is tested against.',
    }),
    field('weight', 'Width from each time', 'items', { items: steps }),
    field('hazardRatio.intervals', 'Intervals from', 'numbers'),
    ...(hasCovariates
      ? [
          field('hazardRatio.covariates', 'Covariates', 'list', columns),
          field('hazardRatio.categorical', 'Numbers that are categories', 'list', columns),
        ]
      : []),
  ];
}

export function bandFields(draft: Draft, path: Path): Field[] {
  const field = fieldsUnder(path);
  return [
    field('alpha', 'Alpha', 'number'),
    ...ruleFields(draft, [...path, 'rule'], 'Spending', 'spending'),
    ...clockFields(draft, [...path, 'spendingTime'], ['events', 'subjects', 'calendar']),
    field('replicates', 'Replicates', 'number', { automatic: true }),
    field('seed', 'Seed', 'number', { automatic: true }),
  ];
}
