import { expect } from 'vitest';

/** Numbers, or lists of them, agree to a tolerance that is relative above 1. */
export function expectNear(actual, expected, tolerance = 1e-8) {
  if (Array.isArray(expected)) {
    expect(actual).toHaveLength(expected.length);
    expected.forEach((value, index) => expectNear(actual[index], value, tolerance));
    return;
  }
  expect(actual).toBeTypeOf('number');
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(
    tolerance * Math.max(1, Math.abs(expected)),
  );
}

/** JSON would turn NaN and Infinity into null, and so hide them. */
export function expectFinite(value) {
  const bad = [];
  JSON.stringify(value, (key, item) => (typeof item === 'number' && !Number.isFinite(item) && bad.push(key), item));
  expect(bad).toEqual([]);
}
