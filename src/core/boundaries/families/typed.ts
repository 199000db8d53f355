// Thresholds as a charter states them: one for each planned look, as z, as a nominal p-value or as an effect.
import { series } from '../../base/words.ts';
import { normalDeviate } from '../../numerics/distributions.ts';
import { defineFamily, type EffectScale, type Occasion, type Role } from './definition.ts';

const PLAIN: EffectScale = { margin: 0, direction: 1, sensitivity: 1 };

/** Without a standard error, as when an arm has no events, the information gives one: a boundary must not vanish. */
function zOfEffect(
  value: number,
  scale: EffectScale,
  { standardError, information }: Occasion & { information: number },
) {
  return (
    (scale.direction * (value - scale.margin)) / (standardError ?? 1 / (scale.sensitivity * Math.sqrt(information)))
  );
}

function valueFault(scale: string, value: number, role: Role): string | false {
  if (scale === 'p') {
    const most = role === 'futility' ? 1 : 0.5;
    return !(value > 0 && value < most) && `must lie between 0 and ${most}`;
  }
  if (scale !== 'z') return false;
  if (Math.abs(value) > 30) return 'is too far out for a z';
  if (role === 'harm') return value >= 0 && 'must be negative, as a z for harm is';
  return role === 'efficacy' && value <= 0 && 'must be positive, as a z for benefit is';
}

export const typed = defineFamily({
  family: 'typed',
  label: 'Values as the charter states them',
  keys: ({ z, key }) => ({
    scale: key(z.enum(['z', 'p', 'effect']), {
      label: 'Scale',
      help: 'What the values are: z, positive for benefit; a nominal p-value; or the estimate, which for a ratio is its logarithm',
      names: { p: 'Nominal p-value', effect: 'The estimate' },
    }),
    values: key(z.array(z.union([z.number(), z.null(), z.literal('rest')])).min(1), {
      label: 'Values, one a look',
      help: 'One for each planned look, or `null` for none. The last for efficacy may be `"rest"`, which spends what is left of alpha',
      input: 'stated',
    }),
  }),
  words: ({ scale, values }) =>
    `stated values of ${scale === 'effect' ? 'the estimate' : scale}: ${series(values.map((value) => (value === 'rest' ? 'the rest of alpha' : String(value ?? 'none'))))}`,
  *problems({ scale, values }, _, looks, role) {
    if (values.length !== looks)
      yield { key: 'values', message: `needs one value for each of the ${looks} planned looks` };
    const last = values.findLastIndex((value) => value !== null);
    for (const [index, value] of values.entries()) {
      const message =
        value === 'rest'
          ? (role !== 'efficacy' || index !== last) && 'can be "rest" only as the last value for efficacy'
          : value !== null &&
            (role === 'futility' && index === looks - 1
              ? 'must be null, since the last look has no futility boundary'
              : valueFault(scale, value, role));
      if (message) yield { key: `values[${index}]`, message };
    }
  },
  demand({ scale, values }, { alpha, sides, looks, effect = PLAIN, forHarm }, now) {
    const own = values.at(now.look - 1) ?? null;
    // A trial that ends early has its final analysis then.
    const value = now.final && !forHarm ? (values[(looks?.at(-1) ?? values.length) - 1] ?? own) : own;
    if (value === null) return { reason: 'The plan states no efficacy boundary for this look.' };
    if (value === 'rest') return { level: alpha, closes: true };
    if (scale === 'p') return { value: normalDeviate(value / sides), closes: now.final };
    // Harm is judged against control, whatever the margin.
    const z = scale === 'z' ? value : zOfEffect(value, forHarm ? { ...effect, margin: 0 } : effect, now);
    return { value: forHarm ? -z : z, closes: now.final };
  },
  futile({ scale, values }, prospect) {
    const value = values.at(prospect.look - 1);
    if (typeof value !== 'number') return null;
    if (scale === 'effect') return zOfEffect(value, prospect.effect ?? PLAIN, prospect) || 0;
    return scale === 'p' ? normalDeviate(value) : value;
  },
  written: (rule) => rule,
  tied: true,
  outright: true,
});
