// When a trial's subjects enter, and how many have entered by a time.
import { accrualBytes, ENTRY, ENTRY_INDEX, PIECES, stepIf, subjectsEnd } from './columns';
import { drawUniforms, toExponentials } from './draws';
import { timeOf } from './rates';

/** Accrual is cut into as many equal spans as there are subjects; the index has the first entrant of each. */
let spansPerTime = 0.0;

export function lastEntry(): f64 {
  return load<f64>(subjectsEnd - 8, ENTRY);
}

function spanOf(time: f64, scale: f64): usize {
  return (<usize>i32x4.extract_lane(i32x4.trunc_sat_f64x2_s_zero(f64x2.splat(time * scale)), 0)) << 2;
}

function indexEntries(): void {
  const end = subjectsEnd;
  const scale = (spansPerTime = min(<f64>(end >> 3) / lastEntry(), f64.MAX_VALUE));
  memory.fill(ENTRY_INDEX, 0, end / 2 + 8);
  for (let at: usize = 0; at < end; at += 8) store<u32>(spanOf(load<f64>(at, ENTRY), scale), at + 8, ENTRY_INDEX + 4);
  for (let span: usize = 0, first: u32 = 0; span <= end / 2; span += 4)
    store<u32>(span, (first = max(first, load<u32>(span, ENTRY_INDEX))), ENTRY_INDEX);
  for (let spare: usize = 0; spare < 24; spare += 8) store<f64>(end + spare, Infinity, ENTRY);
}

/** Partial sums of exponentials, over their total, are sorted uniforms. */
export function drawEntries(): void {
  const end = subjectsEnd;
  drawUniforms(ENTRY, end + 8);
  toExponentials(ENTRY, end + 8);
  let total = 0.0;
  for (let at: usize = 0; at <= end; at += 8) store<f64>(at, (total += load<f64>(at, ENTRY)), ENTRY);
  const bytes = accrualBytes;
  for (let at: usize = 0; at < end; at += 8)
    store<f64>(at, inline.always(timeOf(PIECES, bytes, load<f64>(at, ENTRY) / total)), ENTRY);
  indexEntries();
}

function searchEntries(time: f64): usize {
  let low: usize = 0;
  for (let high = subjectsEnd; low < high;) {
    const middle = ((low + high) >> 4) << 3;
    if (load<f64>(middle, ENTRY) < time) low = middle + 8;
    else high = middle;
  }
  return low;
}

/** The place after the last subject who entered before this time. A span seldom holds three who did. */
export function entrantsEnd(time: f64): usize {
  if (time > lastEntry()) return subjectsEnd;
  if (time <= 0) return 0;
  const first = load<usize>(spanOf(time, spansPerTime), ENTRY_INDEX);
  if (load<f64>(first, ENTRY + 16) < time) return searchEntries(time);
  return first + stepIf(load<f64>(first, ENTRY) < time) + stepIf(load<f64>(first, ENTRY + 8) < time);
}

export function enteredBy(time: f64): usize {
  return entrantsEnd(time) >> 3;
}
