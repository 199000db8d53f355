// Spending functions (DeMets and Lan, 1994), and shares that are given look by look.
import { series } from '../../base/words.ts';
import { sum } from '../../numerics/arrays.ts';
import { normalDeviate, normalTail } from '../../numerics/distributions.ts';
import { chanceBeyond, constantBoundary } from '../continuous.ts';
import { defineFamily } from './definition.ts';

const obrienFlemingType = (alpha: number, t: number) => 2 * normalTail(normalDeviate(alpha / 2) / Math.sqrt(t));

export const obrienFleming = defineFamily({
  family: 'obrien-fleming',
  label: "O'Brien-Fleming type, on each side",
  words: () => "O'Brien-Fleming type spending, on each side",
  spent: (_, alpha, t, sides) => sides * obrienFlemingType(alpha / sides, t),
  twin: { family: 'obrien-fleming-total', spends: 'of the total, as DeMets and Lan print it' },
});

export const obrienFlemingTotal = defineFamily({
  family: 'obrien-fleming-total',
  label: "O'Brien-Fleming type, of the total",
  words: () => "O'Brien-Fleming type spending of the total",
  spent: (_, alpha, t) => obrienFlemingType(alpha, t),
  twin: { family: 'obrien-fleming', spends: 'on each side, as rpact and gsDesign do' },
});

export const pocock = defineFamily({
  family: 'pocock',
  label: 'Pocock type',
  words: () => 'Pocock type spending',
  spent: (_, alpha, t) => alpha * Math.log1p((Math.E - 1) * t),
});

export const power = defineFamily({
  family: 'power',
  label: 'Power family',
  keys: ({ z, key }) => ({
    theta: key(z.number().positive(), { label: 'Theta', help: 'Above 0. The larger it is, the later alpha is spent' }),
  }),
  words: ({ theta }) => `power-family spending with theta ${theta}`,
  spent: ({ theta }, alpha, t) => alpha * t ** theta,
});

export const hwangShihDeCani = defineFamily({
  family: 'hwang-shih-decani',
  label: 'Hwang-Shih-DeCani',
  keys: ({ z, key }) => ({
    gamma: key(z.number().min(-40).max(40), {
      label: 'Gamma',
      help: "From −40 to 40. About −4 spends like O'Brien-Fleming, and 1 like Pocock",
    }),
  }),
  words: ({ gamma }) => `Hwang-Shih-DeCani spending with gamma ${gamma}`,
  spent: ({ gamma }, alpha, t) => alpha * (gamma === 0 ? t : Math.expm1(-gamma * t) / Math.expm1(-gamma)),
});

export const repeatedSignificance = defineFamily({
  family: 'repeated-significance',
  label: 'Repeated significance test',
  keys: ({ z, key }) => ({
    from: key(z.number().min(1e-6).lt(1), {
      label: 'Watched from',
      help: 'The spending time, between 0 and 1, from which a constant boundary on z is watched. Nothing is spent before it',
    }),
  }),
  words: ({ from }) => `spending as a constant boundary watched without pause from ${from}`,
  spent: ({ from }, alpha, t, sides) =>
    t < from ? 0 : Math.min(alpha, chanceBeyond(constantBoundary(alpha, from, sides), t / from, sides)),
});

export const perLook = defineFamily({
  family: 'per-look',
  label: 'A fixed share for each look',
  keys: ({ z, key }) => ({
    values: key(z.array(z.number().min(0)).min(1), {
      label: 'Shares, one a look',
      help: "Each planned look's own share. They add up to at most alpha",
      example: '0.005, 0.015, 0.03',
    }),
  }),
  words: ({ values }) => `fixed shares of ${series(values.map(String))}`,
  *problems({ values }, total, looks) {
    const spent = sum(values);
    if (spent > total * (1 + 1e-9))
      yield {
        key: 'values',
        message: `add up to ${Number(spent.toPrecision(10))}, which is more than the total of ${total}`,
      };
    if (values.length !== looks)
      yield { key: 'values', message: `needs one value for each of the ${looks} planned looks` };
  },
  shares: ({ values }) => values,
  tied: true,
  outright: true,
});
