// The quick normal law against the full one.
import { expect, test } from 'vitest';
import { normalDeviate, normalTail } from '../../../src/core/numerics/distributions.ts';
import { quickDeviate, quickTail } from '../../../src/core/numerics/quick-normal.ts';

test('the quick tail and deviate keep their stated errors, down to a tail of 1e-200', () => {
  let [ofTail, ofDeviate] = [0, 0];
  for (let z = -6; z < 30.3; z += 0.003) {
    const tail = normalTail(z);
    ofTail = Math.max(ofTail, Math.abs(quickTail(z) / tail - 1));
    ofDeviate = Math.max(ofDeviate, Math.abs(quickDeviate(tail) - normalDeviate(tail)));
  }
  expect(ofTail).toBeLessThan(2e-7);
  expect(ofDeviate).toBeLessThan(3e-7);
});
