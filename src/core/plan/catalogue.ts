// The definitions of endpoints, statistics and boundary families as plain data, for the editor and the manual.
import type { CurveShape } from '../bands/arm-curve.ts';
import { type LimitKind, limitKindsFor, recommendedLimits } from '../bands/limits.ts';
import { capitalised } from '../base/words.ts';
import type { Family } from '../boundaries/families/definition.ts';
import { BOUNDARY_FAMILIES, FUTILITY_FAMILIES, SPENDING_FAMILIES } from '../boundaries/families/index.ts';
import type { EndpointDefinition } from '../endpoints/definition.ts';
import { ENDPOINT_KINDS } from '../endpoints/index.ts';
import { formOf, type KeyForm } from '../keys/form.ts';
import { type Statistic, statisticOf, STATISTICS } from '../statistics/index.ts';
import { familyKeys } from './schema.ts';

/** One of the values of a `kind` or a `family`, with the keys that go with it. */
export interface Choice {
  name: string;
  label: string;
  keys: KeyForm[];
}

export interface LimitChoice {
  allowed: LimitKind[];
  recommended: LimitKind;
}

/** What a statistic estimates; with `when`, only if one of its keys has that value. */
export interface MeasureChoice {
  name: string;
  ratio: boolean;
  when?: { key: string; value: string | number };
}

export interface Catalogue {
  endpoints: (Choice & {
    drawn: EndpointDefinition<never, never>['drawn'];
    limits: Record<'oneArm' | 'twoArms', LimitChoice>;
  })[];
  statistics: (Choice & { endpoints: string[]; measures: MeasureChoice[] } & Pick<
      ReturnType<typeof statisticOf>,
      'sizedBy'
    >)[];
  families: Record<'spending' | 'boundary' | 'futility', Choice[]>;
}

const limitsOf = (shape: CurveShape, oneArm: boolean): LimitChoice => ({
  allowed: limitKindsFor(shape, oneArm),
  recommended: recommendedLimits(shape, oneArm),
});

const familyChoice = (own: Pick<Family, 'family' | 'label' | 'keys'>): Choice => ({
  name: own.family,
  label: own.label,
  keys: formOf(familyKeys(own)),
});

function measuresOf(kind: string, keys: KeyForm[]): MeasureChoice[] {
  const defaults = Object.fromEntries(keys.map((own) => [own.key, own.default]));
  function measure(when?: MeasureChoice['when']): MeasureChoice {
    const statistic = { ...defaults, ...(when && { [when.key]: when.value }), kind } as Statistic;
    const { name, ratio } = statisticOf(statistic).measure(statistic, [1]);
    return { name, ratio, when };
  }
  const usual = measure();
  const chosen = keys.flatMap(({ key, values }) => values.map((value) => measure({ key, value })));
  return [usual, ...chosen.filter(({ name }) => name !== usual.name)];
}

export const catalogueOf = (): Catalogue => ({
  endpoints: ENDPOINT_KINDS.map(({ kind, name, keys, drawn, curve: { shape } }) => ({
    name: kind,
    label: name,
    keys: formOf(keys),
    drawn,
    limits: { oneArm: limitsOf(shape, true), twoArms: limitsOf(shape, false) },
  })),
  statistics: STATISTICS.map(({ kind, name, keys, endpoints, sizedBy }) => ({
    name: kind,
    label: capitalised(name),
    keys: formOf(keys),
    endpoints: endpoints.map((own) => own.kind),
    measures: measuresOf(kind, formOf(keys)),
    ...(sizedBy && { sizedBy }),
  })),
  families: {
    spending: SPENDING_FAMILIES.map(familyChoice),
    boundary: BOUNDARY_FAMILIES.map(familyChoice),
    futility: FUTILITY_FAMILIES.map(familyChoice),
  },
});
