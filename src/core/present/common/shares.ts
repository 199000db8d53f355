// A share of alpha, as it is written and read.

/** Holm's procedure over eight tests has sevenths and eighths. */
const GREATEST_DENOMINATOR = 24;

/** As a fraction, if that is exact and no short decimal is. */
export function fractionOf(share: number): string | undefined {
  const isWhole = (value: number) => Math.abs(value - Math.round(value)) < 1e-11;
  if (isWhole(share * 10_000)) return undefined;
  for (let below = 3; below <= GREATEST_DENOMINATOR; below++)
    if (isWhole(share * below)) return `${Math.round(share * below)}/${below}`;
  return undefined;
}

/** One that falls just short of 1 gets the digits to show it. */
export function shareText(share: number): string {
  const nines = share < 1 - 1e-12 ? Math.floor(-Math.log10(1 - share)) : 0;
  return fractionOf(share) ?? String(Number(share.toPrecision(Math.max(4, nines + 2))));
}
