// Orders the chosen values, which are finite and not negative. For values from a smooth law it takes linear time.
import { BUCKET, BUCKET_END, CHOSEN, CHOSEN_SUBJECT, SORTED, SORTED_SUBJECT } from './columns';

const SAMPLE: usize = 16;
/** Insertion would take quadratic time in a bucket of more bytes than this. */
const CROWD: usize = 32 * 8;

/** Near the geometric mean, since a double's bits are near its logarithm. */
function typicalValue(end: usize): f64 {
  let bits: u64 = 0;
  for (let index: usize = 0; index < SAMPLE; index++) bits += load<u64>(((index * end) / SAMPLE) & ~7, CHOSEN) / SAMPLE;
  return reinterpret<f64>(bits);
}

/** x / (x + scale) spreads a long tail, and keeps the order. */
function chooseBuckets(end: usize, buckets: usize): void {
  const scale = f64x2.splat(typicalValue(end));
  const width = f64x2.splat(<f64>buckets - 0.5);
  for (let at: usize = 0; at < end; at += 16) {
    const share = f64x2.div(scale, f64x2.add(v128.load(at, CHOSEN), scale));
    const bucket = i32x4.trunc_sat_f64x2_s_zero(f64x2.sub(width, f64x2.mul(width, share)));
    v128.store(at, i64x2.extend_low_i32x4_u(i32x4.shl(bucket, 2)), BUCKET);
  }
}

/** Copies the values in the order of their buckets, and gives the bytes in the fullest. */
export function spread(end: usize, buckets: usize): usize {
  chooseBuckets(end, buckets);
  memory.fill(BUCKET_END, 0, buckets * 4);
  for (let at: usize = 0; at < end; at += 8) {
    const bucket = load<usize>(at, BUCKET);
    store<usize>(bucket, load<usize>(bucket, BUCKET_END) + 8, BUCKET_END);
  }
  let fullest: usize = 0;
  for (let bucket: usize = 0, total: usize = 0; bucket < buckets * 4; bucket += 4) {
    const size = load<usize>(bucket, BUCKET_END);
    store<usize>(bucket, total, BUCKET_END);
    total += size;
    fullest = max(fullest, size);
  }
  for (let at: usize = 0; at < end; at += 8) {
    const bucket = load<usize>(at, BUCKET);
    const place = load<usize>(bucket, BUCKET_END);
    store<usize>(bucket, place + 8, BUCKET_END);
    store<f64>(place, load<f64>(at, CHOSEN), SORTED);
    store<usize>(place, load<usize>(at, CHOSEN_SUBJECT), SORTED_SUBJECT);
  }
  return fullest;
}

function insertAll(from: usize, to: usize, gap: usize): void {
  for (let next = from + gap; next < to; next += 8) {
    const value = load<f64>(next, SORTED);
    if (load<f64>(next - gap, SORTED) <= value) continue;
    const subject = load<usize>(next, SORTED_SUBJECT);
    let place = next;
    for (; place >= from + gap && load<f64>(place - gap, SORTED) > value; place -= gap) {
      store<f64>(place, load<f64>(place - gap, SORTED), SORTED);
      store<usize>(place, load<usize>(place - gap, SORTED_SUBJECT), SORTED_SUBJECT);
    }
    store<f64>(place, value, SORTED);
    store<usize>(place, subject, SORTED_SUBJECT);
  }
}

/** Sorts a run of whole buckets, by Shell's method if one is crowded. */
export function finishSort(from: usize, to: usize, fullest: usize): void {
  if (fullest > CROWD) for (let gap = fullest / 16; gap > 1; gap = (gap * 4) / 9) insertAll(from, to, (gap | 1) * 8);
  insertAll(from, to, 8);
}

/** After `spread`: the value that a sort would put at this place. */
export function valueAt(place: usize, buckets: usize): f64 {
  let own: usize = 0;
  for (let high = buckets - 1; own < high;) {
    const middle = (own + high) >> 1;
    if (load<usize>(middle * 4, BUCKET_END) > place) high = middle;
    else own = middle + 1;
  }
  const from = own > 0 ? load<usize>(own * 4, BUCKET_END - 4) : 0;
  const to = load<usize>(own * 4, BUCKET_END);
  finishSort(from, to, to - from);
  return load<f64>(place, SORTED);
}
