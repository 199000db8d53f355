/** Orders positive values again and again without allocating. For values from a smooth law it takes linear time. */
export class Ordering {
  /** The places of the last values sorted, from the least. */
  readonly order: Int32Array;
  private readonly buckets: Int32Array;
  private readonly starts: Int32Array;

  constructor(length: number) {
    [this.order, this.buckets, this.starts] = [
      new Int32Array(length),
      new Int32Array(length),
      new Int32Array(2 * length + 2),
    ];
  }

  sort(values: Float64Array): Int32Array {
    const { order, buckets, starts } = this;
    const { length } = order;
    const middle = values.slice(0, 9).filter(Number.isFinite).sort();
    const scale = middle.at(middle.length >> 1) || 1;
    starts.fill(0);
    // x / (x + scale) spreads a long tail over the buckets, and keeps the order.
    for (let place = 0; place < length; place++) {
      buckets[place] = 2 * length * (1 - scale / (values[place] + scale));
      starts[buckets[place] + 1]++;
    }
    let crowding = 0;
    for (let bucket = 1; bucket < starts.length - 1; bucket++) {
      crowding += starts[bucket] ** 2;
      starts[bucket] += starts[bucket - 1];
    }
    for (let place = 0; place < length; place++) order[starts[buckets[place]]++] = place;
    if (crowding > 64 * length) return order.sort((a, b) => values[a] - values[b] || 0);
    for (let next = 1; next < length; next++) {
      const own = order[next];
      let place = next;
      for (; place > 0 && values[order[place - 1]] > values[own]; place--) order[place] = order[place - 1];
      order[place] = own;
    }
    return order;
  }
}
