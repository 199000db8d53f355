/** Starts the work in runs of `size`, the last maybe shorter. The answers are in order, whichever ends first. */
export function inRuns<T>(
  total: number,
  size: number,
  work: (first: number, count: number) => Promise<T>,
  onFraction?: (fraction: number) => void,
): Promise<T[]> {
  let done = 0;
  return Promise.all(
    Array.from({ length: Math.ceil(total / size) }, async (_, run) => {
      const count = Math.min(size, total - run * size);
      const answer = await work(run * size, count);
      onFraction?.((done += count) / total);
      return answer;
    }),
  );
}
