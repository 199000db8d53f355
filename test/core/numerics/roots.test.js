import { expect, test } from 'vitest';
import { findRoot } from '../../../src/core/numerics/roots.ts';

// By derivation: the score of 3 successes in 10 is zero at 0.3.
test.each([1e-3, 1e-9, 1e-12, 1e-15])('a root is found though the ends lie within %d of poles', (gap) => {
  expect(findRoot((risk) => 3 / risk - 7 / (1 - risk), gap, 1 - gap)).toBeCloseTo(0.3, 9);
});
