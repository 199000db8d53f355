// AssemblyScript, compiled to WebAssembly. Runs a band's multiplier circuit (core/bands/circuit.ts) on 32
// replicates at once: a cell is 32 single-precision numbers, one a replicate. Only exactly specified
// operations are used, so every processor gives the same digits. The caller owns all memory.

const VECTOR_BYTES: usize = 16;
const CELL_BYTES: usize = 128;
const STEP_BYTES: usize = 24;

/** Memory from here on is the caller's. */
export function firstFreeByte(): usize {
  return (__heap_base + CELL_BYTES) & ~(CELL_BYTES - 1);
}

const generatorState = memory.data(64, 16);

// Read from memory in the hot loop, where V8 would otherwise rebuild each vector constant from scalars.
const constants = memory.data<f32>([
  2,
  0.6666666667,
  0.4,
  0.2857142857,
  0.2222222222, // 2 / (2k + 1)
  1,
  -1.666666667e-1,
  8.333333333e-3,
  -1.984126984e-4,
  2.755731922e-6,
  -2.505210839e-8, // sine series
  -0.5,
  4.166666667e-2,
  -1.388888889e-3,
  2.48015873e-5,
  -2.755731922e-7,
  2.087675699e-9, // cosine series
  0.6931471806,
  -2,
  7.314590396e-10,
  0.5,
  4.656612873e-10, // ln 2, −2, π / 2³², 1/2, 2⁻³¹
]);

function constant(index: usize): v128 {
  return v128.load32_splat(constants + index * 4);
}

/** The finaliser of SplitMix64 (Steele, Lea and Flood, 2014). */
function mix(input: u64): u64 {
  let x = input + <u64>0x9e3779b97f4a7c15;
  x = (x ^ (x >> 30)) * <u64>0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * <u64>0x94d049bb133111eb;
  return x ^ (x >> 31);
}

/** Starts four xoshiro128++ generators (Blackman and Vigna, 2021) that depend on these three numbers alone. */
export function startStream(seed: f64, stream: u32, batch: u32): void {
  const key = mix(mix(<u64>seed) ^ (((<u64>stream) << 32) | (<u64>batch)));
  for (let word: usize = 0; word < 8; word++) store<u64>(generatorState + word * 8, mix(key ^ mix(<u64>word)));
}

function rotate(x: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(x, bits), i32x4.shr_u(x, 32 - bits));
}

/** Fills the bytes with random bits. */
export function drawBits(start: usize, bytes: usize): void {
  let s0 = v128.load(generatorState, 0);
  let s1 = v128.load(generatorState, 16);
  let s2 = v128.load(generatorState, 32);
  let s3 = v128.load(generatorState, 48);
  for (let at = start; at < start + bytes; at += VECTOR_BYTES) {
    v128.store(at, i32x4.add(inline.always(rotate(i32x4.add(s0, s3), 7)), s0));
    const shifted = i32x4.shl(s1, 9);
    s2 = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s1 = v128.xor(s1, s2);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(s2, shifted);
    s3 = inline.always(rotate(s3, 11));
  }
  v128.store(generatorState, s0, 0);
  v128.store(generatorState, s1, 16);
  v128.store(generatorState, s2, 32);
  v128.store(generatorState, s3, 48);
}

/** One step of Horner's rule. */
function horner(x: v128, inner: v128, index: usize): v128 {
  return f32x4.add(f32x4.mul(x, inner), inline.always(constant(index)));
}

/** Replaces bits by √(−2 ln U). With U = m 2ᵉ and m near 1, ln m = 2 artanh((m − 1) / (m + 1)). */
function toRadii(start: usize, end: usize): void {
  const rootHalf = v128.load32_splat(memory.data<f32>([0.70710678]));
  for (let at = start; at < end; at += 2 * VECTOR_BYTES) {
    const whole = f32x4.convert_i32x4_s(i32x4.shr_u(v128.load(at), 1));
    const uniform = f32x4.mul(f32x4.add(whole, constant(20)), constant(21));
    const exponent = i32x4.shr_s(i32x4.sub(uniform, rootHalf), 23);
    const mantissa = i32x4.sub(uniform, i32x4.shl(exponent, 23));
    const x = f32x4.div(f32x4.sub(mantissa, constant(5)), f32x4.add(mantissa, constant(5)));
    const xx = f32x4.mul(x, x);
    const series = inline.always(horner(xx, horner(xx, horner(xx, horner(xx, constant(4), 3), 2), 1), 0));
    const log = f32x4.add(f32x4.mul(f32x4.convert_i32x4_s(exponent), constant(17)), f32x4.mul(x, series));
    v128.store(at, f32x4.sqrt(f32x4.mul(log, constant(18))));
  }
}

/** Turns each radius by the angle in the bits after it: within ±π/2, and on by π if the lowest bit is set. */
function toNormals(start: usize, end: usize): void {
  for (let at = start; at < end; at += 2 * VECTOR_BYTES) {
    const bits = v128.load(at, VECTOR_BYTES);
    const radius = v128.xor(v128.load(at), i32x4.shl(bits, 31));
    const x = f32x4.mul(f32x4.convert_i32x4_s(bits), constant(19));
    const xx = f32x4.mul(x, x);
    const sine = inline.always(horner(xx, horner(xx, horner(xx, horner(xx, horner(xx, constant(10), 9), 8), 7), 6), 5));
    const cosine = inline.always(
      horner(xx, horner(xx, horner(xx, horner(xx, horner(xx, horner(xx, constant(16), 15), 14), 13), 12), 11), 5),
    );
    v128.store(at, f32x4.mul(radius, cosine));
    v128.store(at, f32x4.mul(radius, f32x4.mul(x, sine)), VECTOR_BYTES);
  }
}

/** Fills the cells with standard normal numbers (Box and Muller, 1958), in runs that stay in the nearest cache. */
export function drawNormals(start: usize, cells: usize): void {
  const end = start + cells * CELL_BYTES;
  for (let from = start; from < end; from += 64 * CELL_BYTES) {
    const to = min(from + 64 * CELL_BYTES, end);
    drawBits(from, to - from);
    toRadii(from, to);
    toNormals(from, to);
  }
}

// Written out, since only a constant offset is folded into the instruction.
function addCell(target: usize, source: usize, a: v128): void {
  v128.store(target, f32x4.add(v128.load(target, 0), f32x4.mul(a, v128.load(source, 0))), 0);
  v128.store(target, f32x4.add(v128.load(target, 16), f32x4.mul(a, v128.load(source, 16))), 16);
  v128.store(target, f32x4.add(v128.load(target, 32), f32x4.mul(a, v128.load(source, 32))), 32);
  v128.store(target, f32x4.add(v128.load(target, 48), f32x4.mul(a, v128.load(source, 48))), 48);
  v128.store(target, f32x4.add(v128.load(target, 64), f32x4.mul(a, v128.load(source, 64))), 64);
  v128.store(target, f32x4.add(v128.load(target, 80), f32x4.mul(a, v128.load(source, 80))), 80);
  v128.store(target, f32x4.add(v128.load(target, 96), f32x4.mul(a, v128.load(source, 96))), 96);
  v128.store(target, f32x4.add(v128.load(target, 112), f32x4.mul(a, v128.load(source, 112))), 112);
}

function magnitude(first: v128, a: v128, second: v128, b: v128): v128 {
  return f32x4.abs(f32x4.add(f32x4.mul(a, first), f32x4.mul(b, second)));
}

function peakCell(target: usize, p: usize, a: v128, q: usize, b: v128): void {
  v128.store(target, f32x4.pmax(v128.load(target, 0), magnitude(v128.load(p, 0), a, v128.load(q, 0), b)), 0);
  v128.store(target, f32x4.pmax(v128.load(target, 16), magnitude(v128.load(p, 16), a, v128.load(q, 16), b)), 16);
  v128.store(target, f32x4.pmax(v128.load(target, 32), magnitude(v128.load(p, 32), a, v128.load(q, 32), b)), 32);
  v128.store(target, f32x4.pmax(v128.load(target, 48), magnitude(v128.load(p, 48), a, v128.load(q, 48), b)), 48);
  v128.store(target, f32x4.pmax(v128.load(target, 64), magnitude(v128.load(p, 64), a, v128.load(q, 64), b)), 64);
  v128.store(target, f32x4.pmax(v128.load(target, 80), magnitude(v128.load(p, 80), a, v128.load(q, 80), b)), 80);
  v128.store(target, f32x4.pmax(v128.load(target, 96), magnitude(v128.load(p, 96), a, v128.load(q, 96), b)), 96);
  v128.store(target, f32x4.pmax(v128.load(target, 112), magnitude(v128.load(p, 112), a, v128.load(q, 112), b)), 112);
}

/**
 * Runs the steps on the cells at `cells`. For each replicate, the integer in `counts` goes up by one at
 * every peak into the cell `watched` that exceeds the threshold.
 */
export function run(steps: usize, count: usize, cells: usize, watched: i32, threshold: f32, counts: usize): void {
  for (let step = steps; step < steps + count * STEP_BYTES; step += STEP_BYTES) {
    const targetCell = load<i32>(step, 4);
    const target = cells + <usize>targetCell * CELL_BYTES;
    const first = cells + load<usize>(step, 8) * CELL_BYTES;
    const a = v128.load32_splat(step, 16);
    if (load<i32>(step) === 0) {
      inline.always(addCell(target, first, a));
      continue;
    }
    const second = cells + load<usize>(step, 12) * CELL_BYTES;
    const b = v128.load32_splat(step, 20);
    inline.always(peakCell(target, first, a, second, b));
    if (targetCell !== watched) continue;
    for (let offset: usize = 0; offset < CELL_BYTES; offset += VECTOR_BYTES) {
      const value = inline.always(magnitude(v128.load(first + offset), a, v128.load(second + offset), b));
      const exceeds = f32x4.gt(value, f32x4.splat(threshold));
      v128.store(counts + offset, i32x4.sub(v128.load(counts + offset), exceeds));
    }
  }
}

/** Moves each replicate's multipliers along a unit direction until its coordinate there is the one in `goals`. */
export function moveAlong(cells: usize, count: usize, direction: usize, goals: usize): void {
  for (let i: usize = 0; i < count; i++) {
    inline.always(addCell(goals, cells + i * CELL_BYTES, f32x4.neg(v128.load32_splat(direction + i * 4))));
  }
  for (let i: usize = 0; i < count; i++) {
    inline.always(addCell(cells + i * CELL_BYTES, goals, v128.load32_splat(direction + i * 4)));
  }
}
