// The stream of core/numerics/random.ts: the low words of xoroshiro128+ (Blackman and Vigna, 2021).

let s0: u64 = 0;
let s1: u64 = 0;

export function startDraws(high0: u32, low0: u32, high1: u32, low1: u32): void {
  s0 = ((<u64>high0) << 32) | (<u64>low0);
  s1 = ((<u64>high1) << 32) | (<u64>low1);
}

/** Fills the bytes with numbers that are never 0 or 1. */
export function drawUniforms(start: usize, bytes: usize): void {
  let a = s0;
  let b = s1;
  for (let at = start; at < start + bytes; at += 8) {
    store<f64>(at, (<f64>(<i32>(a + b)) + 2147483648.5) * (1.0 / 4294967296.0));
    b ^= a;
    a = rotl<u64>(a, 24) ^ b ^ (b << 16);
    b = rotl<u64>(b, 37);
  }
  s0 = a;
  s1 = b;
}

// Read from memory in the hot loop, where V8 would otherwise rebuild each vector constant from scalars.
const series = memory.data<f64>([
  -2.0,
  -2.0 / 3,
  -2.0 / 5,
  -2.0 / 7,
  -2.0 / 9,
  -2.0 / 11,
  -2.0 / 13,
  -2.0 / 15,
  -2.0 / 17,
  -2.0 / 19,
]);
const TWO_TO_52 = 4503599627370496.0;
const constants = memory.data<f64>([1.0, Math.SQRT1_2, Math.LN2, TWO_TO_52]);

/** Two terms of the series, from this one on. */
function terms(index: usize, square: v128): v128 {
  const at = series + index * 8;
  return f64x2.add(v128.load64_splat(at), f64x2.mul(square, v128.load64_splat(at, 8)));
}

/** Replaces each U by −ln U, to within rounding. With U = m 2⁻ᵉ and m near 1, ln m = 2 artanh((m − 1) / (m + 1)). */
export function toExponentials(start: usize, bytes: usize): void {
  const one = v128.load64_splat(constants);
  const rootHalf = v128.load64_splat(constants, 8);
  const logTwo = v128.load64_splat(constants, 16);
  const shifter = v128.load64_splat(constants, 24);
  // √2 has the bits of √½ with one more in the exponent.
  const belowRootTwo = i64x2.add(rootHalf, i64x2.splat(0xfffffffffffff));
  for (let at = start; at < start + bytes; at += 16) {
    const uniform = v128.load(at);
    // As integers, the bits of positive doubles are 2⁵² apart for each doubling; this rounds their distance up.
    const doublings = i64x2.shr_u(i64x2.sub(belowRootTwo, uniform), 52);
    const mantissa = i64x2.add(uniform, i64x2.shl(doublings, 52));
    const x = f64x2.div(f64x2.sub(mantissa, one), f64x2.add(mantissa, one));
    const x2 = f64x2.mul(x, x);
    const x4 = f64x2.mul(x2, x2);
    let sum = inline.always(terms(8, x2));
    sum = f64x2.add(f64x2.mul(sum, x4), inline.always(terms(6, x2)));
    sum = f64x2.add(f64x2.mul(sum, x4), inline.always(terms(4, x2)));
    sum = f64x2.add(f64x2.mul(sum, x4), inline.always(terms(2, x2)));
    sum = f64x2.add(f64x2.mul(sum, x4), inline.always(terms(0, x2)));
    // A small integer in the low bits of 2⁵² adds just that much to it.
    const exponent = f64x2.sub(v128.or(doublings, shifter), shifter);
    v128.store(at, f64x2.add(f64x2.mul(exponent, logTwo), f64x2.mul(x, sum)));
  }
}
