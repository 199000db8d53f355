import { expect, test } from 'vitest';
import { normalOfStudent, studentOfNormal } from '../../../src/core/numerics/distributions.ts';
import { expectNear } from '../../support/expect.js';

// R: -qnorm(pt(-t, degrees, log.p = TRUE), log.p = TRUE).
test.each([
  [1e-7, 50, 9.95012810414707e-8],
  [0.5, 3, 0.451751566616437],
  [2.1, 17.3, 1.95410988750694],
  [5, 0.4, 0.938109011452858],
  [9, 1, 1.80902850546897],
  [12, 200, 10.402223737091],
  [38, 1e4, 36.7251704053052],
  [60, 1e4, 55.4499521667538],
  [45, 1e6, 44.9772324617592],
  [1e4, 150, 44.8209177213737],
  [1e200, 1, 30.2434270793796],
  [1e200, 2, 42.8264064911703],
])('t = %d on %d degrees of freedom has the tail of z = %d', (t, degrees, z) => {
  for (const sign of [1, -1]) {
    expectNear(normalOfStudent(sign * t, degrees), sign * z, 1e-9);
    expectNear(studentOfNormal(sign * z, degrees), sign * t, 1e-7);
  }
});

test('zero stays zero, and a t too large to hold is infinite', () => {
  expect([normalOfStudent(0, 5), studentOfNormal(0, 5), studentOfNormal(30, 0.1)]).toEqual([0, 0, Infinity]);
});
