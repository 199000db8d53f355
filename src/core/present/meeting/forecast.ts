// Saying beforehand that a choice would cost the false-positive rate its guarantee.
import { series } from '../../base/words.ts';
import type { Forecast } from '../../look/level/forecast.ts';

export const byReasons = <Doubt extends { reasons: string[] }>(doubts: Doubt[]) => [
  ...Map.groupBy(doubts, ({ reasons }) => reasons.join(' ')),
];

export const forecastTexts = ({ doubts }: Forecast): string[] =>
  byReasons(doubts).map(
    ([reasons, own]) =>
      `Reports ${own[0].certain ? 'will' : 'may'} say that the false-positive rate of ${series(own.map(({ name }) => name))} is not guaranteed. ${reasons}`,
  );
