/** Orders positive values again and again without allocating. For values from a smooth law it takes linear time. */
export class Ordering {
  private readonly order: Int32Array;
  private readonly buckets: Int32Array;
  private readonly ends: Int32Array;

  constructor(capacity: number) {
    [this.order, this.buckets, this.ends] = [
      new Int32Array(capacity),
      new Int32Array(capacity),
      new Int32Array(4 * capacity + 2),
    ];
  }

  /** Puts the first `count` places in the order of their buckets. x / (x + scale) spreads a long tail, and keeps the order. */
  private spread(values: Float64Array, count: number, width: number): void {
    const { order, buckets, ends } = this;
    const scale =
      values
        .slice(0, Math.min(9, count))
        .filter(Number.isFinite)
        .sort()
        .at(Math.min(9, count) >> 1) || 1;
    ends.fill(0, 0, width + 2);
    for (let place = 0; place < count; place++) {
      buckets[place] = width * (1 - scale / (values[place] + scale));
      ends[buckets[place] + 1]++;
    }
    for (let bucket = 1, total = 0; bucket <= width; bucket++) ends[bucket] = total += ends[bucket];
    for (let place = 0; place < count; place++) order[ends[buckets[place]]++] = place;
  }

  /** The places of the first `count` values, from the least. */
  sort(values: Float64Array, count: number): Int32Array {
    this.spread(values, count, 4 * count);
    const { order } = this;
    for (let next = 1, moves = 0; next < count; next++) {
      const own = order[next];
      let place = next;
      for (; place > 0 && values[order[place - 1]] > values[own]; place--) order[place] = order[place - 1];
      order[place] = own;
      if ((moves += next - place) > 32 * count) return order.subarray(0, count).sort((a, b) => values[a] - values[b]);
    }
    return order.subarray(0, count);
  }

  /** The values that a sort would put at these ranks, counted from 1. */
  select(values: Float64Array, count: number, ranks: number[]): number[] {
    this.spread(values, count, count);
    return ranks.map((rank) => {
      const bucket = this.buckets[this.order[rank - 1]];
      const start = bucket > 0 ? this.ends[bucket - 1] : 0;
      const own = Array.from(this.order.subarray(start, this.ends[bucket]), (place) => values[place]);
      return own.sort((a, b) => a - b)[rank - 1 - start];
    });
  }
}
