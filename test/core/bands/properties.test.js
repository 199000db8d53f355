import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shapeOf } from '../../../src/core/endpoints/index.ts';
import { limitKindsFor } from '../../../src/core/bands/limits.ts';
import { componentsOf } from '../../../src/core/plan/components.ts';
import { bandSentence } from '../../../src/core/present/meeting/band-sentences.ts';
import { ENDPOINTS, parsed, runLooks, smallPlan } from '../../support/plans.js';
import { seeded } from '../../support/random.js';
import { day, tableOf } from '../../support/tables.js';

/** Small, lopsided and heavily tied trials, with effects from none to overwhelming. */
function simulatedTables({ seed, sizes, rates }) {
  const random = seeded(seed);
  const [subjects, attacks, markers] = [[], [], []];
  ['T', 'C'].forEach((arm, side) => {
    for (let index = 0; index < sizes[side]; index++) {
      const [id, entry, rate] = [`${arm}${index}`, Math.floor(10 * random.uniform()), rates[side]];
      const [death, exit] = [Math.ceil(random.exponential() / rate), Math.ceil(40 * random.uniform())];
      const time = Math.min(death, exit);
      subjects.push({ id, arm, entry: day(entry), time, event: Number(death <= exit) });
      for (let at = random.exponential() / rate; at <= time; at += random.exponential() / rate)
        attacks.push({ id, time: Math.ceil(at) });
      for (const visit of [1, 5, 10])
        markers.push({ id, visit, date: day(entry + visit), value: Math.round(3 * rate + random.exponential()) });
    }
  });
  return [tableOf('subjects', subjects), tableOf('attacks', attacks, ['id', 'time']), tableOf('markers', markers)];
}

const pair = (arbitrary) => fc.tuple(arbitrary, arbitrary);
const curves = Object.entries(ENDPOINTS).flatMap(([endpoint, { kind }]) =>
  [undefined, 'T'].flatMap((arm) =>
    limitKindsFor(shapeOf({ kind }), Boolean(arm)).map((limits) => ({ endpoint, arm, limits })),
  ),
);
const trials = fc.record({
  seed: fc.nat(),
  sizes: pair(fc.integer({ min: 3, max: 40 })),
  rates: pair(fc.constantFrom(0.005, 0.05, 0.2, 0.6)),
  curve: fc.constantFrom(...curves),
  margin: fc.constantFrom(undefined, -0.3, 0, 0.1, 0.9),
  domain: fc.constantFrom({ from: 0, to: 20 }, { at: [1, 5, 10] }),
  weight: fc.constantFrom(undefined, [
    { from: 0, value: 1.5 },
    { from: 4, value: 0.5 },
  ]),
});

function possibleRange({ endpoint, arm }) {
  if (endpoint === 'death') return [arm ? 0 : -1, 1];
  return [endpoint === 'attacks' && arm ? 0 : -Infinity, Infinity];
}

const excludes = ({ lower, upper }, value) => lower !== null && (lower > value || upper < value);

test("a band's limits are possible values, and its stretches, test, p-value and sentence all agree with them", async () => {
  const seen = new Set();
  const property = fc.asyncProperty(trials, async ({ curve: keys, margin, domain, weight, ...trial }) => {
    fc.pre(!(keys.endpoint === 'death' && keys.arm && margin <= 0));
    fc.pre(!(keys.endpoint === 'attacks' && keys.arm && margin < 0));
    const rule = { family: 'per-look', values: [0.05, 0.15] };
    const spec = { id: 'band', alpha: 0.2, rule, domains: [domain, domain], minAtRisk: 2, replicates: 1000, seed: 1 };
    const planJson = smallPlan({ plannedLooks: 2, bands: [{ ...spec, ...keys, margin, weight }] }, [keys.endpoint]);
    const plan = parsed(planJson);
    const [component] = componentsOf(plan, plan.bands[0]);
    const [least, most] = possibleRange(keys);
    let firstRejection;
    for (const { bands } of await runLooks(planJson, simulatedTables(trial), [day(14), day(60)])) {
      const [{ test: own, criticalValue, alphaSpent, components, notes }] = bands;
      const [{ curve, stretches, excludesZero }] = components;
      for (const { lower, estimate, upper } of curve.filter((point) => point.lower !== null)) {
        const ascending = [least, lower, estimate, upper, most];
        expect(ascending).toEqual(ascending.toSorted((a, b) => a - b));
      }
      expect(excludesZero).toBe(keys.arm ? null : curve.some((point) => excludes(point, 0)));
      const { nullValue } = component;
      for (const point of nullValue === null ? [] : curve) {
        const side = excludes(point, nullValue) && (point.lower > nullValue ? 'above' : 'below');
        const holding = stretches.filter(({ from, to }) => from <= point.time && point.time <= to);
        if (side) expect(holding.map((stretch) => stretch.side)).toContain(side);
        // A stretch of a step curve ends at the first point that contains the value.
        else expect(holding.filter(({ to }) => point.time < to)).toEqual([]);
      }
      const rejected = nullValue !== null && curve.some((point) => excludes(point, nullValue));
      const sentence = bandSentence(plan, component, components[0]);
      expect([stretches.length > 0, own?.rejected ?? false, sentence.startsWith('The band lies')]).toEqual(
        Array(3).fill(rejected),
      );
      for (const side of ['above', 'below'])
        expect(sentence.includes(side)).toBe(stretches.some((stretch) => stretch.side === side));
      if (!own) continue;
      expect(own.statistic > criticalValue).toBe(rejected);
      if (rejected) firstRejection ??= own.pValue;
      expect(own.pValue <= alphaSpent).toBe(firstRejection !== undefined);
      expect(own.pValue).toBe(firstRejection ?? Math.min(1, own.pValue));
      expect(notes.join().includes('rejected at an earlier look')).toBe(!rejected && firstRejection !== undefined);
      seen.add(`${keys.limits} ${rejected}`);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
  expect(seen.size, 'each of the four kinds of limits both rejects and does not').toBe(8);
});
