// The scale on which a test's looks correlate: its information while that grows, and otherwise the size of its data.

export interface Measured {
  information: number;
  /** A measure of the data that does not rest on an estimated variance. */
  size?: number;
}

/** Relative growth below which two looks are the same look. */
const LEAST_GROWTH = 1e-5;

export const hasGrown = (amount: number, before = 0) => amount > before * (1 + LEAST_GROWTH);

const isSame = (a: number, b: number) => !hasGrown(a, b) && !hasGrown(b, a);

const holdSameData = (a: Measured, b: Measured) =>
  isSame(a.information, b.information) && isSame(a.size ?? b.size ?? 0, b.size ?? a.size ?? 0);

export interface Scaled<Look> {
  /** With information that never falls, such that corr = √(I(j) / I(k)). */
  looks: Look[];
  bySize: boolean;
  /** What the last look adds. "unmeasured": its information fell, and no size is known. */
  news: 'some' | 'none' | 'unmeasured';
}

/** The last look with information keeps its own, so that a drift keeps its meaning there. */
function bySize<Look extends Measured>(looks: Look[], informative: Look[]): Look[] {
  // Data that were withdrawn part two looks as much as data that were added.
  const clock = [1];
  for (let index = 1; index < informative.length; index++) {
    const ratio = (informative[index].size ?? NaN) / (informative[index - 1].size ?? NaN);
    clock.push(clock[index - 1] * Math.max(ratio, 1 / ratio));
  }
  const unit = informative[informative.length - 1].information / clock[clock.length - 1];
  return looks.map((look) => ({ ...look, information: (clock[informative.indexOf(look)] ?? 0) * unit }));
}

/** With `always`, the size is taken even while information grows. */
export function onOneScale<Look extends Measured>(looks: Look[], always = false): Scaled<Look> {
  const informative = looks.filter(({ information }) => information > 0);
  const pairs = informative.slice(1).map((look, index): [Look, Look] => [informative[index], look]);
  const measured = informative.length > 0 && informative.every(({ size = 0 }) => size > 0);
  if (always && measured) {
    const [before, after] = pairs.at(-1) ?? [];
    const news = before && after && isSame(before.size ?? 0, after.size ?? 0) ? 'none' : 'some';
    return { looks: bySize(looks, informative), bySize: true, news };
  }
  const grows = ([before, after]: [Look, Look]) => hasGrown(after.information, before.information);
  if (pairs.every(grows)) return { looks, bySize: false, news: 'some' };
  const changes = pairs.filter((pair) => !holdSameData(...pair));
  const news = changes.at(-1) === pairs.at(-1) ? 'some' : 'none';
  if (!changes.every(grows) && measured) return { looks: bySize(looks, informative), bySize: true, news };
  const mostBefore = (index: number) => Math.max(0, ...looks.slice(0, index).map(({ information }) => information));
  const last = looks.length - 1;
  return {
    looks: looks.map((look, index) => ({ ...look, information: look.information && mostBefore(index + 1) })),
    bySize: false,
    news: hasGrown(looks[last].information, mostBefore(last))
      ? 'some'
      : isSame(looks[last].information, mostBefore(last))
        ? 'none'
        : 'unmeasured',
  };
}
